//! The numbers in a code's brackets, and whether the code bears them out.

use super::families::{Built, Family};
use super::{InputError, Key, Read, Spec};
use crate::codes::limits;
use crate::engine::weights::quick_distance;
use crate::notation::{ParseError, Reading, TextSlice, integer};
use crate::text::listed;

#[derive(Clone, Debug, Default)]
pub struct Size(Vec<Number>);

#[derive(Clone, Copy, Debug)]
struct Number {
    label: &'static str,
    value: usize,
    /// Whether the label was typed, and not taken from the number's place.
    is_labelled: bool,
}

fn label(typed: TextSlice, family: &Family) -> Result<&'static str, ParseError> {
    let spelled = typed.text.to_lowercase();
    let find = |name: &str| family.labels.iter().copied().find(|&label| label == name);
    let other_spelling = match &*spelled {
        "delta" | "δ" => find("d"),
        "m" => find("r"),
        _ => None,
    };
    find(&spelled).or(other_spelling).ok_or_else(|| {
        typed.error(format!(
            "the labels of {} are {}: expected {}",
            family.name,
            listed(family.labels.iter().copied()),
            family.form
        ))
    })
}

impl Size {
    /// Labelled numbers may stand in any order. The others take the labels that are left.
    pub fn read(text: TextSlice, family: &Family) -> Result<Size, ParseError> {
        // A space separates two numbers, unless it stands beside a label's equals sign.
        let is_spaced = text.text.contains(" =") || text.text.contains("= ");
        let items = text.split(|c| ",;()[]".contains(c) || !is_spaced && c.is_whitespace());
        let (labelled, bare): (Vec<TextSlice>, Vec<TextSlice>) = items.partition(|item| item.text.contains('='));
        let mut size = Size::default();
        for (name, value) in labelled.iter().filter_map(|item| item.split_once('=')) {
            let label = label(name, family)?;
            if size.get(label).is_some() {
                return Err(name.error(format!("{label} is given twice")));
            }
            size.0.push(Number { label, value: integer(value)?, is_labelled: true });
        }
        for item in bare {
            let label = family.labels.iter().take(3).find(|label| size.get(label).is_none());
            let label = label.ok_or_else(|| item.error(format!("expected {}", family.form)))?;
            size.0.push(Number { label, value: integer(item)?, is_labelled: false });
        }
        let mut bounded = size.0.iter().map(|number| number.value);
        bounded.try_for_each(|value| limits::LENGTH.check(value)).map_err(|error| text.error(error.to_string()))?;
        Ok(size)
    }

    pub fn get(&self, label: &str) -> Option<usize> {
        self.0.iter().find(|number| number.label == label).map(|number| number.value)
    }

    /// How many numbers have no label.
    pub fn unlabelled(&self) -> usize {
        self.0.iter().filter(|number| !number.is_labelled).count()
    }

    /// The number, if there is just one and it has no label.
    pub fn lone(&self) -> Option<usize> {
        if let [Number { value, is_labelled: false, .. }] = self.0[..] { Some(value) } else { None }
    }

    /// The distance that d or t asks for.
    pub fn distance(&self) -> Option<usize> {
        self.get("d").or(self.get("t").map(|t| 2 * t + 1))
    }

    /// n and k of a code whose distance is n − k + 1, from any two numbers.
    pub fn of_mds(&self) -> Option<(usize, usize)> {
        let checks = self.distance().map(|d| d.saturating_sub(1));
        let n = self.get("n").or_else(|| Some(self.get("k")? + checks?))?;
        Some((n, self.get("k").or_else(|| Some(n.saturating_sub(checks?)))?))
    }
}

pub(super) fn stated(spec: &Spec) -> Read<Size> {
    let family = spec.family()?;
    let mut size = spec.arguments(|text| Size::read(text, family))?;
    if spec.name()?.counts_checks {
        size.0[0] = Number { label: "r", is_labelled: true, ..size.0[0] };
    }
    Ok(size)
}

/// Asks what the numbers in the code's brackets mean. Each reading is spelled as other numbers.
pub(super) fn question(spec: &Spec, message: &str, readings: impl IntoIterator<Item = Reading>) -> InputError {
    spec.arguments(|text| Err::<(), _>(text.error(message).offering(readings))).unwrap_err()
}

/// Shows how the family is written, unless its brackets gave what is needed.
pub(super) fn needed<T>(spec: &Spec, value: Option<T>) -> Read<T> {
    let form = spec.family()?.form;
    value.ok_or_else(|| spec.error(Key::Code, format!("expected {form}")))
}

/// Refuses a code that has another n or k than was stated. `key` is the one that defined it.
pub(super) fn check_dimensions(spec: &Spec, size: &Size, key: Key, (n, k): (usize, usize)) -> Read<()> {
    let mut wrong = [("n", n), ("k", k)].into_iter().filter_map(|(label, found)| {
        let stated = size.get(label).filter(|&stated| stated != found)?;
        Some(format!("this gives a ({n},{k}) code, but its name says {label} = {stated}"))
    });
    spec.blame(key, wrong.next().map_or(Ok(()), Err))
}

/// A stated d or t must be the designed one or the true one. Where it chose the code, it may be exceeded.
pub(super) fn check_distance(spec: &Spec, size: &Size, built: &Built) -> Read<()> {
    let name = &built.name;
    let is_request = size.get("k").is_none() && built.designed.is_some();
    for number in size.0.iter().filter(|number| ["d", "t"].contains(&number.label)) {
        let Number { label, value, is_labelled } = *number;
        let known: Vec<usize> = quick_distance(&built.code).into_iter().chain(built.designed).collect();
        // Tables give the third number as d or as t.
        let is_right =
            |&d: &usize| label == "d" && value == d || (label == "t" || !is_labelled) && value == (d - 1) / 2;
        let Some(&d) = known.first() else { continue };
        let designed = if known.len() == 1 && built.designed.is_some() { "designed " } else { "" };
        let truth = format!("{name} has {designed}distance d = {d}, and so t = {}", (d - 1) / 2);
        if known.iter().any(is_right) {
            continue;
        }
        if !is_request || size.distance().is_some_and(|least| least > d) {
            return Err(spec.error(Key::Code, format!("{truth}, but its name says {label} = {value}")));
        }
    }
    Ok(())
}
