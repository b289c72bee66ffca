//! The steps of reading a symbol: the format word, the mask, the blocks and the text.

mod bytes;
pub mod format;
mod highlights;
mod reasons;

use std::mem;
use std::sync::Arc;

use highlights::Highlights;
use itertools::Itertools;

use crate::algebra::Element;
use crate::qr::{Block, Contents, LEVELS, MASKS, Mask, Payload, Place, Segment, Symbol, format_mask};
use crate::scene::{Cell, Method, Name, Quantity, Scene, Table, Tone, Value};
use crate::text::{Text, counted, sanitize_line};
use crate::timeline::{Cancellable, Outcome, Recorder, Report, Script, Stage};

static METHOD: Method = Method {
    name: "Reading a QR code",
    lines: &[
        "correct the format word, which gives the level and the mask",
        "take the mask off",
        "read the bytes, and give them to the blocks in turn",
        "correct each block",
        "unpack the text",
    ],
    invariant: "Neighbouring bytes belong to different blocks, so a blot is shared among them all.",
};

type Rows = Vec<(Text, Cell)>;

/// A word as it was read from a symbol, with `None` for an erasure.
pub enum Codeword {
    /// The format word, without the pattern that was added to it.
    Format(Vec<Option<Element>>),
    /// A Reed–Solomon block, with the number of its data bytes.
    Block { bytes: Vec<Option<Element>>, data: usize },
}

/// A symbol, and the means to decode the words in it.
pub struct Reading {
    pub symbol: Symbol,
    pub decoder: Box<dyn Fn(Codeword) -> Script + Send + Sync>,
}

/// A word that lies in the symbol.
struct EmbeddedWord {
    script: Script,
    /// The modules of each of its symbols.
    places: Vec<Vec<Place>>,
}

fn positions(report: &Report) -> Vec<usize> {
    report.get(Quantity::Positions).and_then(Value::numbers).unwrap_or_default()
}

fn message(report: &Report) -> Option<&[Element]> {
    report.get(Quantity::Message)?.symbols()
}

/// One block's entry in the result called `blocks`.
fn block_result(report: &Report) -> Value {
    let positions = report.get(Quantity::Positions).map(|positions| ("positions", positions.clone()));
    Value::Record(positions.into_iter().chain([("outcome", Value::Label(report.outcome.name()))]).collect())
}

/// Whether an entry in the result called `blocks` is of a block that was decoded.
pub fn is_corrected(block: &Value) -> bool {
    matches!(block, Value::Record(fields) if !fields.contains(&("outcome", Value::Label(Outcome::Failed.name()))))
}

fn summary(title: &'static str, rows: Rows, line: usize) -> Scene {
    Scene::new(title).pane(Table::list(rows).titled("So far")).line(line)
}

impl EmbeddedWord {
    fn report(&self) -> Report {
        let mut out = Recorder::default();
        // Nothing cancels a silent recorder.
        let _ = (self.script)(&mut out);
        mem::take(&mut out.report)
    }

    /// Runs its decode as one stage, beside the symbol.
    fn decode(&self, out: &mut Recorder, stage: Stage, symbol: &Symbol) -> Cancellable<Report> {
        let wrong = if out.is_silent() { Vec::new() } else { positions(&self.report()) };
        let symbol = symbol.clone();
        let places = self.places.clone();
        let decorate = move |scene: Scene| Highlights::of_decode(&scene, &places, &wrong).beside(&symbol, scene);
        out.within(stage, Arc::new(decorate), &self.script)
    }

    fn damage(&self) -> usize {
        let report = self.report();
        if report.outcome.is_success() { positions(&report).len() } else { usize::MAX }
    }
}

/// The level's and the mask's numbers, from a format word's decode.
fn level_and_mask(format: &Report) -> Option<(usize, usize)> {
    let number = |bits: &[Element]| bits.iter().fold(0, |number, bit| number << 1 | bit.value() as usize);
    message(format).map(|bits| (number(&bits[..2]), number(&bits[2..])))
}

impl Reading {
    /// Records the whole reading, with each word's decode as one stage.
    pub fn tell(&self, out: &mut Recorder) -> Cancellable<()> {
        let format = self.correct_format(out.method(&METHOD))?;
        out.answer(Quantity::Version, self.symbol.version());
        let Some((level, mask)) = level_and_mask(&format) else {
            let reason = format.reason.unwrap_or_default();
            out.fail(text!("neither copy of the format word can be corrected: {reason}"));
            return Ok(());
        };
        let (level, strength) = LEVELS[level];
        let contents = Arc::new(Contents::new(&self.symbol, strength, &MASKS[mask]));
        let rows = vec![
            ("level".into(), Value::Label(level).into()),
            ("mask".into(), mask.into()),
            ("blocks".into(), contents.blocks.len().into()),
        ];
        if !out.is_silent() {
            out.reason(Stage::Unmask, &reasons::first_byte(&self.symbol, &contents), reasons::mask);
        }
        out.reason(Stage::Bytes, &contents, reasons::blocks).reason(Stage::Text, &contents, reasons::blocks);
        self.unmask(out.method(&METHOD), &contents, &MASKS[mask], &rows)?;
        out.answer(Quantity::Level, Value::Label(level));
        out.answer(Quantity::Mask, mask);
        bytes::tell(out, &contents)?;
        let mut reports = Vec::new();
        for (index, block) in contents.blocks.iter().enumerate() {
            reports.push(self.block(&contents, block).decode(out, Stage::QrBlock(index), &contents.unmasked)?);
        }
        out.answer(Quantity::Blocks, reports.iter().map(block_result).collect::<Value>());
        let is_clean = reports.iter().chain([&format]).all(|report| report.outcome == Outcome::Clean);
        out.report.outcome = if is_clean { Outcome::Clean } else { Outcome::Corrected };
        self.conclude(out.method(&METHOD), &contents, &reports, rows)
    }

    fn format_word(&self, places: Vec<Place>) -> EmbeddedWord {
        let pattern = format_mask().into_iter().rev().map(|bit| !bit.is_zero());
        let bits = places.iter().zip(pattern).map(|(&place, added)| Some((self.symbol.get(place)? != added).into()));
        let script = (self.decoder)(Codeword::Format(bits.collect()));
        EmbeddedWord { script, places: places.into_iter().map(|place| vec![place]).collect() }
    }

    /// Whether any block decodes under a level and a mask.
    fn has_a_block(&self, format: Option<(usize, usize)>) -> bool {
        format.is_some_and(|(level, mask)| {
            let contents = Contents::new(&self.symbol, LEVELS[level].1, &MASKS[mask]);
            contents.blocks.iter().any(|block| self.block(&contents, block).damage() < usize::MAX)
        })
    }

    fn correct_format(&self, out: &mut Recorder) -> Cancellable<Report> {
        let [first, second] = self.symbol.format_places().map(|places| self.format_word(places));
        let [one, other] = [&first, &second].map(|word| level_and_mask(&word.report()));
        // Damage can turn a copy into another format's word, and then only the blocks tell which is true.
        let rank = |word: &EmbeddedWord, format| (one != other && !self.has_a_block(format), word.damage());
        let (which, word) = if rank(&second, other) < rank(&first, one) {
            ("The second copy is more reliable, so it", second)
        } else {
            ("The copy round the top left corner", first)
        };
        let seen = word.places.concat().into_iter().map(|place| Element::from(self.symbol.get(place) == Some(true)));
        let pattern = format_mask().into_iter().rev();
        out.reason(Stage::Format, &[seen.collect(), pattern.collect()], reasons::mask);
        out.show(Stage::Format, || {
            let why = text!(
                "The three large squares show where the symbol lies. Beside them are two copies of the format word, a \
                 BCH codeword with the mask 5412 added. {which} is unmasked and read first."
            );
            let scene = summary("The symbol", vec![("version".into(), self.symbol.version().into())], 0).why(why);
            Highlights::on(&word.places.concat(), Tone::Marked).beside(&self.symbol, scene)
        })?;
        word.decode(out, Stage::Format, &self.symbol)
    }

    fn unmask(&self, out: &mut Recorder, contents: &Contents, mask: &Mask, rows: &Rows) -> Cancellable<()> {
        out.show(Stage::Unmask, || {
            let why = text!(
                "The format word's first two bits give the level, and the next three give the mask. To break up \
                 patterns that confuse a camera, this mask inverted the highlighted modules, where ${} = 0$ in row $i$ \
                 and column $j$.",
                mask.formula
            );
            Highlights::on(&contents.masked, Tone::Marked)
                .beside(&self.symbol, summary("The mask", rows.clone(), 1).why(why))
        })?;
        out.show(Stage::Unmask, || {
            let why = "Inverting those modules again leaves the bits as they were encoded: dark for 1.";
            Highlights::default().beside(&contents.unmasked, summary("Without the mask", rows.clone(), 1).why(why))
        })
    }

    fn block(&self, contents: &Contents, block: &Block) -> EmbeddedWord {
        let bytes = block.bytes.iter().map(|&byte| contents.byte(byte)).collect();
        EmbeddedWord {
            script: (self.decoder)(Codeword::Block { bytes, data: block.data }),
            places: block.bytes.iter().map(|&byte| contents.places(byte).to_vec()).collect(),
        }
    }

    /// The text, or why there is none.
    fn unpack(&self, reports: &[Report]) -> Result<Payload, Text> {
        let mut data = Vec::new();
        for (number, report) in (1..).zip(reports) {
            let failed = || text!("in block {number}, {}", report.reason.clone().unwrap_or_default());
            data.extend(message(report).ok_or_else(failed)?.iter().map(|byte| byte.value() as u8));
        }
        Payload::read(&data, self.symbol.version()).map_err(|_| {
            "the blocks decode, but their bits are not valid text, so a block may have been miscorrected".into()
        })
    }

    fn conclude(
        &self,
        out: &mut Recorder,
        contents: &Arc<Contents>,
        reports: &[Report],
        mut rows: Rows,
    ) -> Cancellable<()> {
        let mut corrected = Vec::new();
        for (index, (block, report)) in contents.blocks.iter().zip(reports).enumerate() {
            let name = Stage::QrBlock(index).title();
            let wrong = positions(report);
            corrected.extend(wrong.iter().map(|&position| block.bytes[position]));
            let verdict = match report.outcome {
                Outcome::Failed => Cell::text("failed").tone(Tone::Bad),
                _ => Cell::text(text!("{} corrected", counted(wrong.len(), "byte"))),
            };
            rows.push((name.to_lowercase().into(), verdict));
        }
        let unpacked = self.unpack(reports);
        let scene = || unpacked.as_ref().map_or_else(|reason| failure(reason, &rows), |found| success(found, &rows));
        out.show(Stage::Text, || {
            let places = corrected.iter().flat_map(|&byte| contents.places(byte)).copied().collect_vec();
            let tiles =
                (contents.owners.len() <= bytes::MOST_TILES).then(|| bytes::tiles(contents, usize::MAX, corrected));
            Highlights::on(&places, Tone::Bad).beside(&self.symbol, scene().extra(tiles))
        })?;
        match unpacked {
            Ok(found) => out.answer(Quantity::Text, Value::Text(found.text)),
            Err(reason) => out.fail(reason),
        }
        Ok(())
    }
}

fn failure(reason: &Text, rows: &Rows) -> Scene {
    let why = text!(
        "There is no text: {reason}. If you can see the damage, press e and mark it as erased. An erasure uses half as \
         many checks as an error."
    );
    summary("Failed", rows.clone(), 4).why(why).tone(Tone::Bad)
}

fn success(found: &Payload, rows: &Rows) -> Scene {
    let text = found.text.clone();
    let mode =
        |segment: &Segment| (text!("{} mode", segment.mode_name()), Cell::text(counted(segment.count, "character")));
    let first = ("text".into(), Cell::text(Text::quoted(&sanitize_line(&text))).tone(Tone::Good));
    let part =
        found.part.map(|(number, count)| Cell::text(text!("{number} of {count}")).tone(Tone::Marked).labelled("part"));
    let rows = [first]
        .into_iter()
        .chain(part)
        .chain(found.segments.iter().take(3).map(mode))
        .chain(rows.clone())
        .collect_vec();
    let why = "Joined together, the blocks' data bits give a mode, a character count and the packed characters. The \
               corrected bytes are highlighted. Press e to damage the symbol.";
    summary("The text", rows, 4)
        .fact(Name::of("text").fact(Value::Text(text)).captioned("text"))
        .why(why)
        .tone(Tone::Good)
}
