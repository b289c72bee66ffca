//! The picture on a lesson's page: only those panes and rows of the step that the lesson has introduced.

use itertools::Itertools;

use super::beat::Setting;
use super::file::BeatFile;
use crate::algebra::Log;
use crate::notation::{Alphabet, Notation};
use crate::scene::{Cell, Content, Pane, Scene, Shape, Strip, Table, Tone};
use crate::text::Text;

/// The name by which a lesson asks for the table of the field's elements.
const FIELD: &str = "field";
const LONGEST_SYMBOL: usize = 7;

#[derive(Clone, Default)]
pub struct Picture {
    /// A table that the lesson writes out itself.
    table: Option<Pane>,
    wanted: Vec<WantedPane>,
    /// Whether it may show errors that the decoder has not found yet.
    pub shows_truth: bool,
}

/// `TITLE: LABEL, LABEL => NEW TITLE`, in which only the title is needed.
#[derive(Clone)]
struct WantedPane {
    title: String,
    /// The rows or the columns to keep. If there are none, all are kept.
    labels: Vec<String>,
    new_title: Option<Text>,
}

impl Picture {
    /// A beat that says nothing about its picture keeps that of the one before.
    pub(super) fn read(file: &BeatFile, before: Option<&Picture>, setting: &Setting) -> Result<Picture, String> {
        if file.show.is_none() && file.table.is_none() {
            return Ok(Picture { shows_truth: file.truth, ..before.cloned().unwrap_or_default() });
        }
        let table = file.table.as_ref().map(|text| written_table(text, setting)).transpose()?;
        let wanted = file.show.iter().flatten().map(|text| WantedPane::read(text, setting)).try_collect()?;
        Ok(Picture { table, wanted, shows_truth: file.truth })
    }

    pub fn has_own_table(&self) -> bool {
        self.table.is_some()
    }

    /// The page's panes, from those of a step, and a complaint about each that the step lacks.
    pub fn of(&self, step: &Scene, alphabet: &Alphabet) -> (Scene, Vec<String>) {
        let (panes, missing): (Vec<Pane>, _) =
            self.wanted.iter().map(|wanted| wanted.find(step, alphabet)).partition_result();
        let panes = self.table.clone().into_iter().chain(panes).collect_vec();
        let aside = panes.iter().position(Pane::is_upright).filter(|_| panes.len() > 1);
        let place = |scene: Scene, (i, pane): (usize, Pane)| {
            if Some(i) == aside { scene.aside(pane) } else { scene.pane(pane) }
        };
        (panes.into_iter().enumerate().fold(Scene::default(), place), missing)
    }
}

impl WantedPane {
    fn read(text: &str, setting: &Setting) -> Result<WantedPane, String> {
        let (text, new_title) = text.split_once("=>").map_or((text, None), |(text, title)| (text, Some(title)));
        let (title, labels) = text.split_once(':').unwrap_or((text, ""));
        Ok(WantedPane {
            title: title.trim().to_lowercase(),
            labels: labels.split_terminator(',').map(|label| label.trim().into()).collect(),
            new_title: new_title.map(|title| setting.words(title)).transpose()?,
        })
    }

    fn find(&self, step: &Scene, alphabet: &Alphabet) -> Result<Pane, String> {
        let own = step.panes().find(|pane| pane.heading().plain().to_lowercase().starts_with(&self.title)).cloned();
        let pane = own.or_else(|| (self.title == FIELD).then(|| field_table(alphabet))).ok_or_else(|| {
            let titles = step.panes().map(|pane| format!("`{}`", pane.title.plain())).join(", ");
            format!("show: the step has no pane `{}`, only {titles}", self.title)
        })?;
        let table = pane.table().filter(|_| !self.labels.is_empty()).map(|table| self.narrowed(table)).transpose()?;
        let pane = pane.with_table(|whole| table.unwrap_or(whole)).required();
        Ok(match &self.new_title {
            Some(title) => pane.body.titled(title.clone()),
            None => pane,
        })
    }

    /// The labels name the columns of a tableau, and the rows of any other table.
    fn narrowed(&self, table: &Table) -> Result<Table, String> {
        let by_columns = table.shape == Shape::Tableau && table.has_headings();
        let label = |place: usize| match if by_columns { table.cell(0, place) } else { table.cell(place, 0) }.content {
            Content::Text(text) => text.plain(),
            _ => String::new(),
        };
        let all = (1..if by_columns { table.columns } else { table.rows }).map(label).collect_vec();
        let place = |wanted: &String| {
            let found = all.iter().position(|own| own == wanted).or(all.iter().position(|own| own.starts_with(wanted)));
            found.map(|place| place + 1).ok_or_else(|| format!("show: `{wanted}` is not one of {}", all.join(", ")))
        };
        let places = self.labels.iter().map(place).try_collect()?;
        Ok(if by_columns { table.with_columns(places) } else { table.with_rows(places) })
    }
}

/// A line for each row, with `|` between its cells. The first cell is the row's label, and a first row with no label
/// holds the headings. A line above them all with no `|` is the title.
fn written_table(text: &str, setting: &Setting) -> Result<Pane, String> {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).peekable();
    let title = setting.words(lines.next_if(|line| !line.contains('|')).unwrap_or_default())?;
    let cell = |written: &str| {
        let marks = [('!', Tone::Bad), ('=', Tone::Good), ('>', Tone::Active), ('~', Tone::Faint)];
        let marked = marks.into_iter().find_map(|(mark, tone)| Some((written.strip_prefix(mark)?, tone)));
        let marked = marked.filter(|(words, _)| !words.is_empty());
        let (words, tone) = marked.unwrap_or((written, if written == "*" { Tone::Erased } else { Tone::Plain }));
        setting.words(words).map(|text| (text, tone))
    };
    let row = |line: &str| line.split('|').map(str::trim).map(cell).collect::<Result<Vec<_>, _>>();
    let mut rows: Vec<Vec<(Text, Tone)>> = lines.map(row).try_collect()?;
    let headings = if rows.first().is_some_and(|row| row[0].0.is_empty()) { rows.remove(0) } else { Vec::new() };
    let width = rows.iter().map(|row| row.len() - 1).max().filter(|&width| width > 0);
    let size = (rows.len(), width.ok_or("table: expected rows such as `sent | 1 | 0`")?);
    let longest = |texts: Vec<&Text>| texts.into_iter().max_by_key(|text| text.plain().chars().count()).cloned();
    let entries = rows.iter().chain([&headings]).flat_map(|row| row.iter().skip(1).map(|cell| &cell.0));
    let sample = longest(entries.collect()).unwrap_or_default();
    let labels = rows.iter().map(|row| row[0].0.clone()).collect_vec();
    let widest_label = longest(labels.iter().collect()).unwrap_or_default();
    let heading = move |column: usize| headings.get(column + 1).map(|cell| cell.0.clone()).unwrap_or_default();
    let entry = move |row: usize, column: usize| match rows[row].get(column + 1) {
        Some((text, tone)) if !text.is_empty() => Cell::text(text.clone()).tone(*tone),
        _ => Cell::default(),
    };
    // Symbols look best in equal columns, and phrases need all the room that there is.
    let has_phrases = sample.plain().chars().count() > LONGEST_SYMBOL;
    let table = Table::grid(size, sample, heading, move |row| labels[row].clone(), entry);
    Ok(if has_phrases { table.with_own_widths() } else { table.with_labels_like(widest_label) }.titled(title))
}

/// Each power of α, under its logarithm and in each notation.
pub fn field_table(a: &Alphabet) -> Pane {
    let mut strip = Strip::new("log", 0, a.field.size() as usize - 1);
    for notation in [Notation::Power, Notation::Polynomial, Notation::Integer] {
        if notation != Notation::Polynomial || a.field.degree() > 1 {
            let a = a.in_notation(notation);
            strip = strip.row(notation.name(), a.widest(), move |i| a.of(a.field.exp(Log(i as u32))).into());
        }
    }
    strip.titled(a.definition())
}
