use errata::algebra::{Field, Poly};
use itertools::Itertools;
use proptest::prelude::*;
use serde_json::Value;

use super::algebra::elements;
use super::{attempt, numbers, results, solved};

fn polynomials(f: &Field, list: &Value) -> Vec<Poly> {
    list.as_array().unwrap().iter().map(|coefficients| Poly::new(elements(f, &numbers(coefficients)))).collect()
}

/// The 2×2 minors of a matrix with three columns.
fn minors(g: &[Vec<Poly>]) -> Vec<Poly> {
    let f = Field::binary();
    [(0, 1), (0, 2), (1, 2)].map(|(i, j)| g[0][i].times(&g[1][j], &f).plus(&g[0][j].times(&g[1][i], &f), &f)).into()
}

proptest! {
    #![proptest_config(super::seeded(200))]

    #[test]
    fn factors_multiply_back_and_are_irreducible(size in prop::sample::select(vec![2, 3, 4, 5, 9]), raw in prop::collection::vec(0..9u32, 1..6), square in prop::collection::vec(0..9u32, 0..3)) {
        let f = Field::new(size).unwrap();
        let [a, b] = [raw, square].map(|low| Poly::new(elements(&f, &[low, vec![1]].concat())));
        let whole = a.times(&b, &f).times(&b, &f);
        let typed = whole.coefficients().iter().map(|c| c.value()).collect_vec();
        let factors = polynomials(&f, &solved(&format!("task=factor|field={size}|polynomial={typed:?}"))["factors"]);
        prop_assert_eq!(factors.iter().fold(Poly::one(), |product, factor| product.times(factor, &f)), whole);
        for factor in factors {
            let mut smaller = (size..size.pow(factor.degree().unwrap() as u32 / 2 + 1)).map(|integer| Poly::from_integer(integer.into(), &f));
            prop_assert!(smaller.all(|divisor| !factor.rem(&divisor, &f).is_zero()));
        }
    }

    #[test]
    fn the_inverse_transform_inverts((size, n) in prop::sample::select(vec![(8, 7), (9, 8), (9, 4), (11, 5), (16, 3)]), raw: [u32; 8]) {
        let vector = raw[..n].iter().map(|value| value % size).collect_vec();
        let spectrum = solved(&format!("task=dft|field={size}|vector={vector:?}"))["spectrum"].clone();
        prop_assert_eq!(numbers(&solved(&format!("task=dft|field={size}|inverse=true|vector={spectrum}"))["spectrum"]), vector);
    }

    #[test]
    fn no_shorter_register_yields_the_sequence(bits in prop::collection::vec(0..2u32, 1..11)) {
        let yields = |length: usize, taps: u32| (length..bits.len()).all(|j| (1..=length).map(|i| taps >> (i - 1) & bits[j - i]).sum::<u32>() % 2 == bits[j]);
        let shortest = (0..).find(|&length| (0..1 << length).any(|taps| yields(length, taps))).unwrap();
        prop_assert_eq!(&solved(&format!("task=lfsr|sequence={bits:?}"))["length"], shortest);
    }

    #[test]
    fn a_canonical_generator_gives_the_same_code(entries in prop::collection::vec(0..16u64, 6)) {
        let (f, text) = (Field::binary(), |bits: &u64| (0..4).filter(|i| bits >> i & 1 == 1).map(|i| format!("D^{i}")).chain(["0".into()]).join("+"));
        let given = minors(&entries.chunks(3).map(|row| row.iter().map(|&bits| Poly::from_integer(bits, &f)).collect()).collect_vec());
        let gcd = given.iter().fold(Poly::zero(), |gcd, minor| gcd.gcd(minor, &f));
        let problem = attempt(&format!("task=inspect|code=conv|generator={}", entries.chunks(3).map(|row| row.iter().map(text).join(", ")).join("; ")));
        prop_assert_eq!(problem.is_err(), gcd.is_zero());
        if let Ok(problem) = problem {
            let rows = results(&problem)["canonical_generator"].as_array().unwrap().iter().map(|row| polynomials(&f, row)).collect_vec();
            // The same code has minors in proportion. A basic generator's are coprime, and a reduced one's are as high as its rows.
            prop_assert_eq!(minors(&rows), given.iter().map(|minor| minor.div_rem(&gcd, &f).0).collect_vec());
            prop_assert_eq!(minors(&rows).iter().filter_map(Poly::degree).max(), rows.iter().map(|row| row.iter().filter_map(Poly::degree).max()).sum());
        }
    }
}
