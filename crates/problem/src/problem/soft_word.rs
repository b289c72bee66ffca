//! A soft word for editing in place: its signs are edited as bits are, and each keeps its size.

use std::sync::Arc;

use itertools::Itertools;

use super::plan::EditableWord;
use super::transmission::Transmission;
use super::{Problem, Setting, Task, written};
use crate::algebra::Element;
use crate::notation::Alphabet;
use crate::scene::Quantity;

/// The real numbers of a word, as they were typed.
#[derive(Clone, Debug)]
pub struct SoftWord {
    pub values: Vec<f64>,
    /// The sign of a value that stands for 0.
    zero: f64,
}

impl SoftWord {
    pub fn bit(&self, value: f64) -> Option<Element> {
        (value != 0.0).then(|| (value * self.zero < 0.0).into())
    }

    /// The values, positive for 0 and never infinite.
    pub fn ratios(&self) -> Vec<f64> {
        self.values.iter().map(|value| (self.zero * value + 0.0).clamp(f64::MIN, f64::MAX)).collect()
    }

    /// The values that have these signs. One that was erased, and is no longer, gets the median size.
    pub fn signed_as(&self, bits: &[Option<Element>]) -> Vec<f64> {
        let sizes = self.values.iter().map(|value| value.abs()).filter(|&size| size > 0.0);
        let sizes = sizes.sorted_by(f64::total_cmp).collect_vec();
        let signed = |(&value, bit): (&f64, &Option<Element>)| {
            let size = if value == 0.0 { sizes.get(sizes.len() / 2).copied().unwrap_or(1.0) } else { value.abs() };
            bit.map_or(0.0, |bit| size * if bit.is_zero() { self.zero } else { -self.zero })
        };
        self.values.iter().zip(bits).map(signed).collect()
    }
}

#[doc(hidden)]
impl Problem {
    /// The received word, hard or soft, if it can be edited in place.
    pub fn editable(&self) -> Option<&Arc<EditableWord>> {
        self.plan.word.as_ref().or_else(|| self.plan.soft_word.get_or_init(|| self.soft_word()).as_ref())
    }

    fn soft_word(&self) -> Option<Arc<EditableWord>> {
        if !self.plan.is_soft || self.spec.erasures.is_some() {
            return None;
        }
        let soft = SoftWord { values: written::reals(&self.spec).ok()??, zero: self.spec.sign_of_zero().into() };
        let received = soft.values.iter().map(|&value| soft.bit(value)).collect_vec();
        let codeword = self.sent().filter(|sent| sent.len() == received.len());
        let transmission = Transmission { received, message: None, codeword };
        let word = EditableWord::new(&Alphabet::bits(), self.spec.layout().base, transmission);
        Some(Arc::new(EditableWord { soft: Some(soft), ..word }))
    }

    /// The codeword of `message`.
    fn sent(&self) -> Option<Vec<Element>> {
        self.spec.message.as_ref()?;
        let encoding = Problem::pose(self.spec.clone().with(Setting::Task(Task::Encode))).ok()?;
        Some(encoding.solve().report.get(Quantity::Codeword)?.symbols()?.to_vec())
    }
}
