use errata::algebra::{Element, Field, FieldError, Matrix, Poly};
use proptest::prelude::*;
use proptest::sample::select;

use super::for_all;

pub fn field() -> impl Strategy<Value = Field> {
    select([2, 3, 4, 5, 8, 9, 16, 25, 27, 256, 929].map(|size| Field::new(size).unwrap()).to_vec())
}

pub fn elements(f: &Field, raw: &[u32]) -> Vec<Element> {
    raw.iter().map(|value| f.element(value % f.size()).unwrap()).collect()
}

#[test]
fn the_tables_agree_with_polynomial_arithmetic_modulo_the_modulus() {
    for_all(400, (field(), any::<[u32; 2]>()), |(f, raw)| {
        let prime = f.prime_field();
        let [x, y] = elements(&f, &raw).try_into().unwrap();
        let [a, b] = [x, y].map(|element| Poly::new(f.coordinates(element)));
        let element = |poly: Poly| f.from_coordinates(poly.coefficients());
        assert_eq!(f.add(x, y), element(a.plus(&b, &prime)));
        assert_eq!(f.sub(x, y), element(a.minus(&b, &prime)));
        assert_eq!(f.mul(x, y), element(a.times(&b, &prime).rem(f.modulus(), &prime)));
        assert!(y.is_zero() || f.mul(f.div(x, y), y) == x);
    });
}

#[test]
fn division_and_kernels_meet_their_definitions() {
    for_all(400, (field(), any::<[u32; 20]>(), 1..19usize), |(f, raw, split)| {
        let all = elements(&f, &raw);
        let (a, b) = (Poly::new(&all[..split]), Poly::new(&all[split..]));
        let (quotient, remainder) = a.div_rem(&b, &f);
        assert_eq!(quotient.times(&b, &f).plus(&remainder, &f), a);
        assert!(b.is_zero() || remainder.degree() < b.degree());
        let matrix = Matrix::from_rows(5, all.chunks(5));
        assert_eq!(matrix.kernel(&f).rank(&f) + matrix.rank(&f), 5);
        assert!(matrix.kernel(&f).rows().all(|row| matrix.apply(row, &f) == [Element::ZERO; 4]));
    });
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
