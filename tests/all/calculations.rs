use errata::algebra::{Field, Poly};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use super::algebra::elements;
use super::{attempt, for_all, in_delays, numbers, results, solved};

fn polynomials(f: &Field, list: &Value) -> Vec<Poly> {
    list.as_array().unwrap().iter().map(|coefficients| Poly::new(elements(f, &numbers(coefficients)))).collect()
}

/// The 2×2 minors of a matrix with three columns.
fn minors(g: &[Vec<Poly>]) -> Vec<Poly> {
    let f = Field::binary();
    [(0, 1), (0, 2), (1, 2)].map(|(i, j)| g[0][i].times(&g[1][j], &f).plus(&g[0][j].times(&g[1][i], &f), &f)).into()
}

#[test]
fn factors_multiply_back_and_are_irreducible() {
    for_all(200, (select(&[2, 3, 4, 5, 9]), vec(0..9u32, 1..6), vec(0..9u32, 0..3)), |(size, single, squared)| {
        let f = Field::new(size).unwrap();
        let [a, b] = [single, squared].map(|low| Poly::new(elements(&f, &[low, vec![1]].concat())));
        let whole = a.times(&b, &f).times(&b, &f);
        let typed = whole.coefficients().iter().map(|c| c.value()).collect_vec();
        let factors = polynomials(&f, &solved(&format!("task=factor|field={size}|polynomial={typed:?}"))["factors"]);
        assert_eq!(factors.iter().fold(Poly::one(), |product, factor| product.times(factor, &f)), whole);
        for factor in factors {
            let up_to_half = size..size.pow(factor.degree().unwrap() as u32 / 2 + 1);
            let mut divisors = up_to_half.map(|integer| Poly::from_integer(integer.into(), &f));
            assert!(divisors.all(|divisor| !factor.rem(&divisor, &f).is_zero()));
        }
    });
}

#[test]
fn the_inverse_transform_inverts() {
    for_all(200, (select(&[(8, 7), (9, 8), (9, 4), (11, 5), (16, 3)]), any::<[u32; 8]>()), |((size, n), raw)| {
        let vector = raw[..n].iter().map(|value| value % size).collect_vec();
        let spectrum = solved(&format!("task=dft|field={size}|vector={vector:?}"))["spectrum"].take();
        let inverse = solved(&format!("task=dft|field={size}|inverse=true|vector={spectrum}"));
        assert_eq!(numbers(&inverse["spectrum"]), vector);
    });
}

#[test]
fn no_shorter_register_yields_the_sequence() {
    for_all(200, vec(0..2u32, 1..11), |bits| {
        let predicted =
            |j: usize, length: usize, taps: u32| (1..=length).map(|i| taps >> (i - 1) & bits[j - i]).sum::<u32>() % 2;
        let yields = |length: usize, taps: u32| (length..bits.len()).all(|j| predicted(j, length, taps) == bits[j]);
        let shortest = (0..).find(|&length| (0..1 << length).any(|taps| yields(length, taps))).unwrap();
        assert_eq!(solved(&format!("task=lfsr|sequence={bits:?}"))["length"], shortest);
    });
}

#[test]
fn a_canonical_generator_gives_the_same_code() {
    let f = Field::binary();
    let highest = |polys: &Vec<Poly>| polys.iter().filter_map(Poly::degree).max();
    for_all(200, vec(vec(0..16u32, 3), 2), |entries| {
        let row = |row: &Vec<u32>| row.iter().map(|&bits| Poly::from_integer(bits.into(), &f)).collect();
        let given = minors(&entries.iter().map(row).collect_vec());
        let gcd = given.iter().fold(Poly::zero(), |gcd, minor| gcd.gcd(minor, &f));
        let typed = entries.iter().map(|row| row.iter().copied().map(in_delays).join(", ")).join("; ");
        let problem = attempt(&format!("task=inspect|code=conv|generator={typed}"));
        assert_eq!(problem.is_err(), gcd.is_zero());
        let Ok(problem) = problem else { return };
        let canonical = results(&problem)["canonical_generator"].take();
        let rows = canonical.as_array().unwrap().iter().map(|row| polynomials(&f, row)).collect_vec();
        // The same code has minors in proportion, and a basic generator's are coprime.
        assert_eq!(minors(&rows), given.iter().map(|minor| minor.div_rem(&gcd, &f).0).collect_vec());
        // A reduced generator's are as high as its rows.
        assert_eq!(highest(&minors(&rows)), rows.iter().map(highest).sum());
    });
}
