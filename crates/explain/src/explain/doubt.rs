//! The end of a decode whose result is only a guess.

use crate::scene::{Cell, Quantity, Scene, Table, Tone};
use crate::text::Text;
use crate::timeline::{Cancellable, Recorder, Stage};

/// The reason to doubt a frame that [fits like noise](crate::codes::fit::Fit::is_like_noise).
pub const LIKE_NOISE: &str =
    "random noise would fit the code about as well, so the frame may be noise, be too damaged, or use another code";

/// What the last step says of a doubtful result.
pub fn explained(reason: &Text) -> Text {
    text!("The message is only the decoder's best guess, because {reason}.")
}

/// Adds a last step to a decode that ended well, when something outside the decoder speaks against its result.
pub fn overrule(out: &mut Recorder, reason: Text) -> Cancellable<()> {
    let message = out.report.get(Quantity::Message).cloned();
    out.show(Stage::Doubtful, || {
        let mut rows = vec![Cell::text("doubtful").tone(Tone::Bad).labelled("outcome")];
        rows.extend(message.map(|message| Cell::from(message).labelled("best guess")));
        Scene::new("Doubtful").pane(Table::list(rows).titled("Result")).why(explained(&reason)).tone(Tone::Bad)
    })?;
    out.doubt(reason);
    Ok(())
}
