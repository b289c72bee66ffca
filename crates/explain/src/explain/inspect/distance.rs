//! A block code's weights, its distance, and the bounds that it meets.

use std::sync::Arc;

use num_bigint::BigInt;

use super::dual::{self, MacWilliamsIdentity};
use crate::engine::weights::{WeightEnumeration, WeightMethod, least_weight, macwilliams, quick_distance, sphere};
use crate::model::Block;
use crate::scene::{Cell, Expr, Name, Op, Pane, Quantity, Scene, Table, Value};
use crate::text::counted;
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

pub const WEIGHTS: Name = Name::of("A");

pub const DUAL_WEIGHTS: Name = Name::of("B");

const DISTANCE: Name = Name::of("d");

/// Gives the weights, if they can be found.
pub fn tell(out: &mut Recorder, block: &Arc<Block>) -> Cancellable<Option<Vec<BigInt>>> {
    let weights = WeightMethod::to(&block.code).map(|route| weigh(out, block, route)).transpose()?;
    let singleton = block.code.n() - block.code.k() + 1;
    match weights.as_deref().and_then(least_weight).or_else(|| quick_distance(&block.code)) {
        Some(distance) => bounds(out, block, distance, weights.as_deref()),
        None => out.show(Stage::Distance, || {
            let why = text!(
                "The code and its dual both have too many words to count by weight. The construction gives a distance \
                 of at least {}, and Singleton's bound gives at most {singleton}.",
                block.code.designed_distance()
            );
            Scene::new("Bounds on the distance").pane(block.summary()).why(why).line(2)
        }),
    }?;
    Ok(weights)
}

pub fn chart(name: Name, counts: &[impl Clone + Into<BigInt>], focus: Option<usize>) -> Pane {
    let title = if name == WEIGHTS { "Weights" } else { "Weights of the dual code" };
    bars(name, counts, focus, ["weight", "words"]).titled(title)
}

/// A bar for each count that is not 0, under the headings of its index and of the count.
pub fn bars(
    name: Name,
    counts: &[impl Clone + Into<BigInt>],
    focus: Option<usize>,
    [index, what]: [&'static str; 2],
) -> Table {
    let rows = counts.len().min(12);
    let counts = counts.iter().cloned().map(Into::into);
    let present: Vec<(usize, BigInt)> = counts.enumerate().filter(|(_, count)| *count != BigInt::ZERO).collect();
    let largest = present.iter().map(|(_, count)| count.clone()).max().unwrap_or(1.into());
    let row = present.iter().position(|&(w, _)| Some(w) == focus);
    let columns = columns![(index, ""), (what, Value::Big(largest.clone()).brief(4)), ("", " ".repeat(40))];
    let table = Table::tableau(&columns, present.len(), move |i| {
        let (w, count) = &present[i];
        let thousandths = u32::try_from(count * 1000 / &largest).unwrap_or(0);
        vec![Cell::text(*w), name.sub(*w).cell(count.clone()), Cell::bar(f64::from(thousandths) / 1000.0)]
    });
    table.growing_to(rows).focused_if_any(row)
}

fn weigh(out: &mut Recorder, block: &Arc<Block>, route: WeightMethod) -> Cancellable<Vec<BigInt>> {
    let narration = Narration::with_context(Stage::Weights, block, move |block, now| word_scene(block, route, &now))
        .grouped(|census: &WeightEnumeration, _| {
            census.codewords.message.iter().position(|symbol| !symbol.is_zero()).unwrap_or(0)
        })
        .numbering(&["w", "weight"]);
    let counts = match route.census(&block.code) {
        Some(census) => out.run(census, narration.without_history())?.counts,
        None => Vec::new(),
    };
    let weights = route.weights(&block.code, &counts);
    let listed = Value::list(weights.iter().cloned());
    let q = block.code.field().size();
    let dual = if route == WeightMethod::Dual {
        WeightMethod::Direct.weights(&block.code, &counts)
    } else {
        macwilliams(&weights, q)
    };
    let (own, other) = ((WEIGHTS, weights.clone()), (DUAL_WEIGHTS, dual.clone()));
    if route == WeightMethod::Dual {
        out.show(Stage::Weights, || {
            dual::scene(
                &dual,
                "We have now found the weight of every word of the dual \
            code.",
            )
        })?;
        MacWilliamsIdentity { q, known: other.clone(), wanted: own.clone() }.tell(out)?;
    }
    let stage = if route == WeightMethod::Dual { Stage::MacWilliams } else { Stage::Weights };
    out.show(stage, || {
        let why = match route {
            WeightMethod::Direct => {
                "We have now found the weight of every codeword. The same counts give the distances from any one \
                 codeword to the others."
            }
            WeightMethod::Dual => {
                "The MacWilliams identities turn the dual's counts, $B$, into the code's: $A_j = Σ B_i K_j(i) / Σ \
                 B_i$, where $K_j$ is a Krawtchouk polynomial."
            }
            WeightMethod::Formula => {
                "Any $k$ positions of a Reed–Solomon code can hold any symbols. So a formula gives its weight \
                 distribution from $n$, $k$ and $q$, and we do not need to list any codewords."
            }
        };
        let dual = (route == WeightMethod::Dual).then(|| chart(DUAL_WEIGHTS, &counts, None));
        Scene::new("The weight distribution")
            .panes_across([chart(WEIGHTS, &weights, None)].into_iter().chain(dual))
            .fact(WEIGHTS.fact(listed.clone()).note("from weight 0"))
            .why(why)
            .line(2)
    })?;
    out.answer(Quantity::Weights, listed);
    if route != WeightMethod::Dual {
        MacWilliamsIdentity { q, known: own, wanted: other }.tell(out)?;
        let why = "The dual code is spanned by the rows of $H$. MacWilliams' identity gives its weight distribution without \
             listing any of its words.";
        out.show(Stage::MacWilliams, || dual::scene(&dual, why))?;
    }
    out.answer(Quantity::DualWeights, Value::list(dual));
    Ok(weights)
}

fn word_scene(block: &Block, route: WeightMethod, now: &Moment<WeightEnumeration>) -> Scene {
    let word = Name::of("w").at(now.index).fact(block.word(&now.after.codewords.word));
    let weight = Name::of("weight").at(now.index).fact(*now.step).by(Op::Weight.of([word.known()]));
    let why = match (now.index, route) {
        (0, WeightMethod::Dual) => {
            "A word's weight is its number of non-zero symbols. The dual code has fewer words, so we count their \
             weights instead. The code's own weights will follow from those."
        }
        (0, _) => {
            "A word's weight is its number of non-zero symbols. We find the weight of every codeword, starting with \
             the zero word."
        }
        _ => "This is the next linear combination of the rows. We add 1 to the count for its weight.",
    };
    Scene::new(text!("Word {}", now.index))
        .pane(chart(
            if route == WeightMethod::Dual { DUAL_WEIGHTS } else { WEIGHTS },
            &now.after.counts,
            Some(*now.step),
        ))
        .facts([word, weight])
        .why(why)
        .line(2)
}

fn bounds(out: &mut Recorder, block: &Block, d: usize, weights: Option<&[BigInt]>) -> Cancellable<()> {
    let (n, k, q) = (block.code.n(), block.code.k(), block.code.field().size());
    let t = (d - 1) / 2;
    let framed = |scene: Scene| {
        scene.pane(weights.map_or_else(|| block.summary(), |weights| chart(WEIGHTS, weights, Some(d)))).line(3)
    };
    out.show(Stage::Distance, || framed(distance_scene(d, t)))?;
    out.answer(Quantity::Distance, d);
    let mds = d == n - k + 1;
    out.show(Stage::Distance, || framed(singleton_scene(n, k, mds)))?;
    out.answer(Quantity::Mds, mds);
    let perfect = sphere(n, t, q) == BigInt::from(q).pow((n - k) as u32);
    out.show(Stage::Distance, || framed(packing_scene(block, t, perfect)))?;
    out.answer(Quantity::Perfect, perfect);
    Ok(())
}

fn distance_scene(d: usize, t: usize) -> Scene {
    let (places, errors, erasures) = (counted(d, "place"), counted(t, "error"), counted(d - 1, "erasure"));
    Scene::new("The minimum distance")
        .fact(DISTANCE.fact(d).from([WEIGHTS.sub(d)]).note("the least weight but 0"))
        .fact(Name::of("t").fact(t).by(Op::Div.of([DISTANCE.is(d) - 1, 2.into()])))
        .why(text!("Two codewords differ in at least {places}, so the code corrects {errors} or {erasures}."))
}

fn singleton_scene(n: usize, k: usize, mds: bool) -> Scene {
    let bound = Name::of("singleton").fact(n - k + 1).by(Name::of("n").is(n) - Name::of("k").is(k) + 1);
    let verdict = if mds {
        "This code meets that bound: it is maximum distance separable."
    } else {
        "This code falls short of it, so it is not MDS."
    };
    let why = text!(
        "For any $k - 1$ positions, some non-zero codeword is 0 in all of them. So the distance is at most \
                     $n - k + 1$. {verdict}"
    );
    let mds = Name::shown_as("mds", "MDS").fact(mds).from([DISTANCE, bound.name]);
    Scene::new("Singleton's bound").facts([bound, mds]).why(why)
}

fn packing_scene(block: &Block, t: usize, perfect: bool) -> Scene {
    const MOST_SHELLS: usize = 16;
    let (n, q) = (block.code.n(), block.code.field().size());
    let checks = n - block.code.k();
    let shell = |w: usize| {
        let lighter = w.checked_sub(1).map(|w| sphere(n, w, q)).unwrap_or_default();
        Value::Big(sphere(n, w, q) - lighter).called(math!("N_{w}"))
    };
    let ball = Name::of("sphere").fact(sphere(n, t, q)).note(text!("error patterns of weight up to {t}"));
    let ball = if t <= MOST_SHELLS { ball.by(Op::Sum.of((0..=t).map(shell))) } else { ball };
    let cosets = Name::of("syndromes_count").fact(BigInt::from(q).pow(checks as u32)).captioned("syndromes");
    let cosets = cosets.by(Expr::from(q as usize).pow(checks as i64));
    let why = if perfect {
        "The correctable errors use up every syndrome, so the code is perfect: every word is within its radius of a \
         codeword."
    } else {
        "Each correctable error needs its own syndrome, and some syndromes are left over. So the code is not perfect: \
         some words are not within the radius of any codeword."
    };
    let verdict = Name::of("perfect").fact(perfect).from([ball.name, cosets.name]);
    Scene::new("The sphere-packing bound").facts([ball, cosets, verdict]).why(why)
}
