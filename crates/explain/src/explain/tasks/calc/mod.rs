//! The calculator: lines that name and combine values, with a step for each operation.

mod evaluate;
mod functions;
mod working;

use std::sync::Arc;

use itertools::Itertools;

pub use evaluate::Calculator;
pub use functions::function_names;

use crate::notation::{Alphabet, ParseError, TextSlice, real};
use crate::scene::{Cell, Expr, Method, Name, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::Text;
use crate::timeline::{Argument, Cancellable, Child, Narration, Recorder, Stage, Step, comes_to};

const RESULT: Name = Name::of("v");
const MOST_LINES: usize = 200;

static METHOD: Method = Method {
    name: "Calculating",
    lines: &[
        "work out each line, from its innermost operation outwards",
        "keep its value under its name, if it has one",
    ],
    invariant: "A name stands for the value that it was given last.",
};

/// One operation of a line, with what it gave.
#[derive(Clone)]
pub struct Operation {
    /// The function's name, or what kind of operation it is.
    title: &'static str,
    why: &'static str,
    operands: Vec<Value>,
    working: Option<Expr>,
    /// The steps inside it, where they do not follow from the working.
    inside: Option<Child>,
    value: Value,
}

struct Line {
    typed: String,
    name: Option<String>,
    /// At least one. The last gives the line's value.
    operations: Vec<Operation>,
}

#[derive(Default)]
pub struct Notebook {
    lines: Vec<Line>,
}

impl Line {
    fn value(&self) -> &Value {
        &self.operations[self.operations.len() - 1].value
    }
}

/// The lines of a text. They end at a line break, or at a semicolon that is in no brackets.
fn lines(text: TextSlice) -> Vec<TextSlice> {
    let mut depth = 0;
    let ends = text.text.char_indices().filter(|&(_, c)| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth <= 0 && "\n;".contains(c)
    });
    let bounds = [0].into_iter().chain(ends.map(|(end, _)| end + 1)).chain([text.text.len()]);
    let lines =
        bounds.tuple_windows().map(|(start, end)| text.slice(start..end).trimmed_of(|c| c == ';' || c.is_whitespace()));
    lines.filter(|line| !line.text.is_empty() && !line.text.starts_with('#')).collect()
}

impl Notebook {
    pub fn read(alphabet: &Alphabet, text: TextSlice) -> Result<Notebook, ParseError> {
        let (typed, mut notebook) = (lines(text), Notebook::default());
        if let Some(extra) = typed.get(MOST_LINES) {
            return Err(extra.error(format!("this is past the limit of {MOST_LINES} lines")));
        }
        for line in typed {
            let known = |name: &str| notebook.named(name).cloned();
            let calculator = Calculator { alphabet, root: None, known: &known };
            let (name, expression) = match line.split_once('=') {
                Some((name, expression)) => (Some(calculator.new_name(name.trimmed())?), expression),
                None => (None, line),
            };
            if expression.text.contains("sqrt") && !expression.text.contains('.') {
                return Err(expression
                    .trimmed()
                    .error("for a square root in the field write roots(x^2 - c), and for a real one write sqrt(2.0)"));
            }
            let operations = calculator.operations(expression)?;
            notebook.lines.push(Line { typed: line.text.into(), name, operations });
        }
        Ok(notebook)
    }

    pub fn named(&self, name: &str) -> Option<&Value> {
        self.lines.iter().rfind(|line| line.name.as_deref() == Some(name)).map(Line::value)
    }

    pub fn tell(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        let places =
            self.lines.iter().enumerate().flat_map(|(i, line)| (0..line.operations.len()).map(move |j| (i, j)));
        let places: Arc<[(usize, usize)]> = places.collect();
        let Some(last) = self.lines.last() else {
            return out.method(&METHOD).show(Stage::Start, empty_page);
        };
        out.method(&METHOD).show(Stage::Start, || {
            let why = "Each operation of each line is a step. Step into one to see how it is worked out.";
            Scene::new("The notebook")
                .pane(self.page(self.lines.len() - 1, 0))
                .why(why)
                .reason(move || argument(why, None, 0.into()))
        })?;
        let count = places.len();
        let narration = Narration::with_context(Stage::Operations, self, move |this, now| {
            this.step(now.index + 1, places[now.index])
        });
        out.narrate(0..count, narration)?;
        out.answer(Quantity::LastValue, last.value().clone());
        Ok(())
    }

    /// The lines so far, and the values of those that are finished.
    fn page(self: &Arc<Self>, current: usize, finished: usize) -> Pane {
        let columns = columns![("", ""), ("line", " ".repeat(32)), ("value", " ".repeat(24))];
        let table = Table::tableau_with(&columns, current + 1, self, move |this, i| {
            let last_operation: usize = this.lines[..=i].iter().map(|line| line.operations.len()).sum();
            let value = RESULT.sub(last_operation).cell(this.lines[i].value().clone());
            let typed = Cell::text(Text::quoted(&this.lines[i].typed));
            vec![Cell::default(), typed, if i < finished { value } else { Cell::pending() }]
        });
        table.titled("Notebook")
    }

    fn step(self: &Arc<Self>, number: usize, (line, place): (usize, usize)) -> Step {
        let operations = &self.lines[line].operations;
        let Operation { title, why, operands, working, inside, value } = operations[place].clone();
        let fact = RESULT.sub(number).fact(value.clone());
        let fact = working.clone().map_or(fact.clone(), |working| fact.by(working));
        let matrix_pane = |value: &Value, name: Name, title: &'static str| match value {
            Value::Matrix(a, matrix) if matrix.height() > 0 => Some(Table::matrix(name, a, matrix).titled(title)),
            _ => None,
        };
        let given = operands.iter().zip([(Name::of("A"), "Given"), (Name::of("B"), "And")]);
        let given = given.filter_map(|(operand, (name, title))| matrix_pane(operand, name, title));
        let scene = Scene::new(text!("Line {}: {title}", line + 1))
            .pane(self.page(line, line + usize::from(place + 1 == operations.len())))
            .panes_across(given.chain(matrix_pane(&value, fact.name, "Result")))
            .fact(fact)
            .why(why);
        Step { child: inside, ..scene.reason(move || argument(why, working.clone(), value.clone())) }
    }
}

fn argument(why: &'static str, working: Option<Expr>, value: Value) -> Argument {
    Argument::new("Why this is the value").line(
        "It follows from the definition of the operation",
        working.map(|working| comes_to(working, value)),
        why,
    )
}

fn empty_page() -> Scene {
    let examples = [
        ("an element", "a^3 + a^4"),
        ("a polynomial, with a name", "g = (x + 1)(x^3 + x + 1)"),
        ("a matrix", "M = [1 1 0; 0 1 1]"),
        ("a function", "kernel(M)"),
    ];
    let rows = examples.map(|(what, typed)| Cell::text(Text::quoted(typed)).tone(Tone::Plain).labelled(what));
    Scene::new("A notebook")
        .pane(Table::list(rows.into()).titled("What a line can be"))
        .why(text!("Press f to add a line. The functions are {}.", function_names().join(", ")))
}

impl Calculator<'_> {
    /// The operations that work out an expression, over the field or else over the real numbers.
    fn operations(&self, text: TextSlice) -> Result<Vec<Operation>, ParseError> {
        match (self.in_field(text), real::expression(text, &|name| (self.known)(name)?.real())) {
            (_, (Ok(real), true)) => Ok(vec![Operation::given(Value::Real(real))]),
            (Ok(operations), _) => Ok(operations),
            (_, (Err(mistake), true)) | (Err(mistake), _) => Err(mistake),
        }
    }

    pub fn value(&self, text: TextSlice) -> Result<Value, ParseError> {
        self.operations(text).map(|mut operations| operations.remove(operations.len() - 1).value)
    }
}

impl Operation {
    fn given(value: Value) -> Operation {
        let why = "This value needs no working.";
        Operation { title: "a value", why, operands: Vec::new(), working: None, inside: None, value }
    }
}
