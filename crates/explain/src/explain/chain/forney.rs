//! Undoing a convolutional interleaver, a branch at a time.

use super::{METHOD, Units};
use crate::algebra::Element;
use crate::codes::Bits;
use crate::codes::interleaver::ConvolutionalInterleaver;
use crate::scene::{Cell, Expr, Name, Scene, Table, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Argument, Cancellable, Narration, Recorder, Stage, comes_to};

const STAGE: Stage = Stage::Interleaver;
const DELAY: Name = Name::of("delay");
const GATHERED: Name = Name::of("gathered");

/// Records the deinterleaving of one frame. `stream` starts with the frame's first byte.
pub fn forney(out: &mut Recorder, forney: ConvolutionalInterleaver, stream: &Bits, bytes: usize) -> Cancellable<()> {
    let frame = forney.gathered(stream.whole_bytes(), bytes);
    out.method(&METHOD).reason(STAGE, &(forney, bytes), reason);
    out.narrate(0..forney.branches, Narration::new(STAGE, move |now| branch(forney, &frame, now.index)))
}

fn number(symbol: &'static str, count: usize) -> Expr {
    Value::from(count).called(symbol)
}

fn branch(forney: ConvolutionalInterleaver, frame: &Bits, index: usize) -> Scene {
    let (units, ConvolutionalInterleaver { branches, cells }) = (Units::bytes(), forney);
    let every = move |first: usize| format!("{first}, {}, …", first + branches);
    let columns = columns![
        ("branch", branches),
        ("cells", ""),
        ("delay", forney.longest_delay()),
        ("the frame's bytes", ""),
        ("are sent as bytes", "")
    ];
    let row = move |j: usize| {
        let delay = forney.delay(j);
        vec![
            Cell::text(j),
            Cell::text(j * cells),
            DELAY.sub(j).cell(delay),
            Cell::text(every(j)),
            Cell::text(every(j + delay)),
        ]
    };
    let (bytes, a) = (frame.filled(), units.alphabet.clone());
    let cell = move |i: usize| match i % branches {
        later if later > index => Cell::pending(),
        own => GATHERED.at(i).cell(a.of(Element(bytes[i].into()))).tone_if(own == index, Tone::Active),
    };
    let strip = units.strip(frame.len()).row(GATHERED.symbol(), units.alphabet.widest(), cell).focused(index);
    let working = number("branch", index) * number("cells", cells) * number("branches", branches);
    let why: Text = match index {
        0 => text!(
            "The sender passed the bytes to {branches} branches in turn. Branch 0 has no delay, so the receiver can \
             find the sync bytes before it undoes the interleaver."
        ),
        _ => text!(
            "This branch holds {}, and shifts once every {branches} bytes. That delays its bytes, so we fetch them \
             from later in the stream.",
            counted(index * cells, "byte")
        ),
    };
    Scene::new(text!("Branch {index}"))
        .pane(Table::tableau(&columns, index + 1, row).growing_to(branches).titled("The branches"))
        .pane(strip.titled("The frame, put together again"))
        .fact(DELAY.sub(index).fact(forney.delay(index)).by(working).note("bytes"))
        .facts((index + 1 == branches).then(|| GATHERED.fact(units.value(frame)).from([DELAY]).quiet()))
        .why(why)
        .line(2)
}

fn reason(&(ConvolutionalInterleaver { branches, cells }, bytes): &(ConvolutionalInterleaver, usize)) -> Argument {
    let apart = number("cells", cells) * number("branches", branches) + 1;
    let share = if cells * branches >= bytes { "no more than one" } else { "few" };
    Argument::new("Why a burst is shared out")
        .line(
            "Neighbouring bytes of a frame are sent this many bytes apart",
            [comes_to(apart, cells * branches + 1)],
            "The second byte goes through the next branch, which has a longer delay.",
        )
        .line(
            text!("So of {branches} bytes in a row, a frame has {share}"),
            [],
            "The other bytes belong to earlier frames. So a long burst damages only a few bytes in each frame, and the \
             frame's code can correct them.",
        )
}
