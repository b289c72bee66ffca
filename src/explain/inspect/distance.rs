//! What a block code can correct: its codebook, weights, distance and bursts.

use std::sync::Arc;

use num_bigint::BigInt;

use crate::algebra::{Element, weight};
use crate::engine::bursts::{BurstTrial, Bursts};
use crate::engine::nearest::nth_message;
use crate::engine::weights::{Census, Route, least_weight, sphere};
use crate::explain::block::Block;
use crate::explain::scene::{Cell, Expr, Index, Name, Op, Pane, Scene, Strip, Table, Tone, Value};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::text::{counted, sub};

const WEIGHTS: Name = Name::of("A");
const DISTANCE: Name = Name::of("d");
const LARGEST_CODEBOOK: usize = 256;

pub fn tell(book: &mut Book, block: &Block) -> Told<()> {
    let block = Arc::new(block.clone());
    let weights = Route::to(&block.code).map(|route| weigh(book, &block, route)).transpose()?;
    let (n, k) = (block.code.n(), block.code.k());
    match weights.as_deref().and_then(least_weight).or(block.code.is_reed_solomon().then_some(n - k + 1)) {
        Some(distance) => bounds(book, &block, distance, weights.as_deref())?,
        None => book.show("Distance", || {
            let why = format!(
                "The code and its dual both have too many words to weigh. The distance is at least {}, by the \
                 construction, and at most {}, by Singleton's bound.",
                block.code.designed_distance(),
                n - k + 1
            );
            Scene::new("Bounds on the distance").pane(block.summary()).why(why).line(2)
        })?,
    }
    bursts(book, &block)?;
    codebook(book, &block)
}

fn chart(name: Name, counts: &[BigInt], focus: Option<usize>) -> Pane {
    let present: Vec<(usize, BigInt)> =
        counts.iter().cloned().enumerate().filter(|(_, count)| *count != BigInt::ZERO).collect();
    let largest = counts.iter().max().cloned().unwrap_or_default().max(1.into());
    let row = present.iter().position(|&(w, _)| Some(w) == focus);
    let columns = [("weight", String::new()), ("words", Value::Big(largest.clone()).brief(4)), ("", " ".repeat(40))];
    let table = Table::tableau(&columns, present.len(), move |i| {
        let (w, count) = &present[i];
        vec![
            Cell::text(w),
            name.sub(*w).cell(count.clone()),
            Cell::bar(f64::from(u32::try_from(count * 1000 / &largest).unwrap_or(0)) / 1000.0),
        ]
    });
    let table = table.growing_to(counts.len().min(12));
    row.map_or(table.clone().unfocused(), |row| table.focused(row)).titled(if name == WEIGHTS {
        "Weights"
    } else {
        "Weights of the dual code"
    })
}

fn weigh(book: &mut Book, block: &Arc<Block>, route: Route) -> Told<Vec<BigInt>> {
    let this = block.clone();
    let name = if route == Route::Dual { Name::of("B") } else { WEIGHTS };
    let big = |counts: &[u64]| counts.iter().map(|&count| count.into()).collect::<Vec<BigInt>>();
    let scene = move |now: Moment<Census>| {
        let word = Name::of("w").at(now.index).fact(this.word(&now.after.codewords.word));
        let weight = Name::of("weight").at(now.index).fact(*now.step).by(Op::Weight.of([word.known()]));
        let why = match (now.index, route) {
            (0, Route::Dual) => {
                "The dual code has fewer words, so they are weighed instead, and the code's own weights will follow \
                 from theirs. A word's weight is the number of its symbols that are not 0."
            }
            (0, _) => {
                "A word's weight is the number of its symbols that are not 0. Every codeword is weighed, starting with \
                 the zero word."
            }
            _ => "This is the next combination of the rows, and its weight adds one to the count.",
        };
        Scene::new(format!("Word {}", now.index))
            .pane(chart(name, &big(&now.after.counts), Some(*now.step)))
            .facts([word, weight])
            .why(why)
            .line(2)
    };
    let q = block.code.field().size() as usize;
    let part = Part::new("Weights", scene).forgetful().grouped(move |census: &Census, _| {
        census.codewords.message.iter().position(|symbol| !symbol.is_zero()).map_or(0, |top| top * q)
    });
    let part =
        part.ordered(
            |step, _, key, index| {
                if let ("w" | "weight", Index::At(word)) = (key, index) { Some(step >= word) } else { None }
            },
        );
    let counts = route
        .census(&block.code)
        .map(|census| book.run(census, part))
        .transpose()?
        .map(|census| census.counts)
        .unwrap_or_default();
    let weights = route.weights(&block.code, &counts);
    let listed: Value = weights.iter().cloned().collect();
    book.show("Weights", || {
        let why = match route {
            Route::Direct => {
                "Every codeword has been weighed. The same counts give the distances from any one codeword to the \
                 others."
            }
            Route::Dual => {
                "The MacWilliams identities turn the dual's counts into the code's: $A_j = Σ B_i K_j(i) / Σ B_i$, \
                 where $K_j$ is a Krawtchouk polynomial."
            }
            Route::Formula => {
                "Any $k$ positions of a Reed–Solomon code can hold any symbols. So its weights follow from $n$, $k$ \
                 and $q$ by counting, and no word need be weighed."
            }
        };
        let scene = Scene::new("The weight distribution")
            .pane(chart(WEIGHTS, &weights, None))
            .fact(WEIGHTS.fact(listed.clone()).note("from weight 0"))
            .why(why)
            .line(2);
        if route == Route::Dual { scene.beside(chart(name, &big(&counts), None)) } else { scene }
    })?;
    book.answer("weights", listed);
    Ok(weights)
}

fn bounds(book: &mut Book, block: &Block, d: usize, weights: Option<&[BigInt]>) -> Told<()> {
    let n = block.code.n();
    let k = block.code.k();
    let q = block.code.field().size();
    let t = (d - 1) / 2;
    let scene = |title: &str| {
        Scene::new(title)
            .pane(weights.map_or_else(|| block.summary(), |weights| chart(WEIGHTS, weights, Some(d))))
            .line(3)
    };
    let count = |name: &'static str, value: usize| Name::of(name).is(value);
    book.show("Distance", || {
        let facts = [
            DISTANCE.fact(d).from([WEIGHTS.sub(d)]).note("the least weight but 0"),
            Name::of("t").fact(t).by(Op::Div.of([DISTANCE.is(d) - 1, 2.into()])),
        ];
        let why = format!(
            "Two codewords differ in at least {}, so the code corrects {} or {}.",
            counted(d, "place"),
            counted(t, "error"),
            counted(d - 1, "erasure")
        );
        scene("The minimum distance").facts(facts).why(why)
    })?;
    book.answer("distance", d);
    let mds = d == n - k + 1;
    book.show("Distance", || {
        let bound = Name::of("singleton").fact(n - k + 1).by(count("n", n) - count("k", k) + 1);
        let verdict = if mds {
            "This code meets that bound: it is maximum distance separable."
        } else {
            "This code falls short of it, so it is not MDS."
        };
        let why =
            format!("Some codeword is 0 in any $k - 1$ chosen places, so no distance exceeds $n - k + 1$. {verdict}");
        scene("Singleton's bound")
            .facts(
                [Name::shown_as("mds", "MDS").fact(mds).from([DISTANCE, bound.name])].into_iter().chain([bound]).rev(),
            )
            .why(why)
    })?;
    book.answer("mds", mds);
    let ball = sphere(n, t, q);
    let cosets = BigInt::from(q).pow((n - k) as u32);
    let perfect = ball == cosets;
    book.show("Distance", || {
        let shell = |w: usize| {
            Value::Big(sphere(n, w, q) - if w == 0 { BigInt::ZERO } else { sphere(n, w - 1, q) })
                .called(format!("N{}", sub(w)))
        };
        let ball = Name::of("sphere").fact(ball).note(format!("error patterns of weight up to {t}"));
        let ball = if t <= 16 { ball.by(Op::Sum.of((0..=t).map(shell))) } else { ball };
        let cosets = Name::of("syndromes_count")
            .fact(cosets)
            .captioned("syndromes")
            .by(Expr::from(q as usize).pow((n - k) as i64));
        let why = if perfect {
            "The correctable errors use up every syndrome, so the code is perfect: every word is within its radius of \
             a codeword."
        } else {
            "Each correctable error needs a syndrome of its own, and some are left over. So the code is not perfect: \
             some words are near no codeword."
        };
        let verdict = Name::of("perfect").fact(perfect).from([ball.name, cosets.name]);
        scene("The sphere-packing bound").facts([ball, cosets, verdict]).why(why)
    })?;
    book.answer("perfect", perfect);
    Ok(())
}

fn bursts(book: &mut Book, block: &Arc<Block>) -> Told<()> {
    let checks = block.code.n() - block.code.k();
    let Some(search) = Bursts::new(&block.code) else {
        let exact = block.code.is_reed_solomon();
        let verdict = if exact {
            "A Reed–Solomon code reaches that, since it corrects so many errors anywhere."
        } else {
            "This code is too large to search for its exact figure."
        };
        let why = format!(
            "By Reiger's bound, {} can correct no burst longer than {}. {verdict}",
            counted(checks, "check"),
            checks / 2
        );
        book.show("Bursts", || Scene::new("Bursts").pane(block.summary()).why(why).line(3))?;
        exact.then(|| book.answer("burst_length", checks / 2));
        return Ok(());
    };
    let this = block.clone();
    let found = book.run(search, Part::new("Bursts", move |now| burst(&this, &now)))?;
    book.answer("burst_length", found.length);
    Ok(())
}

fn burst(block: &Arc<Block>, now: &Moment<Bursts>) -> Scene {
    let BurstTrial { length, collision } = now.step;
    let a = block.plain();
    let past = now.past.clone();
    let table =
        Table::tableau(&[("length", String::new()), ("syndromes", "all different".into())], past.len(), move |i| {
            vec![
                Cell::text(i + 1),
                if past[i].collision.is_none() {
                    Cell::text("all different").tone(Tone::Good)
                } else {
                    Cell::text("two collide").tone(Tone::Bad)
                },
            ]
        });
    let scene = Scene::new(format!("Bursts of up to {}", counted(*length, "symbol")))
        .pane(table.growing_to(now.after.parity_check.height() / 2 + 1).titled("Bursts"))
        .line(3);
    let Some(pair) = collision else {
        let around = if now.after.end_around { ", even one that wraps round the end," } else { "" };
        return scene.why(format!(
            "A burst is a run of places that holds all the errors. Every one this short{around} has a syndrome of its \
             own, so all can be corrected."
        ));
    };
    let row = |which: usize| {
        let a = a.clone();
        let burst = block.layout.arrange(&pair[which]);
        move |place: usize| {
            Name::of("burst").sub(which + 1).cell(a.of(burst[place])).tone(if burst[place].is_zero() {
                Tone::Faint
            } else {
                Tone::Bad
            })
        }
    };
    let strip = Strip::new("i", block.layout.base as i64, block.code.n()).row("burst₁", a.widest(), row(0)).row(
        "burst₂",
        a.widest(),
        row(1),
    );
    let first = block.layout.arrange(&pair[0]).iter().position(|symbol| !symbol.is_zero()).unwrap_or(0);
    let syndrome = |which: usize| {
        let h = &now.after.parity_check;
        let burst: &[Element] = &pair[which];
        Name::of("s")
            .sub(which + 1)
            .fact(a.of_word(h.apply(burst, &a.field)))
            .by(Name::of("H").is(a.of_matrix(h)) * Name::of("burst").sub(which + 1).is(a.of_word(burst)))
    };
    let why = format!(
        "These two differ by a codeword, so they have the same syndrome and cannot be told apart. The code corrects \
         bursts of up to {}.",
        counted(length - 1, "symbol")
    );
    let longest =
        Name::shown_as("burst_length", "b").fact(length - 1).from([Name::of("s").sub(1), Name::of("s").sub(2)]);
    scene
        .pane(strip.focused(first).titled("Two bursts that collide"))
        .facts([syndrome(0), syndrome(1), longest])
        .why(why)
}

fn codebook(book: &mut Book, block: &Arc<Block>) -> Told<()> {
    let (f, k) = (block.code.field(), block.code.k());
    let Some(size) = (f.size() as usize).checked_pow(k as u32).filter(|&size| size <= LARGEST_CODEBOOK) else {
        return Ok(());
    };
    let entry = |index| {
        let message = block.layout.arrange(&nth_message(index, k, f));
        (block.word(&message), block.code.encode(&message))
    };
    let entries: Vec<(Value, Vec<Element>)> = (0..size).map(entry).collect();
    let words: Value = entries.iter().map(|(_, word)| block.word(word)).collect();
    book.show("Codebook", || {
        let this = block.clone();
        let widest = |length: usize| {
            format!(
                "({})",
                vec![block.symbols.widest(); length].join(if block.symbols.runs_together() { "" } else { " " })
            )
        };
        let columns = [
            ("", String::new()),
            ("message", widest(k)),
            ("codeword", widest(block.code.n())),
            ("weight", String::new()),
        ];
        let table = Table::tableau(&columns, size, move |i| {
            vec![
                Cell::default(),
                entries[i].0.clone().into(),
                this.word(&entries[i].1).into(),
                weight(&entries[i].1).into(),
            ]
        });
        Scene::new("The codebook")
            .pane(table.unfocused().titled(format!("All {size} codewords")))
            .why("The code is small enough to list whole: each message beside its codeword.")
            .line(3)
    })?;
    book.answer("codebook", words);
    Ok(())
}
