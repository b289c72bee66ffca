//! Finding a frame by its marker.

use super::{METHOD, Units, spelled};
use crate::codes::Bits;
use crate::codes::marker::{Marker, MarkerMatch};
use crate::scene::{Cell, Expr, Name, Op, Pane, Scene, Table, Tone};
use crate::text::{Text, counted};
use crate::timeline::{Argument, Cancellable, Recorder, Stage, comes_to};

const STAGE: Stage = Stage::Marker;
const SEEN: Name = Name::of("seen");
const MARKER: Name = Name::of("marker");
const DIFFERING: Name = Name::of("differing");
/// The places that are shown on each side of the right one.
const NEIGHBOURS: usize = 3;

#[derive(Clone)]
struct MarkerSearch {
    marker: Marker,
    bits: Bits,
    found: MarkerMatch,
}

pub fn marker(out: &mut Recorder, marker: &Marker, bits: &Bits, found: MarkerMatch) -> Cancellable<()> {
    let search = MarkerSearch { marker: marker.clone(), bits: bits.clone(), found };
    out.method(&METHOD).reason(STAGE, &search, MarkerSearch::reason).show(STAGE, || search.sliding())?;
    out.show(STAGE, || search.comparison())
}

impl MarkerSearch {
    fn seen(&self) -> Bits {
        self.marker.seen(&self.bits, self.found.at)
    }

    fn pattern(&self) -> Bits {
        self.marker.pattern(self.found.packet).start(self.found.compared)
    }

    fn differing(&self) -> usize {
        self.pattern().distance(0, &self.seen())
    }

    fn neighbours(&self) -> Pane {
        let (this, first) = (self.clone(), self.found.at.saturating_sub(NEIGHBOURS));
        let length = self.found.compared;
        let columns = columns![
            ("from bit", self.found.at + NEIGHBOURS),
            ("what is there", spelled(&self.seen())),
            ("differing", length),
            ("inverted", length),
            ("", "the frame starts here"),
        ];
        let row = move |i: usize| {
            let (at, is_found) = (first + i, first + i == this.found.at);
            let fit = this.marker.look_as(&this.bits, at, false, this.found.packet);
            let count = |wrong: usize, is_inverted: bool| {
                Cell::text(wrong).tone_if(is_found && is_inverted == this.found.is_inverted, Tone::Good)
            };
            let seen = Cell::text(spelled(&this.marker.seen(&this.bits, at)));
            let verdict = Cell::text(if is_found { "the frame starts here" } else { "" }).tone(Tone::Good);
            vec![Cell::text(at), seen, count(fit.wrong, false), count(fit.compared - fit.wrong, true), verdict]
        };
        let table =
            Table::tableau(&columns, self.found.at + NEIGHBOURS + 1 - first, row).focused(self.found.at - first);
        table.titled(text!("Looking for {}", spelled(&self.pattern())))
    }

    fn sliding(&self) -> Scene {
        let what = match self.marker {
            Marker::Before(_) => text!("The marker is compared with the bits at each position"),
            Marker::Packets(period) => {
                text!(
                    "A single sync byte often occurs by chance, so at each position we compare eight, {} bytes apart",
                    period / 8
                )
            }
        };
        Scene::new("Slide the marker along")
            .pane(self.neighbours())
            .fact(Name::of("start").fact(self.found.at).note("the bit at which it fits best"))
            .why(text!(
                "We must find where the frame starts. {what}, both normal and inverted. At a wrong position, about \
                 half of the {} bits differ.",
                self.found.compared
            ))
            .line(1)
    }

    fn comparison(&self) -> Scene {
        let (units, seen, pattern, found) = (Units::bits(), self.seen(), self.pattern(), self.found);
        let difference = seen.clone().plus(&pattern);
        let tone = move |bit: usize| if difference.bit(bit) != found.is_inverted { Tone::Bad } else { Tone::Plain };
        let strip = units.row(units.strip(seen.len()), SEEN, &seen, tone);
        let strip = units.row(strip, MARKER, &pattern, |_| Tone::Plain);
        let [seen, pattern] =
            [(SEEN, seen), (MARKER, pattern)].map(|(name, bits)| name.fact(units.value(&bits)).quiet());
        let differing = DIFFERING.fact(self.differing()).by(Op::Distance.of([seen.known(), pattern.known()]));
        let wrong = Name::of("wrong").fact(found.wrong).by(Expr::from(found.compared) - differing.known());
        let polarity = match found.is_inverted {
            true => {
                "Most bits differ, so the receiver has locked on with the signal inverted. We invert every bit of the \
                 frame to undo that."
            }
            false => "Most bits agree, so the frame is not inverted.",
        };
        let sequel = match self.marker {
            Marker::Before(_) => text!("The marker is not part of any codeword, so it is dropped."),
            Marker::Packets(_) => {
                text!(
                    "The sync byte B8 starts a group, so this is packet {} of the group, counting from \
                       0.",
                    found.packet
                )
            }
        };
        Scene::new(text!("The marker, with {}", counted(found.wrong, "wrong bit")))
            .pane(strip.titled(text!("From bit {}", found.at)))
            .extra(self.neighbours())
            .facts([seen, pattern, differing])
            .facts(found.is_inverted.then_some(wrong))
            .why(Text::joined([polarity.into(), sequel], " "))
            .line(1)
    }

    fn reason(&self) -> Argument {
        let MarkerMatch { compared, wrong, .. } = self.found;
        let ways = || Op::Sum.of((0..=wrong).map(|count| Op::Choose.of([compared.into(), count.into()])));
        let odds = Op::Floor.of([Expr::from(2).pow(compared as i64 - 1), ways()]);
        let worked = |working: Expr| working.evaluate().map(|value| comes_to(working, value));
        Argument::new("Why a marker can be trusted")
            .line(
                text!("Few patterns lie within {} of the marker", counted(wrong, "bit")),
                worked(ways()),
                "Count the ways to choose which bits are wrong. The same number of patterns lie that close to the \
                 inverted marker.",
            )
            .line(
                "So random bits match this well only once in this many positions",
                worked(odds),
                "A message can still hold the marker by chance, so a scan also asks whether the frame decodes, and \
                 whether the next marker is where it should be.",
            )
    }
}
