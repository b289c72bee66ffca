//! Concatenated codes (Forney, *Concatenated Codes*, 1966): each symbol of an outer codeword is sent as an
//! inner codeword. Whole words are held here in the order in which they are typed.

use std::ops::Range;
use std::sync::Arc;

use super::encode::{self, Wired};
use super::{Block, Decode, Decoding, Words, decode};
use crate::algebra::{Element, Matrix, weight};
use crate::codes::Received;
use crate::engine::Correction;
use crate::explain::scene::{Cell, Child, Method, Name, Pane, Scene, Table, Tone, Value};
use crate::explain::timeline::{Book, Moment, Outcome, Part, Told};
use crate::notation::Layout;
use crate::notation::text::counted;

const BLOCK: Name = Name::of("block");
const LEADER: Name = Name::of("leader");
const SYNDROME: Name = Name::of("inner");
const OUTER: Words = Words {
    received: Name::of("y"),
    error: Name::of("z"),
    codeword: Name::of("w"),
    message: Name::shown_as("outer", "u"),
};

static METHOD: Method = Method {
    name: "Concatenated decoding",
    lines: &[
        "decode each inner block, and read its message as one outer symbol",
        "decode the outer word",
        "encode the outer codeword again, block by block",
    ],
    invariant: "However many symbols of one block are wrong, the outer decoder sees at most one error there.",
};

#[derive(Clone, Debug)]
pub struct Concatenated {
    pub outer: Block,
    pub inner: Block,
    /// The order of an outer symbol's coordinates, and the number of the first position.
    pub layout: Layout,
}

/// One inner block, decoded.
#[derive(Clone)]
struct Inner {
    received: Received,
    syndrome: Vec<Element>,
    /// The error and the outer symbol, unless the inner decoder failed, which erases that symbol.
    decoded: Option<(Vec<Element>, Element)>,
}

impl Concatenated {
    pub fn n(&self) -> usize {
        self.outer.code.n() * self.inner.code.n()
    }

    pub fn k(&self) -> usize {
        self.outer.code.k() * self.inner.code.k()
    }

    fn spell(&self, symbol: Element) -> Vec<Element> {
        self.layout.arrange(&self.outer.code.field().coordinates(symbol))
    }

    fn read(&self, spelled: &[Element]) -> Element {
        self.outer.code.field().from_coordinates(&self.layout.arrange(spelled))
    }

    /// The outer message, as it is held, from its spelling.
    pub fn outer_message(&self, spelled: &[Element]) -> Vec<Element> {
        self.outer
            .layout
            .arrange(&spelled.chunks(self.inner.code.k()).map(|chunk| self.read(chunk)).collect::<Vec<_>>())
    }

    pub fn spelled(&self, outer_message: &[Element]) -> Vec<Element> {
        self.outer.layout.arrange(outer_message).into_iter().flat_map(|symbol| self.spell(symbol)).collect()
    }

    fn block(&self, symbol: Element) -> Vec<Element> {
        self.inner.layout.arrange(&self.inner.code.encode(&self.inner.layout.arrange(&self.spell(symbol))))
    }

    fn blocks(&self, outer_codeword: &[Element]) -> Vec<Element> {
        self.outer.layout.arrange(outer_codeword).into_iter().flat_map(|symbol| self.block(symbol)).collect()
    }

    pub fn encode(&self, message: &[Element]) -> Vec<Element> {
        self.blocks(&self.outer.code.encode(&self.outer_message(message)))
    }

    fn sample(&self) -> String {
        self.inner.symbols.of_word(vec![Element(self.inner.code.field().size() - 1); self.inner.code.n()]).brief(16)
    }

    /// Each outer symbol beside its block.
    fn encoded_pane(self: &Arc<Self>, outer_codeword: &[Element], rows: usize, received: Option<Received>) -> Pane {
        let this = self.clone();
        let symbols = self.outer.layout.arrange(outer_codeword);
        let length = self.inner.code.n();
        let columns = [
            ("block", String::new()),
            ("outer symbol", self.outer.symbols.widest()),
            ("spelled", String::new()),
            ("sent as", self.sample()),
            (if received.is_some() { "wrong" } else { "" }, String::new()),
        ];
        let table = Table::tableau(&columns, rows, move |i| {
            let a = &this.inner.symbols;
            let position = i + this.outer.layout.base;
            let block = this.block(symbols[i]);
            let wrong = received
                .as_ref()
                .map(|word| (0..length).filter(|&j| word.get(i * length + j) != Some(block[j])).count());
            let wrong = wrong.map_or_else(Cell::default, |count| {
                Cell::from(count).tone(if count == 0 { Tone::Faint } else { Tone::Bad })
            });
            vec![
                Cell::text(position),
                OUTER.codeword.at(position).cell(this.outer.symbols.of(symbols[i])),
                a.of_word(this.spell(symbols[i])).into(),
                Name::of("sent").at(position).cell(a.of_word(block)),
                wrong,
            ]
        });
        table.growing_to(self.outer.code.n()).titled("Blocks")
    }

    pub fn tell_encoding(self: &Arc<Self>, book: &mut Book, message: &[Element]) -> Told<()> {
        let outer_message = self.outer_message(message);
        let a = &self.inner.symbols;
        let outer_codeword = self.outer.code.encode(&outer_message);
        let outer = self.outer.clone();
        let held = outer_message.clone();
        book.show("Outer", || {
            let facts = [
                OUTER.message.fact(outer.word(&held)),
                OUTER.codeword.fact(outer.word(&outer_codeword)).from([OUTER.message]),
            ];
            let why = format!(
                "Every {} of the message spell one outer symbol, and the outer code encodes those.",
                counted(self.inner.code.k(), "symbol")
            );
            let child =
                Child::new("the outer encoder", move |book| encode::encode(book, &outer, &held, Wired::Generator));
            Scene::new("The outer codeword")
                .pane(self.outer.summary())
                .pane(self.inner.summary())
                .facts(facts)
                .why(why)
                .child(child)
        })?;
        let (this, word) = (self.clone(), outer_codeword.clone());
        let scene = move |now: Moment<Range<usize>>| {
            let symbol = word[this.outer.place(now.index)];
            let position = now.index + this.outer.layout.base;
            let inner = this.inner.clone();
            let message = inner.layout.arrange(&this.spell(symbol));
            Scene::new(format!("Block {position}"))
                .pane(this.encoded_pane(&word, now.index + 1, None))
                .fact(
                    Name::of("sent")
                        .at(position)
                        .fact(inner.symbols.of_word(this.block(symbol)))
                        .from([OUTER.codeword.at(position)]),
                )
                .why("The outer symbol's coordinates are the message of one inner codeword.")
                .child(Child::new("the inner encoder", move |book| {
                    encode::encode(book, &inner, &message, Wired::Generator)
                }))
        };
        book.narrate(0..self.outer.code.n(), Part::new("Inner", scene))?;
        book.answer("codeword", a.of_word(self.blocks(&outer_codeword)));
        Ok(())
    }

    fn decode_block(&self, decoder: &Decode, checks: &Matrix, received: Received) -> Inner {
        let verdict = decoder(&mut Book::default(), &Arc::new(Decoding::of(&self.inner, received.clone())));
        let decoded = verdict.ok().and_then(Result::ok).and_then(|found| {
            let message = self.inner.layout.arrange(&self.inner.code.message_of(&found.correction.codeword?));
            Some((found.correction.error, self.read(&message)))
        });
        Inner { syndrome: checks.apply(received.symbols(), self.inner.code.field()), received, decoded }
    }

    fn inner_scene(self: &Arc<Self>, decoder: &Decode, past: &imbl::Vector<Inner>) -> Scene {
        let this = self.clone();
        let rows = past.clone();
        let inner = &self.inner;
        let position = past.len() - 1 + self.outer.layout.base;
        let columns = [
            ("block", String::new()),
            ("received", self.sample()),
            ("syndrome", String::new()),
            ("leader", self.sample()),
            ("outer symbol", self.outer.symbols.widest()),
        ];
        let table = Table::tableau(&columns, past.len(), move |i| {
            let Inner { received, syndrome, decoded } = &rows[i];
            let position = i + this.outer.layout.base;
            let inner = &this.inner;
            let found = match decoded {
                Some((error, symbol)) => [
                    LEADER.at(position).cell(inner.word(error)).tone_if(weight(error) == 0, Tone::Faint),
                    OUTER.received.at(position).cell(this.outer.symbols.of(*symbol)),
                ],
                None => [Cell::text("failed").tone(Tone::Bad), Cell::text("*").tone(Tone::Marked)],
            };
            [
                Cell::text(position),
                BLOCK.at(position).cell(inner.word(received.symbols())),
                SYNDROME.at(position).cell(inner.plain().of_word(&syndrome[..])),
            ]
            .into_iter()
            .chain(found)
            .collect()
        });
        let block = &past[past.len() - 1];
        let syndrome = SYNDROME
            .at(position)
            .fact(inner.plain().of_word(&block.syndrome[..]))
            .from([BLOCK.at(position)])
            .note("the block's syndrome");
        let found = block.decoded.iter().flat_map(|(error, symbol)| {
            let spelled = format!("spelled {}", inner.symbols.word(&self.spell(*symbol)));
            [
                LEADER.at(position).fact(inner.word(error)).from([syndrome.name]),
                OUTER
                    .received
                    .at(position)
                    .fact(self.outer.symbols.of(*symbol))
                    .from([BLOCK.at(position), LEADER.at(position)])
                    .note(spelled),
            ]
        });
        let why = match &block.decoded {
            None => "The inner decoder gives up on this block, so its outer symbol is erased.",
            Some((error, _)) if weight(error) == 0 => {
                "The block is an inner codeword, and its message spells one symbol of the outer word."
            }
            Some(_) => {
                "Less its leader the block is an inner codeword, whose message spells one outer symbol. If the block \
                 had too many errors that symbol is wrong, and the outer code must catch it."
            }
        };
        let decoding = Arc::new(Decoding::of(inner, block.received.clone()));
        let decoder = decoder.clone();
        Scene::new(format!("Inner block {position}"))
            .pane(table.growing_to(self.outer.code.n()).titled(format!("Inner blocks · {}", inner.name)))
            .facts([syndrome.clone()].into_iter().chain(found))
            .why(why)
            .child(Child::new("this block's decode", move |book| decode(book, &decoding, &decoder).map(drop)))
    }

    /// `decoders` are the inner and the outer.
    pub fn tell_decoding(
        self: &Arc<Self>,
        book: &mut Book,
        decoders: &[Decode; 2],
        received: &Received,
        sent: Option<&[Element]>,
    ) -> Told<()> {
        let this = self.clone();
        let that = self.clone();
        let word = received.clone();
        let inner = decoders[0].clone();
        let shown = decoders[0].clone();
        let checks = self.inner.code.parity_check().unwrap_or_default();
        let length = self.inner.code.n();
        let a = &self.inner.symbols;
        let blocks = (0..self.outer.code.n()).map(move |i| {
            this.decode_block(
                &inner,
                &checks,
                (0..length).map(|j| word.get(i * length + this.inner.place(j))).collect(),
            )
        });
        let (_, blocks) =
            book.method(&METHOD).collect(blocks, Part::new("Inner", move |now| that.inner_scene(&shown, now.past)))?;
        let symbols: Vec<_> = blocks.iter().map(|block| block.decoded.as_ref().map(|decoded| decoded.1)).collect();
        let leader = |block: &Inner| {
            self.inner.word(block.decoded.as_ref().map_or(&vec![Element::ZERO; length], |decoded| &decoded.0))
        };
        book.answer("inner_syndromes", blocks.iter().map(|block| a.of_word(&block.syndrome[..])).collect::<Value>());
        book.answer("inner_leaders", blocks.iter().map(leader).collect::<Value>());
        let outer = Arc::new(Decoding {
            words: OUTER,
            ..Decoding::of(&self.outer, self.outer.layout.arrange(&symbols).into_iter().collect())
        });
        book.answer("outer_received", outer.word(outer.received.symbols()));
        let verdict = decoders[1](book, &outer)?;
        book.method(&METHOD);
        match verdict.map(|found| found.correction) {
            Ok(correction) => self.conclude(book, &correction, received, sent),
            Err(failure) => {
                let reason = super::reason(&outer, failure);
                let why = format!("The outer decoder stops: {reason}. Too many inner blocks were decoded wrongly.");
                book.show("Failed", || {
                    Scene::new("Failed").pane(outer.plain_pane(None)).why(why).tone(Tone::Bad).line(1)
                })?;
                book.fail(format!("in the outer code, {reason}"));
                Ok(())
            }
        }
    }

    fn conclude(
        self: &Arc<Self>,
        book: &mut Book,
        outer: &Correction,
        received: &Received,
        sent: Option<&[Element]>,
    ) -> Told<()> {
        let a = &self.inner.symbols;
        let outer_codeword = outer.codeword.clone().unwrap_or_default();
        let outer_message = self.outer.code.message_of(&outer_codeword);
        let codeword = self.blocks(&outer_codeword);
        let message = self.spelled(&outer_message);
        let Correction { positions, error, .. } = Correction::between(received, codeword.clone(), &a.field);
        let (outcome, title, tone, why) = match sent {
            Some(sent) if sent != codeword => (
                Outcome::Miscorrected,
                "Miscorrected".into(),
                Tone::Bad,
                "This is a codeword, but not the one that was sent: too many blocks were decoded wrongly, and they \
                 led the outer decoder astray.",
            ),
            _ if positions.is_empty() => {
                (Outcome::Clean, "Clean".into(), Tone::Good, "Every block was a codeword, and so was the outer word.")
            }
            _ => (
                Outcome::Corrected,
                format!("Corrected {}", counted(positions.len(), "error")),
                Tone::Good,
                "Encoding each outer symbol again gives the whole codeword. The blocks that defeated the inner code \
                 cost the outer code only one error each.",
            ),
        };
        book.show("Message", || {
            let facts = [
                OUTER.message.fact(self.outer.word(&outer_message)).from([OUTER.codeword]),
                Name::of("m").fact(a.of_word(&message[..])).from([OUTER.message]).note("spelled out"),
            ];
            Scene::new(title)
                .pane(self.encoded_pane(&outer_codeword, self.outer.code.n(), Some(received.clone())))
                .facts(facts)
                .why(why)
                .tone(tone)
                .line(2)
        })?;
        book.answer("outer_positions", self.outer.positions(&outer.positions).into_iter().collect::<Value>());
        book.answer(
            "outer_values",
            self.outer.word(&outer.positions.iter().map(|&i| outer.error[i]).collect::<Vec<_>>()),
        );
        book.answer("outer_codeword", self.outer.word(&outer_codeword));
        book.answer("outer_message", self.outer.word(&outer_message));
        book.answer("positions", positions.iter().map(|i| i + self.layout.base).collect::<Value>());
        book.answer("values", a.of_word(positions.iter().map(|&i| error[i]).collect::<Vec<_>>()));
        book.answer("error", a.of_word(error));
        book.answer("codeword", a.of_word(codeword));
        book.answer("message", a.of_word(message));
        book.report.outcome = outcome;
        Ok(())
    }
}
