//! The pane that says what a step worked out, and why.

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::draw::painter::{Painter, width, wrap};
use crate::draw::theme::Theme;
use crate::scene::{Fact, Tone};
use crate::text::{Math, Text};

/// A line of pieces in their styles, ready to show.
pub type StyledLine = Vec<(String, Style)>;

/// The most terms of a value that are tried, from the fullest working to the briefest.
const DETAILS: [usize; 6] = [48, 16, 8, 4, 3, 2];

/// What the pane holds.
#[derive(Default)]
pub struct Explanation {
    pub title: Text,
    pub tone: Tone,
    pub facts: Vec<Fact>,
    /// Paragraphs that are ready to show.
    pub prose: Vec<(String, Style)>,
}

pub fn paragraph(text: &str, style: Style, room: usize) -> Vec<StyledLine> {
    wrap(text, room, "").into_iter().map(|line| vec![(line, style)]).collect()
}

/// A fact with its value picked out. If it is too long for one line, it breaks before an equals sign.
pub fn fact_lines(fact: &Fact, most: usize, with_numbers: bool, room: usize, theme: Theme) -> Vec<StyledLine> {
    let mut sides: Vec<String> = fact.sides(most).iter().map(|side| theme.printer().math(side)).collect();
    if !with_numbers && sides.len() == 3 {
        sides.remove(1);
    }
    let (count, plain) = (sides.len(), Style::new());
    let value = if fact.tone > Tone::Plain { theme.tone(fact.tone).bold() } else { theme.accent() };
    let sides = sides
        .into_iter()
        .enumerate()
        .map(|(i, side)| (if i == 0 { " " } else { " = " }, side, if i + 1 == count { value } else { plain }));
    let note = (!fact.note.is_empty()).then(|| {
        ("  ", theme.print(&fact.note), theme.tone(if fact.tone > Tone::Plain { fact.tone } else { Tone::Faint }))
    });
    let mut lines: Vec<StyledLine> = vec![vec![(theme.print(&fact.lead()), plain)]];
    for (i, (joint, text, style)) in sides.chain(note).enumerate() {
        let used = |lines: &[StyledLine]| {
            lines.last().into_iter().flatten().map(|(text, _)| width(text)).sum::<usize>() + joint.len()
        };
        if i > 0 && used(&lines) + width(&text) > room {
            lines.push(vec![("  ".into(), plain)]);
        }
        let mut parts = wrap(&text, room.saturating_sub(used(&lines)), "").into_iter();
        if let Some(line) = lines.last_mut() {
            line.extend([(joint.into(), plain), (parts.next().unwrap_or_default(), style)]);
        }
        lines.extend(parts.map(|part| vec![("     ".into(), plain), (part, style)]));
    }
    lines
}

impl Explanation {
    fn lines_at(
        &self,
        most: usize,
        with_numbers: bool,
        room: usize,
        theme: Theme,
    ) -> (Vec<StyledLine>, Vec<StyledLine>) {
        let facts =
            self.facts.iter().take(64).flat_map(|fact| fact_lines(fact, most, with_numbers, room, theme)).collect();
        (facts, self.prose.iter().flat_map(|(text, style)| paragraph(text, *style, room)).collect())
    }

    /// The fullest form that fits, and whether anything was left out.
    pub fn fitted(&self, room: usize, height: usize, theme: Theme) -> (Vec<StyledLine>, bool) {
        let forms = DETAILS.into_iter().map(|most| (most, true)).chain([4, 2].map(|most| (most, false)));
        let mut last = Default::default();
        for (most, with_numbers) in forms {
            last = self.lines_at(most, with_numbers, room, theme);
            if last.0.len() + last.1.len() <= height {
                let gap = (last.0.len() + last.1.len() < height && !last.0.is_empty()).then(StyledLine::new);
                let mut sides = self.facts.iter().take(64).flat_map(|fact| fact.sides(most));
                let is_cut = !with_numbers || sides.any(|side| side.nodes().contains(&&Math::Sign('…')));
                return (last.0.into_iter().chain(gap).chain(last.1).collect(), is_cut);
            }
        }
        last.0.truncate(height.saturating_sub(last.1.len()).max(height / 2));
        ([last.0, last.1].concat(), true)
    }

    /// The lines that the briefest form with its numbers takes.
    pub fn min_height(&self, room: usize, theme: Theme) -> usize {
        let (facts, prose) = self.lines_at(2, true, room, theme);
        facts.len() + prose.len()
    }

    pub fn draw(&self, p: &mut Painter, area: Rect) {
        p.framed(area, self.title.clone(), p.theme.tone(self.tone).bold(), |p| {
            let (lines, is_cut) = self.fitted(p.width(), p.height(), p.theme);
            draw_lines(p, 0, &lines);
            if is_cut { "w whole working".into() } else { String::new() }
        });
    }
}

pub fn draw_lines(p: &mut Painter, top: usize, lines: &[StyledLine]) {
    for (y, line) in (top..p.height()).zip(lines) {
        let mut x = 0;
        for (text, style) in line {
            x = p.put(x, y, text, *style);
        }
    }
}
