//! One field inside another, as the symbols of a BCH code lie inside the field of its zeros.

use std::iter;
use std::sync::Arc;

use super::{Element, Field, FieldError, Log, Poly};

/// A small field, and where its elements lie in a large one.
#[derive(Clone, Debug)]
pub struct Embedding {
    small: Field,
    large: Field,
    /// The image of each element of the small field. This is `None` if each element has the same integer in both
    /// fields.
    images: Option<Arc<[Element]>>,
}

impl Embedding {
    /// A field inside itself.
    pub fn identity(field: &Field) -> Embedding {
        Embedding { small: field.clone(), large: field.clone(), images: None }
    }

    /// Sends x in `small` to the root of its modulus that has the least logarithm in `large`.
    pub fn new(small: &Field, large: &Field) -> Result<Embedding, FieldError> {
        let not_a_subfield = FieldError::NotASubfield { small: small.size(), large: large.size() };
        if small.characteristic() != large.characteristic() || !large.degree().is_multiple_of(small.degree()) {
            return Err(not_a_subfield);
        }
        let images = if small.degree() == 1 || small == large {
            None
        } else {
            let mut units = (0..large.size() - 1).map(|log| large.exp(Log(log)));
            let x = units.find(|&candidate| small.modulus().at(candidate, large).is_zero()).ok_or(not_a_subfield)?;
            Some(small.elements().map(|a| Poly::new(small.coordinates(a)).at(x, large)).collect())
        };
        Ok(Embedding { small: small.clone(), large: large.clone(), images })
    }

    /// The subfield.
    pub fn small(&self) -> &Field {
        &self.small
    }

    /// The field that holds it.
    pub fn large(&self) -> &Field {
        &self.large
    }

    /// An element of the small field, as one of the large.
    pub fn up(&self, a: Element) -> Element {
        self.images.as_ref().map_or(a, |images| images.get(a.0 as usize).copied().unwrap_or_default())
    }

    /// An element of the large field as one of the small, if it lies there.
    pub fn down(&self, a: Element) -> Option<Element> {
        match &self.images {
            None => self.small.element(a.0),
            Some(images) => images.iter().position(|&image| image == a).map(|i| Element(i as u32)),
        }
    }

    /// A polynomial over the small field, as one over the large.
    pub fn lift(&self, coefficients: &[Element]) -> Poly {
        coefficients.iter().map(|&c| self.up(c)).collect()
    }

    /// The conjugates a, a^q, a^(q²), …, where q is the size of the small field.
    pub fn conjugates(&self, a: Element) -> Vec<Element> {
        let next = |&c: &Element| Some(self.large.pow(c, self.small.size().into())).filter(|&next| next != a);
        iter::successors(Some(a), next).collect()
    }

    /// The least monic polynomial over the small field that has `a` as a root.
    pub fn minimal_polynomial(&self, a: Element) -> Poly {
        let product = Poly::from_roots(self.conjugates(a), &self.large);
        product.coefficients().iter().map(|&c| self.down(c).expect("conjugation fixes the coefficients")).collect()
    }
}
