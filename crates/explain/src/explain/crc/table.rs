//! The byte table. Where bytes are reflected, programs reflect the register and the table instead, and so does this.

use std::sync::Arc;

use super::{bits, hex};
use crate::codes::Bits;
use crate::codes::Crc;
use crate::codes::crc::{Framed, reflected};
use crate::engine::crc::{CrcRegister, Shift};
use crate::model::{CrcJob, NamedCrc};
use crate::scene::{Cell, Name, Pane, Scene, Table, Tone};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Child, Moment, Narration, Past, Recorder, Stage, Step};

/// The bytes that are taken one by one. The rest are taken in one step.
const MOST_TOLD: usize = 256;

pub const CONTENTS: Name = Name::of("S");
const INDEX: Name = Name::of("j");
const ENTRY: Name = Name::of("T");

impl CrcJob {
    pub(super) fn is_mirrored(&self) -> bool {
        self.crc().reflects(&self.message)
    }

    /// A value of `count` bits, in the order in which a program stores them.
    pub(super) fn held(&self, value: u128, count: usize) -> u128 {
        if self.is_mirrored() { reflected(value, count) } else { value }
    }

    /// The subscript of the last contents.
    pub(super) fn lookups(&self) -> usize {
        self.message.len().div_ceil(8)
    }
}

pub fn tell(out: &mut Recorder, job: &Arc<CrcJob>, register: u128) -> Cancellable<()> {
    let (crc, r) = (job.crc(), job.crc().width());
    out.show(Stage::Table, || {
        let mirror = match job.is_mirrored() {
            true => " Rather than reflect every byte, programs hold the table and the register $S$ reflected.",
            false => " The register is now called $S$.",
        };
        let start = job.held(crc.init, r);
        Scene::new("The same division, by a table")
            .pane(entries(crc, job.is_mirrored(), None))
            .fact(CONTENTS.sub(0).fact(bits(start, r)).note(hex(start, r)))
            .why(text!(
                "The value that eight ticks add to the register depends only on one byte $j$. So we compute it \
                        in advance for all 256 bytes.{}",
                Text::from(mirror)
            ))
            .line(3)
    })?;
    out.narrate(
        CrcRegister::new(crc, &job.message, 8, 8 * MOST_TOLD),
        Narration::with_context(Stage::Table, job, |job, now| lookup(job, &now)),
    )?;
    if job.lookups() > MOST_TOLD {
        out.show(Stage::Table, || {
            let last = job.held(register, r);
            Scene::new(text!("The other {}", counted(job.lookups() - MOST_TOLD, "byte")))
                .pane(entries(crc, job.is_mirrored(), None))
                .fact(CONTENTS.sub(job.lookups()).fact(bits(last, r)).note(hex(last, r)))
                .why("Each of them takes one look-up, one shift and two exclusive ors, just as the first did.")
                .line(3)
        })?;
    }
    Ok(())
}

pub fn entries(crc: Crc, is_mirrored: bool, in_hand: Option<(usize, Name)>) -> Pane {
    let r = crc.width();
    let across = if r <= 8 {
        16
    } else if r <= 16 {
        8
    } else {
        4
    };
    // Beside a look-up there is room only for the rows round its entry.
    let rows = if in_hand.is_some() { 8 } else { 256 / across };
    let first = in_hand.map_or(0, |(j, _)| j / across / rows * rows);
    let entry = move |row: usize, column: usize| {
        let j = (first + row) * across + column;
        let value = if is_mirrored { reflected(crc.entry((j as u8).reverse_bits()), r) } else { crc.entry(j as u8) };
        let cell = Cell::text(hex(value, r)[2..].to_owned());
        match in_hand {
            Some((index, name)) if index == j => cell.named(name).tone(Tone::Active),
            _ => cell,
        }
    };
    let (heading, label) = (
        |column: usize| format!("+{column:X}").into(),
        move |row: usize| format!("{:02X}", (first + row) * across).into(),
    );
    let table = Table::grid((rows, across), hex(0, r)[2..].to_owned(), heading, label, entry);
    let table = in_hand.map_or(table.clone(), |(j, _)| table.focused_on(j / across - first, j % across));
    let pane = table.titled(if is_mirrored { "The table, reflected, in hex" } else { "The table, in hex" });
    pane.detailed(text!("{} of 256 entries", rows * across))
}

fn tableau(job: &Arc<CrcJob>, past: &Past<Shift>) -> Pane {
    let (shifts, r) = (past.clone(), job.crc().width());
    let columns = columns![
        ("$i$", MOST_TOLD),
        ("byte", "0xFF"),
        ("leaves", "0xFF"),
        ("$j$", "0xFF"),
        ("$T$", hex(0, r)),
        ("$S$", hex(0, r))
    ];
    let table = Table::tableau_with(&columns, past.len(), job, move |job, i| {
        let Shift { count, entering, leaving, kept, added } = shifts[i];
        let cell = |value: u128, count: usize| Cell::text(hex(job.held(value, count), count));
        vec![
            Cell::text(i + 1),
            cell(entering.into(), count),
            cell(leaving.into(), count),
            cell((entering ^ leaving).into(), count).named(INDEX.sub(i + 1)),
            cell(added, r).named(ENTRY.sub(i + 1)),
            cell(kept ^ added, r).named(CONTENTS.sub(i + 1)),
        ]
    });
    table.growing_to(job.lookups().min(MOST_TOLD)).titled("Look-ups")
}

fn lookup(job: &Arc<CrcJob>, now: &Moment<CrcRegister>) -> Step {
    let (crc, r, i) = (job.crc(), job.crc().width(), now.index + 1);
    let Shift { count, entering, leaving, kept, added } = *now.step;
    let (byte, wide) =
        (|value: u8| bits(job.held(value.into(), count), count), |value: u128| bits(job.held(value, r), r));
    let j = job.held((entering ^ leaving).into(), count);
    let index = INDEX.sub(i).fact(bits(j, count)).by(byte(entering).called("byte") + byte(leaving).called("leaves"));
    let entry = ENTRY.sub(i).fact(wide(added)).from([INDEX.sub(i)]).note(text!("entry {}", hex(j, 8)));
    let contents = CONTENTS.sub(i).fact(wide(now.after.contents)).by(wide(kept).called("shifted") + entry.known());
    let shift = match (job.is_mirrored(), count) {
        (true, _) => text!("The lowest 8 bits of $S$ leave, and the rest move down."),
        (false, 8) => text!("The highest 8 bits of $S$ leave, and the rest move up."),
        (false, _) => text!("The last {} do not fill a byte, so only that many bits leave $S$.", counted(count, "bit")),
    };
    let same = match (job.is_on_paper(), job.is_mirrored()) {
        (false, _) => Text::default(),
        (true, is_mirrored) => {
            text!(" The result is $R_{}${}.", now.after.taken, if is_mirrored { ", reflected" } else { " again" })
        }
    };
    let plain = Crc::new(crc.generator).unwrap_or(crc);
    let message = Bits::of_bytes(Arc::new(vec![entering ^ leaving]));
    let code =
        NamedCrc { crc: plain, name: "One entry of the table, before any reflection".into(), layout: job.code.layout };
    let inner = Arc::new(CrcJob { code, framed: Framed::usual(plain, false), message, arrived: None });
    Scene::new(text!("Byte {i}"))
        .pane(tableau(job, now.past))
        .extra(entries(crc, job.is_mirrored(), Some((j as usize, ENTRY.sub(i)))))
        .facts([index.from([CONTENTS.sub(i - 1)]), entry, contents.from([CONTENTS.sub(i - 1)])])
        .why(text!(
            "{shift} The XOR of the bits that leave and the bits that enter selects the table entry $T$ to \
                    add.{same}"
        ))
        .line(3)
        .child(Child::new("this entry's division", move |out| {
            out.method(&super::METHOD).show(Stage::Start, || inner.start())?;
            super::paper::tell(out, &inner)
        }))
}
