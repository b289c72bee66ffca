//! Cyclotomic cosets (MacWilliams and Sloane, *The Theory of Error-Correcting Codes*, chapter 7, section 5).

/// s, sq, sq², … modulo n, in that order, until the sequence repeats. q and n should have no common factor.
pub fn cyclotomic_coset(s: usize, q: u32, n: usize) -> Vec<usize> {
    let first = s % n;
    let next = |&member: &usize| Some(member * q as usize % n).filter(|&next| next != first);
    std::iter::successors(Some(first), next).take(n).collect()
}

/// All the cosets modulo n, by their least members, which come first in each.
pub fn cyclotomic_cosets(q: u32, n: usize) -> Vec<Vec<usize>> {
    let mut seen = vec![false; n];
    let mut cosets = Vec::new();
    for s in 0..n {
        if !seen[s] {
            let coset = cyclotomic_coset(s, q, n);
            for &member in &coset {
                seen[member] = true;
            }
            cosets.push(coset);
        }
    }
    cosets
}
