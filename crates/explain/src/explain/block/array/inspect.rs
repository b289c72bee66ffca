//! What an array can correct, and a pattern that defeats it.

use std::sync::Arc;

use super::{ReceivedArray, reasons};
use crate::algebra::{Element, Matrix};
use crate::codes::Linear;
use crate::engine::weights::distance;
use crate::explain::block::DecoderScript;
use crate::explain::inspect;
use crate::model::{Array, Block};
use crate::notation::{Layout, Order};
use crate::scene::{Expr, Method, Name, Quantity, Scene, Value};
use crate::timeline::{Cancellable, Child, Recorder, Stage, Step};

/// An array with at most this many symbols is also inspected as one linear code.
const LARGEST_WHOLE: usize = 128;

static METHOD: Method = Method {
    name: "Inspecting an array",
    lines: &[
        "multiply the sizes of its rows and \
        columns",
        "find its distance",
        "find a pattern that defeats its decoder",
    ],
    invariant: "Each row or column of a codeword is either all 0, or has a weight of at least its own code's minimum \
        distance.",
};

pub fn tell_inspection(
    out: &mut Recorder,
    code: &Arc<Array>,
    decoders: Option<&[DecoderScript; 2]>,
    crossover: Option<inspect::Crossover>,
) -> Cancellable<()> {
    for stage in [Stage::Array, Stage::Reach] {
        out.reason(stage, code, reasons::decoding);
    }
    out.method(&METHOD).show(Stage::Array, || sizes(code))?;
    let mut known = vec![(Quantity::N, code.whole.n()), (Quantity::K, code.whole.k())];
    let across = code.rows.as_ref().map_or(Some(1), |rows| distance(&rows.code));
    if let Some((across, down)) = across.zip(distance(&code.columns.code)) {
        out.show(Stage::Array, || lightest(code, across, down))?;
        out.show(Stage::Reach, || defeat(code, decoders, (across - 1) / 2, (down - 1) / 2))?;
        known.push((Quantity::Distance, across * down));
        if code.whole.is_interleaving() && code.columns.code.is_reed_solomon() {
            known.push((Quantity::BurstLength, code.whole.width() * ((down - 1) / 2)));
        }
    }
    if let Some(whole) = whole(code) {
        inspect::block(out, &whole, None, crossover)?;
    }
    for (quantity, value) in known {
        if out.report.get(quantity).is_none() {
            out.answer(quantity, value);
        }
    }
    Ok(())
}

fn whole(code: &Array) -> Option<Block> {
    let (n, k) = (Some(code.whole.n()).filter(|&n| n <= LARGEST_WHOLE)?, code.whole.k());
    let row = |i: usize| code.whole.encode(&(0..k).map(|j| Element::from(i == j)).collect::<Vec<_>>());
    Some(Block {
        code: Linear::from_generator(code.whole.field(), Matrix::from_rows(n, (0..k).map(row))).ok()?.into(),
        name: format!("the whole [{n},{k}]"),
        symbols: code.symbols().clone(),
        large: code.columns.plain(),
        layout: Layout { order: Order::Ascending, base: code.base() },
    })
}

fn number(value: usize, symbol: &str) -> Expr {
    Value::from(value).called(symbol)
}

fn codes(code: &Array, title: &'static str) -> Scene {
    code.rows.iter().chain([&code.columns]).fold(Scene::new(title), |scene, block| scene.pane(block.summary()))
}

fn sizes(code: &Array) -> Scene {
    let ([wide, narrow, high, low], why) = match code.whole.is_interleaving() {
        true => (
            ["I", "I", "n_1", "k_1"],
            "The frame consists of $I$ codewords, so it has the same rate as a single \
            codeword.",
        ),
        false => (
            ["n_1", "k_1", "n_2", "k_2"],
            "The rows are in the first code and the columns in the second, so the rates multiply.",
        ),
    };
    let length = number(code.whole.width(), wide) * number(code.whole.height(), high);
    let dimension = number(code.whole.message_width(), narrow) * number(code.columns.code.k(), low);
    let facts =
        [Name::of("length").fact(code.whole.n()).by(length), Name::of("dimension").fact(code.whole.k()).by(dimension)];
    codes(code, "The array").facts(facts).why(why)
}

fn lightest(code: &Array, across: usize, down: usize) -> Scene {
    let (working, why) = match code.whole.is_interleaving() {
        true => (
            number(down, "d_1"),
            "Two frames can differ in just one of their words, so interleaving does not increase the distance. It \
             gives no extra protection against scattered errors.",
        ),
        false => (
            number(across, "d_1") * number(down, "d_2"),
            "A non-zero row has at least $d_1$ non-zero symbols, and each of them lies in a column of weight at least \
             $d_2$. The product of a minimum-weight row and a minimum-weight column reaches this bound.",
        ),
    };
    codes(code, "Its distance").fact(Name::of("lightest").fact(across * down).by(working)).why(why).line(1)
}

/// `across` and `down` are the errors that a row and a column correct.
fn defeat(code: &Arc<Array>, decoders: Option<&[DecoderScript; 2]>, across: usize, down: usize) -> Step {
    let width = code.whole.width();
    let rectangle =
        |wide: usize, high: usize| (0..code.whole.n()).map(|at| at % width < wide && at / width < high).collect();
    let (is_wrong, working, why): (Vec<bool>, _, _) = match (code.whole.is_interleaving(), across + down) {
        (true, _) => (
            (0..code.whole.n()).map(|place| place <= width * down).collect(),
            number(width, "I") * number(down, "t") + 1,
            "Every burst of $It$ symbols is corrected. This one is a symbol longer, and so gives the first word $t + 1$ errors.",
        ),
        (false, 0) => (
            rectangle(2, 2),
            Expr::from(2) * 2,
            "These codes only detect errors, so an error is located where a failing row meets a failing column. Four \
             errors at the corners of a rectangle cannot be located, and binary parity checks do not even detect them.",
        ),
        (false, _) => (
            rectangle(across + 1, down + 1),
            (number(across, "t_1") + 1) * (number(down, "t_2") + 1),
            "Every pattern with fewer errors is corrected. In this rectangle, each row and each column has one error \
             too many, so none of them can be corrected.",
        ),
    };
    let error: Vec<Element> = is_wrong.iter().map(|&is_wrong| Element::from(is_wrong)).collect();
    let child = decoders.map(|decoders| {
        let (received, sent) = (error[..].into(), Some(vec![Element::ZERO; code.whole.n()]));
        let reception = Arc::new(ReceivedArray { code: code.clone(), decoders: decoders.clone(), received, sent });
        Child::new("its decode", move |out| reception.tell(out))
    });
    Scene::new("A pattern that defeats it")
        .pane(code.pattern(error).titled("Errors in the array"))
        .fact(Name::of("errors").fact(is_wrong.iter().filter(|&&is_wrong| is_wrong).count()).by(working))
        .why(why)
        .line(2)
        .child(child)
}
