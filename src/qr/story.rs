//! The steps of reading a symbol: the format word, the mask, the blocks and the text.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use super::segments::{segments, text};
use super::symbol::{Block, FORMAT_MASK, LEVELS, MASKS, Place, Symbol};
use crate::algebra::{Element, Field};
use crate::explain::scene::{Body, Cell, Grid, Index, Method, Module, Name, Pane, Scene, Table, Tone, Value};
use crate::explain::timeline::{Book, Moment, Outcome, Part, Report, Told};
use crate::notation::text::{counted, literal};
use crate::notation::{Alphabet, Notation, Piece};
use crate::problem::plan::{Plan, Word};
use crate::problem::source::{Read, Source};
use crate::problem::transmission::Transmission;
use crate::problem::{Keys, Problem};

const BYTE: Name = Name::of("byte");

static METHOD: Method = Method {
    name: "Reading a QR code",
    lines: &[
        "correct the format word, which names the level and the mask",
        "take the mask off",
        "read the bytes, and deal them to the blocks",
        "correct each block",
        "unpack the text",
    ],
    invariant: "Neighbouring bytes belong to different blocks, so a blot is shared among them all.",
};

static BLOCK_NAMES: LazyLock<Vec<String>> =
    LazyLock::new(|| (1..=81).map(|number| format!("Block {number}")).collect());

type Lights = HashMap<Place, Cell>;

struct Reading {
    symbol: Symbol,
    /// The reader's keys that the blocks' decodes take over.
    keys: Keys,
}

fn picture(symbol: &Symbol, lights: Lights, focus: Place) -> Pane {
    let size = symbol.size;
    let title = format!("Version {}", symbol.version());
    let symbol = symbol.clone();
    let module =
        move |place: Place| Module { dark: symbol.get(place), cell: lights.get(&place).cloned().unwrap_or_default() };
    Body::Grid(Grid { size, module: Arc::new(module), focus }).titled(title)
}

fn lit(places: &[Place], tone: Tone) -> impl Iterator<Item = (Place, Cell)> {
    places.iter().map(move |&place| (place, Cell::default().tone(tone)))
}

fn positions(report: &Report) -> Vec<usize> {
    report.get("positions").and_then(Value::numbers).unwrap_or_default()
}

fn message(report: &Report) -> Option<Vec<Element>> {
    if let Value::Word(_, message) = report.get("message")? { Some(message.to_vec()) } else { None }
}

fn bytes_alphabet() -> Alphabet {
    static BYTES: LazyLock<Alphabet> =
        LazyLock::new(|| Alphabet::new(&Field::new(256).expect("2^8")).in_notation(Notation::Hex));
    BYTES.clone()
}

impl Source<'_> {
    pub fn qr(&self) -> Read<Plan> {
        let module = |text: Piece, (at, c): (usize, char)| match c {
            '#' | '1' | '.' | '0' | '?' | '*' => Ok("#1.0".contains(c).then_some("#1".contains(c))),
            _ => Err(text.slice(at..at + c.len_utf8()).mistake("expected # for dark, . for light or ? for erased")),
        };
        let modules = self.get("modules", |text| {
            text.text.char_indices().filter(|(_, c)| !c.is_whitespace() && *c != ';').map(|c| module(text, c)).collect()
        })?;
        let symbol = match modules {
            Some(modules) => Symbol::new(modules).map_err(|reason| self.error("modules", reason))?,
            None => {
                let text =
                    self.text("text").ok_or_else(|| self.error("text", "this is needed, unless a picture is given"))?;
                Symbol::of_text(text, self.choice("level", &LEVELS)?.unwrap_or(LEVELS[0].1))
                    .map_err(|reason| self.error("text", reason))?
            }
        };
        let keys = ["algorithm", "elements", "names", "symbol"]
            .iter()
            .fold(Keys::default().with("elements", "hex"), |keys, key| {
                self.text(key).iter().fold(keys, |keys, text| keys.with(key, text))
            });
        let trial = Problem::new(keys.clone().with("code", "qr(26,16)").with("random-erasures", 1))?;
        let received = symbol.modules.iter().map(|module| module.map(Element::from)).collect();
        let word = Word {
            alphabet: Alphabet::bits(),
            base: 0,
            transmission: Transmission { received, message: None, codeword: None },
            checks: None,
            side: Some(symbol.size),
        };
        let heading = vec![format!("QR code, version {}", symbol.version()), format!("{0} × {0} modules", symbol.size)];
        let reading = Arc::new(Reading { symbol, keys });
        Ok(Plan {
            word: Some(Arc::new(word)),
            algorithm: trial.plan.algorithm,
            ..Plan::new(heading, &trial.plan.alphabet, move |book| reading.tell(book))
        })
    }
}

impl Reading {
    fn scene(&self, title: impl Into<String>, symbol: &Symbol, lights: Lights, rows: Vec<(String, Cell)>) -> Scene {
        let focus = lights
            .iter()
            .filter(|(_, cell)| cell.tone == Tone::Good)
            .map(|(place, _)| *place)
            .min()
            .unwrap_or_default();
        Scene {
            aside: Some(picture(symbol, lights, focus)),
            ..Scene::new(title).pane(Table::list(rows).titled("So far"))
        }
    }

    /// Runs a decode as one stage, beside the symbol with the word's modules lit: the one in hand, and the wrong ones.
    fn decode(
        &self,
        book: &mut Book,
        stage: &'static str,
        problem: &Problem,
        symbol: &Symbol,
        places: Vec<Vec<Place>>,
    ) -> Told<Report> {
        let wrong = positions(&problem.solve().report);
        let symbol = symbol.clone();
        let beside = move |scene: Scene| {
            let in_hand = scene.facts.iter().find_map(|fact| {
                if let Index::At(position) = fact.name.index { Some((fact.name.key, position)) } else { None }
            });
            let is_over = scene.facts.iter().any(|fact| ["derivative", "e", "c", "cost", "m"].contains(&fact.name.key));
            let is_found = |position: usize| {
                wrong.contains(&position)
                    && (is_over || in_hand.is_some_and(|(key, tried)| key == "trial" && position >= tried))
            };
            let tone = |position: usize| {
                if is_found(position) {
                    Tone::Bad
                } else if in_hand.is_some_and(|own| own.1 == position) {
                    Tone::Good
                } else {
                    Tone::Marked
                }
            };
            let lights = places
                .iter()
                .enumerate()
                .flat_map(|(position, places)| places.iter().map(move |&place| (place, position)))
                .map(|(place, position)| {
                    (place, Cell::default().tone(tone(position)).named(Name::of("r").at(position)))
                });
            Scene {
                aside: Some(picture(&symbol, lights.collect(), places[in_hand.map_or(0, |own| own.1)][0])),
                ..scene
            }
        };
        book.within(stage, Arc::new(beside), &problem.plan.script)
    }

    fn format(&self, book: &mut Book) -> Told<Report> {
        let copy = |places: Vec<Place>| {
            let bits = places.iter().zip((0..15).rev()).map(|(&place, bit)| {
                self.symbol.get(place).map(|dark| Element::from(dark != (FORMAT_MASK >> bit & 1 == 1)))
            });
            let problem =
                Problem::from_keys([("code", "qr-format"), ("received", &*Alphabet::bits().typed_word(bits))])
                    .expect("any 15 bits are a word");
            let report = problem.solve().report;
            (if report.outcome.is_success() { positions(&report).len() } else { usize::MAX }, problem, places)
        };
        let [first, second] = self.symbol.format_places().map(copy);
        let (which, (_, problem, places)) = if second.0 < first.0 {
            ("The second copy is less damaged, so it", second)
        } else {
            ("The copy round the top left corner", first)
        };
        book.show("Format", || {
            let why = format!(
                "The three large squares show where the symbol lies. Beside them are two copies of the format word, a \
                 BCH codeword with the pattern 5412 added. {which} is read first, with that taken off."
            );
            self.scene(
                "The symbol",
                &self.symbol,
                lit(&places, Tone::Marked).collect(),
                vec![("version".into(), self.symbol.version().into())],
            )
            .why(why)
        })?;
        self.decode(book, "Format", &problem, &self.symbol, places.iter().map(|&place| vec![place]).collect())
    }

    fn tell(self: &Arc<Self>, book: &mut Book) -> Told<()> {
        let format = self.format(book.method(&METHOD))?;
        book.answer("version", self.symbol.version());
        let Some(bits) = message(&format) else {
            book.fail(format!(
                "neither copy of the format word can be corrected: {}",
                format.reason.unwrap_or_default()
            ));
            return Ok(());
        };
        let number = |bits: &[Element]| bits.iter().fold(0, |number, bit| number << 1 | bit.value() as usize);
        let (level, strength) = LEVELS[number(&bits[..2])];
        let mask = number(&bits[2..]);
        let places = self.symbol.data_places();
        let mut modules = self.symbol.modules.to_vec();
        let blocks = self.symbol.blocks(strength);
        for &(i, j) in places.iter() {
            modules[i * self.symbol.size + j] = self.symbol.get((i, j)).map(|dark| dark != MASKS[mask].1(i, j))
        }
        let unmasked = Symbol { modules: modules.into(), ..self.symbol.clone() };
        let mut rows: Vec<(String, Cell)> = vec![
            ("level".into(), Value::Label(level).into()),
            ("mask".into(), mask.into()),
            ("blocks".into(), blocks.len().into()),
        ];
        let flipped: Vec<Place> = places.iter().copied().filter(|&(i, j)| MASKS[mask].1(i, j)).collect();
        let why = format!(
            "The format word's first two bits give the level, and the next three the mask. This one inverted the lit \
             modules, where ${} = 0$ in row $i$ and column $j$, to break up patterns that confuse a camera.",
            MASKS[mask].0
        );
        book.method(&METHOD).show("Unmask", || {
            self.scene("The mask", &self.symbol, lit(&flipped, Tone::Marked).collect(), rows.clone()).why(why).line(1)
        })?;
        book.show("Unmask", || {
            self.scene("Without the mask", &unmasked, Lights::new(), rows.clone())
                .why("Inverting those modules again leaves the bits as they were encoded: dark for 1.")
                .line(1)
        })?;
        book.answer("level", Value::Label(level));
        book.answer("mask", mask);
        let bytes = self.read_bytes(book, &unmasked, &places, &blocks)?;
        let mut reports = Vec::new();
        let mut corrected = Lights::new();
        for (name, block) in BLOCK_NAMES.iter().zip(&blocks) {
            let word = bytes_alphabet().typed_word(block.bytes.iter().map(|&byte| bytes[byte]));
            let problem = Problem::new(
                self.keys
                    .clone()
                    .with("code", format!("qr({},{})", block.bytes.len(), block.data))
                    .with("received", word),
            )
            .expect("the keys were tried");
            let own: Vec<Vec<Place>> = block.bytes.iter().map(|&byte| places[8 * byte..][..8].to_vec()).collect();
            let report = self.decode(book, name, &problem, &unmasked, own.clone())?;
            corrected.extend(
                positions(&report).into_iter().flat_map(|position| lit(&own[position], Tone::Bad).collect::<Vec<_>>()),
            );
            reports.push(report);
        }
        book.answer(
            "blocks",
            reports
                .iter()
                .map(|report| {
                    Value::Record(
                        report
                            .get("positions")
                            .map(|found| ("positions", found.clone()))
                            .into_iter()
                            .chain([("outcome", Value::Label(report.outcome.name()))])
                            .collect(),
                    )
                })
                .collect::<Value>(),
        );
        let verdict = |(name, report): (&String, &Report)| {
            if report.outcome.is_success() {
                (name.to_lowercase(), Cell::text(format!("{} corrected", counted(positions(report).len(), "byte"))))
            } else {
                (name.to_lowercase(), Cell::text("failed").tone(Tone::Bad))
            }
        };
        rows.extend(BLOCK_NAMES.iter().zip(&reports).map(verdict));
        book.report.outcome = if reports.iter().chain([&format]).all(|report| report.outcome == Outcome::Clean) {
            Outcome::Clean
        } else {
            Outcome::Corrected
        };
        self.conclude(book.method(&METHOD), &reports, corrected, rows)
    }

    fn conclude(
        &self,
        book: &mut Book,
        reports: &[Report],
        corrected: Lights,
        mut rows: Vec<(String, Cell)>,
    ) -> Told<()> {
        let data: Option<Vec<Vec<Element>>> = reports.iter().map(message).collect();
        let Some(found) = data.and_then(|data| {
            segments(&data.concat().iter().map(|byte| byte.value() as u8).collect::<Vec<_>>(), self.symbol.version())
        }) else {
            let failed = (1..)
                .zip(reports)
                .find_map(|(number, report)| Some(format!("in block {number}, {}", report.reason.as_ref()?)));
            let reason =
                failed.unwrap_or_else(|| "the corrected bytes are no valid text, so a block was miscorrected".into());
            let why = format!(
                "There is no text: {reason}. If the damage can be seen, press e and mark it as erased, which costs \
                 half as much."
            );
            book.show("Text", || self.scene("Failed", &self.symbol, corrected, rows).why(why).tone(Tone::Bad).line(4))?;
            book.fail(reason);
            return Ok(());
        };
        let read = Value::Text(text(&found));
        rows.splice(
            0..0,
            [("text".into(), Cell::text(literal(&text(&found))).tone(Tone::Good))].into_iter().chain(
                found
                    .iter()
                    .take(3)
                    .map(|segment| (format!("{} mode", segment.mode), Cell::text(counted(segment.count, "character")))),
            ),
        );
        let why = "The blocks' data, end to end, is a string of bits: a mode, a count, and the packed characters. The \
                   corrected bytes are lit. Press e to damage the symbol.";
        book.show("Text", || {
            self.scene("The text", &self.symbol, corrected, rows)
                .fact(Name::of("text").fact(read.clone()).captioned("text"))
                .why(why)
                .tone(Tone::Good)
                .line(4)
        })?;
        book.answer("text", read);
        Ok(())
    }

    fn read_bytes(
        &self,
        book: &mut Book,
        unmasked: &Symbol,
        places: &[Place],
        blocks: &[Block],
    ) -> Told<Vec<Option<Element>>> {
        let owners: Arc<HashMap<usize, (usize, usize)>> = Arc::new(
            blocks
                .iter()
                .enumerate()
                .flat_map(|(i, block)| {
                    block.bytes.iter().enumerate().map(move |(position, &byte)| (byte, (i, position)))
                })
                .collect(),
        );
        let symbol = unmasked.clone();
        let places: Arc<[Place]> = places.into();
        let count = owners.len();
        let height = blocks.len();
        let width = blocks[blocks.len() - 1].bytes.len();
        let read = symbol.clone();
        let from = places.clone();
        let dealt = Arc::new(blocks.to_vec());
        let bytes = (0..count).map(move |byte| {
            from[8 * byte..][..8]
                .iter()
                .try_fold(0, |value, &place| Some(value << 1 | u32::from(read.get(place)?)))
                .map(Element)
        });
        let part = Part::new("Bytes", move |now: Moment<_>| {
            let byte = now.index;
            let (block, position) = owners[&now.index];
            let past: imbl::Vector<Option<Element>> = now.past.clone();
            let dealt = dealt.clone();
            let light = |(i, &place): (usize, &Place)| {
                (
                    place,
                    Cell::default().named(BYTE.at(i / 8)).tone(if i / 8 == byte {
                        Tone::Good
                    } else if owners[&(i / 8)].0 == block {
                        Tone::Marked
                    } else {
                        Tone::Plain
                    }),
                )
            };
            let fact = past[byte].map(|value| {
                BYTE.at(byte).fact(bytes_alphabet().of(value)).note(format!(
                    "{:08b}, to block {} at position {position}",
                    value.value(),
                    block + 1
                ))
            });
            let why = match past[byte] {
                _ if byte == 0 => {
                    "The bits run from the bottom right, up and down in strips two modules wide, eight to a byte. The \
                     bytes are dealt to the blocks in turn."
                }
                None => "One of this byte's modules is erased, so the whole byte is.",
                _ if height == 1 => "This symbol has a single block, so its bytes simply follow one another.",
                _ => "Each byte goes to the next block, so that a blot costs every block a little and none a lot.",
            };
            let cell = move |i: usize, j: usize| match dealt[i].bytes.get(j).map(|&byte| (byte, past.get(byte))) {
                Some((byte, Some(value))) => value
                    .map_or_else(|| Cell::text("*").tone(Tone::Marked), |value| bytes_alphabet().of(value).into())
                    .named(BYTE.at(byte)),
                own => own.map_or_else(Cell::default, |_| Cell::pending()),
            };
            let table = Table::grid((height, width), "00".into(), |j| j.to_string(), |i| (i + 1).to_string(), cell)
                .focused_on(block, position);
            let aside = Some(picture(
                &symbol,
                places[..8 * byte + 8].iter().enumerate().map(light).collect(),
                places[8 * byte],
            ));
            Scene {
                aside,
                ..Scene::new(format!("Byte {byte}")).pane(table.titled("Blocks")).facts(fact).why(why).line(2)
            }
        });
        let part = part.grouped(move |_, _| 0).ordered(|step, _, key, index| {
            if let ("byte", Index::At(byte)) = (key, index) { Some(step >= byte) } else { None }
        });
        Ok(book.collect(bytes, part)?.1)
    }
}
