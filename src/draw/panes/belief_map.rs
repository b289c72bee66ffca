//! A row of bars for each iteration, with a bar for each bit or each few. The bars sink as the decoder grows sure.

use super::{Heights, overflow_note};
use crate::draw::painter::Painter;
use crate::scene::{BeliefBar, BeliefMap, Tone};

const LABEL_WIDTH: usize = 9;
const MAX_LINES_PER_ROW: usize = 3;
const BARS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const ASCII_BARS: [&str; 9] = [" ", "_", "_", ".", ".", ":", ":", "|", "|"];

/// It can use any width, so it asks for that of a wide screen.
pub const PREFERRED_WIDTH: usize = 200;

pub fn heights(map: &BeliefMap) -> Heights {
    let preferred = map.final_rows.min(8);
    Heights { min: preferred.min(3), preferred, max: map.final_rows * MAX_LINES_PER_ROW }
}

pub fn draw(p: &mut Painter, map: &BeliefMap) -> String {
    let lines = (p.height() / map.final_rows.max(1)).clamp(1, MAX_LINES_PER_ROW);
    let shown = map.rows.saturating_sub(p.height() / lines)..map.rows;
    let columns = p.width().saturating_sub(LABEL_WIDTH);
    for (i, row) in shown.clone().enumerate() {
        let (bottom, is_current) = ((i + 1) * lines - 1, row + 1 == map.rows);
        let style = if is_current { p.theme.accent() } else { p.theme.faint() };
        p.put_text(0, bottom, (map.label)(row), style);
        for (column, belief) in BeliefBar::spread(&(map.row)(row), columns).enumerate() {
            // Only a wrong bit gets the full height, so that it stands out without colour too.
            let eighths =
                if belief.is_wrong { 8 * lines } else { 1 + usize::from(belief.doubt) * (6 * lines - 1) / 255 };
            let style = if belief.is_wrong { p.theme.tone(Tone::Bad) } else { style };
            for line in 0..lines {
                let part = eighths.saturating_sub(8 * line).min(8);
                let bar = match (p.theme.ascii, belief.is_wrong) {
                    (true, true) => "X",
                    (true, false) => ASCII_BARS[part],
                    (false, _) => BARS[part],
                };
                p.put(LABEL_WIDTH + column, bottom - line, bar, style);
            }
        }
    }
    overflow_note(&shown, map.rows, ["↑", "↓"])
}
