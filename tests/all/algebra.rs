use errata::algebra::{Element, Field, FieldError, Matrix, Poly};
use proptest::prelude::*;

pub fn field() -> impl Strategy<Value = Field> {
    prop::sample::select([2, 3, 4, 5, 8, 9, 16, 25, 27, 256, 929].map(|size| Field::new(size).unwrap()).to_vec())
}

pub fn elements(f: &Field, raw: &[u32]) -> Vec<Element> {
    raw.iter().map(|value| f.element(value % f.size()).unwrap()).collect()
}

proptest! {
    #![proptest_config(super::seeded(400))]

    #[test]
    fn the_tables_agree_with_polynomial_arithmetic_modulo_the_modulus(f in field(), raw: [u32; 2]) {
        let (prime, pair) = (f.prime_field(), elements(&f, &raw));
        let ([a, b], element) = ([0, 1].map(|i| Poly::new(f.coordinates(pair[i]))), |poly: Poly| f.from_coordinates(poly.coefficients()));
        prop_assert_eq!(f.add(pair[0], pair[1]), element(a.plus(&b, &prime)));
        prop_assert_eq!(f.sub(pair[0], pair[1]), element(a.minus(&b, &prime)));
        prop_assert_eq!(f.mul(pair[0], pair[1]), element(a.times(&b, &prime).rem(f.modulus(), &prime)));
        prop_assert!(pair[1].is_zero() || f.mul(f.div(pair[0], pair[1]), pair[1]) == pair[0]);
    }

    #[test]
    fn division_and_kernels_meet_their_definitions(f in field(), raw: [u32; 20], split in 1..19usize) {
        let all = elements(&f, &raw);
        let (a, b) = (Poly::new(&all[..split]), Poly::new(&all[split..]));
        let (quotient, remainder) = a.div_rem(&b, &f);
        prop_assert!(quotient.times(&b, &f).plus(&remainder, &f) == a && (b.is_zero() || remainder.degree() < b.degree()));
        let matrix = Matrix::from_rows(5, all.chunks(5));
        prop_assert_eq!(matrix.kernel(&f).rank(&f) + matrix.rank(&f), 5);
        prop_assert!(matrix.kernel(&f).rows().all(|row| matrix.apply(row, &f) == [Element::ZERO; 4]));
    }
}

#[test]
fn any_irreducible_modulus_makes_a_field() {
    let modulus = |integer| Poly::from_integer(integer, &Field::binary());
    // FIPS 197, section 4.2.
    let aes = Field::with(256, Some(&modulus(0x11B)), None).unwrap();
    assert_eq!(
        (aes.mul(aes.element(0x57).unwrap(), aes.element(0x83).unwrap()).value(), aes.alpha().value()),
        (0xC1, 3)
    );
    assert_eq!(Field::with(16, Some(&modulus(0b10101)), None), Err(FieldError::Reducible(vec![modulus(0b111); 2])));
    assert_eq!(
        [65536, 59049, 65537].map(|size| Field::new(size).map(|f| f.order(f.alpha()))),
        [65535, 59048, 65536].map(|order| Ok(Some(order)))
    );
}
