//! From keys to the script that solves a problem about a code.

use std::sync::Arc;

use super::code::{Code, Family};
use super::source::{Read, Source};
use super::transmission::{Link, Transmission};
use crate::algebra::{Element, Field, Matrix};
use crate::codes::{BlockCode, Framing, Linear, Received, limits};
use crate::engine::Completion;
use crate::explain::block::concatenated::Concatenated;
use crate::explain::block::encode::Wired;
use crate::explain::block::{self, ALGORITHMS, Algorithm, Approach, Block, Decode, Decoding, Options};
use crate::explain::timeline::{Book, Script, Told};
use crate::explain::{inspect, trellis};
use crate::notation::text::counted;
use crate::notation::{Alphabet, Layout, Notation, Order, Reader};

/// A problem, ready to be solved and shown.
#[derive(Clone)]
pub struct Plan {
    pub script: Script,
    /// What the problem is about, in a few phrases.
    pub heading: Vec<String>,
    /// The field that the working is done in.
    pub alphabet: Alphabet,
    pub root: Option<Element>,
    pub code: Option<Code>,
    pub algorithm: Option<&'static Algorithm>,
    pub word: Option<Arc<Word>>,
    pub frame: Option<trellis::Frame>,
}

/// The received word, for editing in place.
#[derive(Clone, Debug)]
pub struct Word {
    pub alphabet: Alphabet,
    pub base: usize,
    pub transmission: Transmission,
    /// d − 1, where it is known at once.
    pub checks: Option<usize>,
    /// The side of the square, if it is a QR code's modules.
    pub side: Option<usize>,
}

impl Plan {
    pub fn new(
        heading: Vec<String>,
        alphabet: &Alphabet,
        script: impl Fn(&mut Book) -> Told<()> + Send + Sync + 'static,
    ) -> Plan {
        Plan {
            script: Arc::new(script),
            heading,
            alphabet: alphabet.clone(),
            root: None,
            code: None,
            algorithm: None,
            word: None,
            frame: None,
        }
    }

    pub fn block(&self) -> Option<&Block> {
        if let Some(Code::Block(block, _)) = &self.code { Some(block) } else { None }
    }

    fn about(code: &Code, script: impl Fn(&mut Book) -> Told<()> + Send + Sync + 'static) -> Plan {
        let (alphabet, root) = match code {
            Code::Block(block, _) => (block.large.clone(), root_of(block)),
            Code::Concatenated(code) => (code.outer.large.clone(), root_of(&code.outer)),
            Code::Trellis(_) => (trellis::in_delays(), None),
        };
        Plan { root, code: Some(code.clone()), ..Plan::new(code.heading(), &alphabet, script) }
    }
}

fn root_of(block: &Block) -> Option<Element> {
    block.code.as_cyclic().and_then(|code| code.zeros()).map(|zeros| zeros.root())
}

impl Code {
    pub fn heading(&self) -> Vec<String> {
        match self {
            Code::Block(block, _) if block.large.field == *block.code.field() => {
                vec![block.name.clone(), block.large.definition()]
            }
            Code::Block(block, _) => {
                vec![format!("{} over {:?}", block.name, block.code.field()), block.large.definition()]
            }
            Code::Concatenated(code) => {
                vec![format!("{} round {}", code.outer.name, code.inner.name), code.outer.large.definition()]
            }
            Code::Trellis(framing) => {
                let code = framing.code();
                vec![
                    format!("rate {}/{}", code.k(), code.n()),
                    format!("$G =$ {}", trellis::generator_text(code)),
                    counted(code.states(), "state"),
                ]
            }
        }
    }
}

fn block_link(block: &Block) -> Link<'_> {
    let sizes = (block.code.n(), block.code.k());
    let layout = block.layout;
    let root = root_of(block).filter(|_| block.large.field == *block.code.field());
    Link::of_block(&block.symbols, root, layout, sizes, move |message| {
        layout.arrange(&block.code.encode(&layout.arrange(message)))
    })
}

fn concatenated_link(code: &Concatenated) -> Link<'_> {
    Link::of_block(
        &code.inner.symbols,
        None,
        Layout { order: Order::Ascending, ..code.layout },
        (code.n(), code.k()),
        |message| code.encode(message),
    )
}

impl Source<'_> {
    /// The code, in hex where the reader typed their word so.
    fn shown_code(&self) -> Read<Code> {
        let mut code = self.code()?;
        if let (Code::Block(block, _), false) = (&mut code, self.has("elements")) {
            let is_hex = |(key, length): (&str, usize)| {
                self.text(key).is_some_and(|text| {
                    Reader::new(&block.symbols)
                        .vector(text.into(), Some(length), Order::Ascending)
                        .is_ok_and(|vector| vector.hex)
                })
            };
            let is_hex = [("received", block.code.n()), ("message", block.code.k())].into_iter().any(is_hex);
            // Powers of α would hide the very bytes that the dual basis is about.
            if (is_hex || block.symbols.dual.is_some()) && block.code.field().size() > 2 {
                block.symbols.notation = Notation::Hex;
                block.large.notation = Notation::Hex;
            }
        }
        Ok(code)
    }

    pub fn decoder(&self, block: &Block) -> Read<(&'static Algorithm, Decode)> {
        let names: Vec<(&str, &Algorithm)> = ALGORITHMS
            .iter()
            .flat_map(|algorithm| {
                [&algorithm.name].into_iter().chain(algorithm.aliases).map(move |&name| (name, algorithm))
            })
            .collect();
        let usual = match (&block.code, matches!(self.family()?, Family::Golay { .. })) {
            (BlockCode::Grs(code), _) if code.points().iter().any(|point| point.finite().is_none()) => {
                "welch-berlekamp"
            }
            (BlockCode::Grs(_), _) => "euclid",
            (BlockCode::Cyclic(code), false) if code.zeros().is_some() => "euclid",
            _ => "syndrome-table",
        };
        let usual = names.iter().find(|(name, _)| *name == usual).map_or(&ALGORITHMS[0], |found| found.1);
        let algorithm = self.choice("algorithm", &names)?.unwrap_or(usual);
        let completions =
            [("forney", Completion::Forney), ("frequency", Completion::Frequency), ("linear", Completion::Linear)];
        let options = Options {
            completion: self.choice("completion", &completions)?.unwrap_or_default(),
            burst: self.number("burst")?,
        };
        let decoder = (algorithm.prepare)(block, options).map_err(|reason| {
            self.error("algorithm", format!("{} cannot decode {}: {reason}", algorithm.name, block.name))
        })?;
        Ok((algorithm, decoder))
    }

    pub fn decoders(&self, code: &Concatenated) -> Read<[Decode; 2]> {
        let (_, inner) = self.table("inner.")?.decoder(&code.inner)?;
        let (outer, decoder) = self.table("outer.")?.decoder(&code.outer)?;
        let takes_erasures = outer.takes_erasures(&code.outer);
        // A block that the inner decoder gives up on is erased, unless the outer decoder can only read it as 0.
        let outer: Decode = Arc::new(move |book, decoding| {
            if takes_erasures {
                decoder(book, decoding)
            } else {
                decoder(
                    book,
                    &Arc::new(Decoding {
                        received: Received::from(&decoding.received.symbols()[..]),
                        ..(**decoding).clone()
                    }),
                )
            }
        });
        Ok([inner, outer])
    }

    pub fn decode(&self) -> Read<Plan> {
        match &self.shown_code()? {
            code @ Code::Block(block, _) => self.decode_block(code, block),
            code @ Code::Trellis(framing) => self.decode_frame(code, framing),
            code @ Code::Concatenated(concatenated) => {
                let decoders = self.decoders(concatenated)?;
                let transmission = self.transmission(&concatenated_link(concatenated))?;
                let this = concatenated.clone();
                let received: Received = transmission.received.iter().copied().collect();
                let sent = transmission.codeword.clone();
                self.allow_erasures(self.table("inner.")?.decoder(&this.inner)?.0, &this.inner, &received)?;
                let word = Word {
                    alphabet: this.inner.symbols.clone(),
                    base: this.layout.base,
                    transmission,
                    checks: None,
                    side: None,
                };
                let algorithm = Some(self.table("outer.")?.decoder(&this.outer)?.0);
                Ok(Plan {
                    algorithm,
                    word: Some(Arc::new(word)),
                    ..Plan::about(code, move |book| this.tell_decoding(book, &decoders, &received, sent.as_deref()))
                })
            }
        }
    }

    fn decode_frame(&self, code: &Code, framing: &Framing) -> Read<Plan> {
        let (frame, hard) = self.frame(framing)?;
        let (base, checks) = (self.layout()?.base, None);
        let word = hard.map(|transmission| {
            Arc::new(Word { alphabet: Alphabet::new(&Field::binary()), base, transmission, checks, side: None })
        });
        Ok(Plan { word, frame: Some(frame.clone()), ..Plan::about(code, move |book| trellis::decode(book, &frame)) })
    }

    fn allow_erasures(&self, algorithm: &Algorithm, block: &Block, received: &Received) -> Read<()> {
        if received.erased().is_empty() || algorithm.takes_erasures(block) {
            return Ok(());
        }
        let other = if block.code.checks().is_some() { "euclid" } else { "nearest, on a code small enough to search," };
        Err(self.error("algorithm", format!("{} cannot use erasures here; {other} can", algorithm.name)))
    }

    fn decode_block(&self, code: &Code, block: &Block) -> Read<Plan> {
        let (algorithm, decoder) = self.decoder(block)?;
        let n = block.code.n();
        let layout = block.layout;
        let is_algebraic = algorithm.approach == Approach::KeyEquation;
        let checks = match block.code.as_cyclic().and_then(|code| code.zeros()) {
            Some(zeros) if is_algebraic => Some(zeros.run()),
            _ => block.code.is_reed_solomon().then_some(n - block.code.k()),
        };
        let (decoding, word) = if self.has("syndromes") && !self.has("received") {
            if !algorithm.takes_syndromes() {
                return Err(self.error("syndromes", format!("{} needs the word itself", algorithm.name)));
            }
            let (alphabet, count) = if is_algebraic {
                (block.large.clone(), checks.unwrap_or(0))
            } else {
                (block.plain(), self.blame("code", block.code.parity_check())?.height())
            };
            let syndromes = self.require("syndromes", "", |text| {
                Reader { root: root_of(block), ..Reader::new(&alphabet) }.elements(text, Some(count), Order::Ascending)
            })?;
            if syndromes.len() != count {
                return Err(self.error(
                    "syndromes",
                    format!(
                        "expected {}, one for each check, but found {}",
                        counted(count, "syndrome"),
                        syndromes.len()
                    ),
                ));
            }
            let erased = self.positions("erasures", layout, n)?;
            let received =
                (0..n).map(|index| (!erased.contains(&block.place(index))).then_some(Element::ZERO)).collect();
            (Decoding { syndromes: Some(syndromes), ..Decoding::of(block, received) }, None)
        } else {
            let transmission = self.transmission(&block_link(block))?;
            let sent = transmission.codeword.as_ref().map(|codeword| layout.arrange(codeword));
            if transmission.message.is_none() && sent.as_ref().is_some_and(|sent| !block.code.contains(sent)) {
                return Err(self.error("errors", "the received word less these errors is no codeword"));
            }
            let decoding = Decoding {
                sent: sent.map(Into::into),
                ..Decoding::of(block, layout.arrange(&transmission.received).into_iter().collect())
            };
            (
                decoding,
                Some(Arc::new(Word {
                    alphabet: block.symbols.clone(),
                    base: layout.base,
                    transmission,
                    checks,
                    side: None,
                })),
            )
        };
        self.allow_erasures(algorithm, block, &decoding.received)?;
        let decoding = Arc::new(decoding);
        let mut plan = Plan::about(code, move |book| block::decode(book, &decoding, &decoder).map(drop));
        plan.heading.extend(checks.map(|checks| format!("corrects {}", counted(checks / 2, "error"))));
        Ok(Plan { algorithm: Some(algorithm), word, ..plan })
    }

    pub fn encode(&self) -> Read<Plan> {
        let code = self.shown_code()?;
        let message = |link: &Link| {
            self.message(link)?.ok_or_else(|| self.error("message", "this is needed: the symbols to encode"))
        };
        Ok(match code.clone() {
            Code::Block(block, _) => {
                let wired = self
                    .choice("circuit", &[("generator", Wired::Generator), ("check", Wired::Check)])?
                    .unwrap_or(Wired::Generator);
                if let (Wired::Check, Some(cyclic)) = (wired, block.code.as_cyclic()) {
                    self.blame("circuit", limits::QUADRATIC_LENGTH.check(cyclic.period()))?;
                }
                let message = block.layout.arrange(&message(&block_link(&block))?);
                Plan::about(&code, move |book| block::encode::encode(book, &block, &message, wired))
            }
            Code::Trellis(framing) => {
                let message: Arc<[Element]> = message(&self.frame_link(&framing)?)?.into();
                Plan::about(&code, move |book| trellis::encode::encode(book, &framing, &message))
            }
            Code::Concatenated(concatenated) => {
                let message = message(&concatenated_link(&concatenated))?;
                Plan::about(&code, move |book| concatenated.tell_encoding(book, &message))
            }
        })
    }

    pub fn inspect(&self) -> Read<Plan> {
        let code = self.code()?;
        Ok(match code.clone() {
            Code::Block(block, origin) => {
                Plan::about(&code, move |book| inspect::block(book, &block, origin.as_deref()))
            }
            Code::Trellis(framing) => {
                let (n, k) = (framing.code().n(), framing.code().k());
                self.blame(
                    "generator",
                    limits::MINORS.check((0..k).fold(1, |choices, i| choices * (n - i) / (i + 1))),
                )?;
                Plan::about(&code, move |book| inspect::convolutional::tell(book, &framing))
            }
            Code::Concatenated(concatenated) => {
                let f = concatenated.inner.code.field();
                let k = concatenated.k();
                self.blame("code", limits::MATRIX_ROWS.check(k.max(concatenated.n() - k)))?;
                let unit = |i: usize| concatenated.encode(&(0..k).map(|j| Element::from(i == j)).collect::<Vec<_>>());
                let whole = self
                    .blame("code", Linear::from_generator(f, Matrix::from_rows(concatenated.n(), (0..k).map(unit))))?;
                let name = format!("concatenated [{},{k}]", concatenated.n());
                let layout = Layout { order: Order::Ascending, ..concatenated.layout };
                let block = Block {
                    code: whole.into(),
                    name,
                    large: concatenated.inner.plain(),
                    layout,
                    ..concatenated.inner.clone()
                };
                Plan::about(&code, move |book| inspect::block(book, &block, None))
            }
        })
    }
}
