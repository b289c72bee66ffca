//! The hat game, in which a Hamming code wins nearly every deal.

use std::sync::Arc;

use num_bigint::BigInt;

use crate::algebra::Element;
use crate::engine::hats::{Strategy, Tournament, Turn, deal, is_won, syndrome, turns};
use crate::explain::trellis::bits;
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Fact, Index, Method, Name, Op, Pane, Quantity, Scene, Strip, Table, Tone, Value};
use crate::timeline::{Argument, Cancellable, Moment, Narration, Past, Recorder, Stage, equal};

const GUESS: Name = Name::of("guess");

static METHOD: Method = Method {
    name: "The hat game",
    lines: &[
        "each player works out the deal's syndrome for both colours of their own hat",
        "if one colour gives syndrome 0, they guess as the strategy says; otherwise they skip",
        "the team wins if someone is right and nobody is wrong",
    ],
    invariant: "Every guess is wrong half the time. The Hamming strategy puts all the wrong guesses in the same few \
                deals.",
};

#[derive(Clone)]
pub struct Game {
    pub players: usize,
    pub hats: Option<Vec<bool>>,
    pub strategy: Strategy,
}

fn guess_value(guess: Option<bool>) -> Value {
    guess.map_or(Value::Label("skip"), |colour| usize::from(colour).into())
}

fn digit(colour: bool) -> char {
    if colour { '1' } else { '0' }
}

fn word(hats: &[bool]) -> Value {
    Alphabet::bits().of_word(hats.iter().map(|&hat| Element::from(hat)).collect::<Vec<_>>())
}

impl Game {
    fn checks(&self) -> usize {
        (self.players + 1).ilog2() as usize
    }

    fn column(&self, number: usize) -> Value {
        Alphabet::bits().of_word(bits(number as u32, self.checks()))
    }

    pub fn tell(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        let rule = match self.strategy {
            Strategy::Naive => "Here player 1 always guesses 0, and the others skip.",
            Strategy::Hamming => "Here they bet that the deal is not a Hamming codeword.",
            Strategy::Contrary => "Here they bet that the deal is a Hamming codeword.",
        };
        let why = text!(
            "Each player gets a hat, 0 or 1, and sees every hat but their own. Then they all guess or skip at the same \
             time. They win if someone is right and nobody is wrong. {rule}"
        );
        for stage in [Stage::Start, Stage::Players, Stage::Deals, Stage::Wins] {
            out.reason(stage, self, |game| game.argument());
        }
        out.method(&METHOD).show(Stage::Start, || {
            Scene::new("The game").pane(self.table(self.hats.as_deref(), &Past::default())).why(why)
        })?;
        if let Some(hats) = &self.hats {
            self.one_deal(out, hats)?;
        }
        self.all_deals(out)
    }

    fn argument(&self) -> Argument {
        let (n, column) = (self.players, |player: usize| self.column(player).called(math!("H_{player}")));
        let count = |symbol: &'static str, bits: usize| Value::from(BigInt::from(1) << bits).called(symbol);
        let (deals, codewords) = (count("deals", n), count("codewords", n - self.checks()));
        let hats = self.hats.clone().unwrap_or_else(|| vec![true; n]);
        let worn = (1..=n).filter(|&player| hats[player - 1]).map(column);
        Argument::new("Why wrong guesses are best made together")
            .line(
                "Whatever the strategy, half of all guesses are wrong",
                [equal(deals.clone(), Expr::from(2) * count("views", n - 1))],
                "Whatever a player sees, two deals are possible, and they differ only in that player's own hat. A \
                 guess is right in one of them and wrong in the other.",
            )
            .line(
                "Every deal is a codeword, or one flip away from a codeword",
                [equal(
                    self.column(syndrome(&hats)).called("syndrome"),
                    Op::Sum.of([self.column(0).into()].into_iter().chain(worn)),
                )],
                "Every non-zero syndrome is one player's column of $H$. Only that player sees that their own hat could \
                 complete a codeword. If the deal is a codeword, every player sees this.",
            )
            .line(
                text!("So betting against codewords wins {n} deals for each that it loses"),
                [equal(deals - codewords.clone(), codewords * n)],
                "The wrong guesses all happen together, while each right guess wins a deal by itself. No strategy does \
                 better, because a lost deal can contain at most one wrong guess per player.",
            )
    }

    fn table(self: &Arc<Self>, hats: Option<&[bool]>, past: &Past<Turn>) -> Pane {
        let sample = "0".repeat(self.checks());
        let strip = Strip::new("player", 1, self.players).row_with("column of $H$", sample.clone(), self, |this, i| {
            Name::of("H").sub(i + 1).cell(this.column(i + 1))
        });
        let Some(hats) = hats else { return strip.titled("Players") };
        let worn = hats.to_vec();
        let mut strip = strip.row("hat", "", move |i| Name::of("hat").sub(i + 1).cell(usize::from(worn[i])));
        for colour in [0, 1] {
            let this = self.clone();
            let cell = move |turn: &Turn| {
                this.with_overrides(turn, colour).cell().tone_if(turn.syndromes[colour] == 0, Tone::Marked)
            };
            let label = text!("syndrome if {colour}");
            strip = strip
                .row_with(label, sample.clone(), past, move |past, i| past.get(i).map_or_else(Cell::pending, &cell));
        }
        let (turns, worn) = (past.clone(), hats.to_vec());
        let guess = move |i: usize| {
            let Some(Turn { guess, .. }) = turns.get(i) else { return Cell::pending() };
            let tone = guess.map_or(Tone::Faint, |guess| if guess == worn[i] { Tone::Good } else { Tone::Bad });
            GUESS.sub(i + 1).cell(guess_value(*guess)).tone(tone)
        };
        strip.row("guess", "skip", guess).focused(past.len().saturating_sub(1)).titled("Players")
    }

    /// The deal's syndrome if a player's own hat has a colour.
    fn with_overrides(&self, turn: &Turn, colour: usize) -> Fact {
        let fact = Name::of("s").pair(turn.player, colour).fact(self.column(turn.syndromes[colour]));
        fact.captioned(text!("syndrome if {colour}"))
    }

    fn turn(self: &Arc<Self>, hats: &[bool], past: &Past<Turn>) -> Scene {
        let turn @ Turn { player, syndromes, guess } = past[past.len() - 1];
        let column = |other: usize| Name::of("H").sub(other).is(self.column(other));
        let seen: Vec<Expr> =
            (1..=self.players).filter(|&other| other != player && hats[other - 1]).map(column).collect();
        let if_zero = self.with_overrides(&turn, 0).from([Name::of("hat")]);
        let if_zero = if seen.is_empty() { if_zero } else { if_zero.by(Op::Sum.of(seen)) };
        let if_one = self.with_overrides(&turn, 1).by(Expr::from(if_zero.value.clone()) + column(player));
        let why = match (self.strategy, syndromes.iter().position(|&syndrome| syndrome == 0)) {
            (Strategy::Naive, _) => "This strategy ignores what the players see.".into(),
            (_, None) => "Neither colour would make a codeword, so this player cannot tell, and skips.".into(),
            (Strategy::Hamming, Some(colour)) => text!(
                "A hat of {colour} would make a codeword. Codewords are rare, so the player guesses the other colour."
            ),
            (Strategy::Contrary, Some(colour)) => {
                text!("A hat of {colour} would make a codeword, and the player bets on it.")
            }
        };
        let view: String =
            (1..).zip(hats).map(|(other, &hat)| if other == player { '?' } else { digit(hat) }).collect();
        let guess = GUESS.sub(player).fact(guess_value(guess)).from([if_zero.name, if_one.name]);
        Scene::new(text!("Player {player} sees {view}"))
            .pane(self.table(Some(hats), past))
            .facts([if_zero, if_one, guess])
            .why(why)
            .line(1)
    }

    fn one_deal(self: &Arc<Self>, out: &mut Recorder, hats: &[bool]) -> Cancellable<()> {
        let dealt = hats.to_vec();
        let won = is_won(hats, self.strategy);
        let (_, all) = out.collect(
            turns(hats, self.strategy),
            Narration::with_context(Stage::Players, self, move |this, now| this.turn(&dealt, now.past)),
        )?;
        out.answer(Quantity::Guesses, all.iter().map(|turn| guess_value(turn.guess)).collect::<Value>());
        out.show(Stage::Players, || {
            let why = match (self.strategy, syndrome(hats)) {
                (Strategy::Naive, _) => "The result depends only on player 1, who is right half the time.".into(),
                (_, 0) => {
                    "The deal is a codeword, so every player guesses, and they are either all right or all wrong."
                        .into()
                }
                (_, player) => {
                    text!(
                        "Flipping the hat of player {player} would make the deal a codeword, so only that player \
                           guesses."
                    )
                }
            };
            let scene = Scene::new(if won { "The team wins" } else { "The team loses" })
                .pane(self.table(Some(hats), &all.iter().copied().collect()));
            scene
                .fact(Name::of("win").fact(won).from([GUESS]))
                .why(why)
                .tone(if won { Tone::Good } else { Tone::Bad })
                .line(2)
        })?;
        out.answer(Quantity::Win, won);
        Ok(())
    }

    fn deals(self: &Arc<Self>, played: usize) -> Pane {
        let n = self.players;
        let columns =
            columns![("", ""), ("deal", "0".repeat(n)), ("syndrome", ""), ("guesses", "0".repeat(n)), ("", "lost"),];
        let table = Table::tableau_with(&columns, played, self, move |this, number| {
            let hats = deal(n, number);
            let guesses: String = turns(&hats, this.strategy).map(|turn| turn.guess.map_or('-', digit)).collect();
            let result = Cell::verdict(is_won(&hats, this.strategy), ["won", "lost"]);
            vec![
                Cell::default(),
                word(&hats).into(),
                this.column(syndrome(&hats)).into(),
                Cell::text(guesses),
                result.named(Name::of("won").sub(number + 1)),
            ]
        });
        table.growing_to(1 << n).titled("All the deals")
    }

    fn deal_scene(self: &Arc<Self>, now: &Moment<Tournament>) -> Scene {
        let number = now.index + 1;
        let working = Expr::from(now.before.wins) + usize::from(*now.step);
        let why = if *now.step {
            "Someone guesses right and nobody guesses wrong."
        } else {
            "A wrong guess, or no guess at all, loses the deal."
        };
        Scene::new(text!("Deal {number} of {}", 1 << self.players))
            .pane(self.deals(number))
            .fact(Name::of("won").sub(number).fact(now.after.wins).captioned("wins so far").by(working))
            .why(why)
            .line(2)
    }

    fn all_deals(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        let n = self.players;
        let deals = BigInt::from(1) << n;
        let codewords = BigInt::from(1) << (n - self.checks());
        let narration = Narration::with_context(Stage::Deals, self, |this, now| this.deal_scene(&now))
            .without_history()
            .grouped(move |done: &Tournament, _| (done.played - 1) >> n.saturating_sub(4))
            .event("loss", |won, _| !won);
        let narration = narration.ordered(|step, _, key, index| {
            if let ("won", Index::Sub(number)) = (key, index) { Some(step as i64 + 1 >= number) } else { None }
        });
        let wins = match self.strategy {
            _ if n <= Tournament::MOST_PLAYERS => {
                out.run(Tournament { players: n, strategy: self.strategy, played: 0, wins: 0 }, narration)?.wins.into()
            }
            Strategy::Naive => &deals / 2,
            Strategy::Hamming => &deals - &codewords,
            Strategy::Contrary => codewords,
        };
        out.show(Stage::Wins, || {
            let why = match self.strategy {
                Strategy::Naive => "One guess is right half the time, however many players there are.".into(),
                Strategy::Hamming => text!(
                    "The team loses only when the deal is a codeword, which is 1 deal in {}. Then everyone is wrong at \
                     once. In every other deal, one player guesses and is right.",
                    n + 1
                ),
                Strategy::Contrary => text!(
                    "The team wins only on a codeword, which is 1 deal in {}: the right guesses are wasted by coming \
                     all at once.",
                    n + 1
                ),
            };
            let pane =
                if n <= Tournament::MOST_PLAYERS { self.deals(1 << n) } else { self.table(None, &Past::default()) };
            let facts = [
                Name::of("deals").fact(deals.clone()).by(Expr::from(2).pow(n as i64)),
                Name::of("wins").fact(wins.clone()).from([Name::of("deals")]),
            ];
            Scene::new("Wins over all deals").pane(pane).facts(facts).why(why).line(2)
        })?;
        out.answer(Quantity::Deals, deals);
        out.answer(Quantity::Wins, wins);
        Ok(())
    }
}
