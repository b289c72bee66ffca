//! The one table of keys. It drives dispatch, the key bar and the help, so they cannot disagree.

use super::input::{Direction, KeyCode, KeyPress};
pub use super::state::panels::Panel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Stepping,
    Cursor,
    Editing,
    Practice,
    /// A page of a lesson that asks nothing.
    Reading,
    /// A lesson waits for an answer.
    Predicting,
    LessonEnd,
    /// A line of text has the keyboard: a command, the calculator, a symbol or a search.
    Typing,
    Form,
    /// The form asks which of several things a key means.
    Choosing,
    Home,
    /// A page of text lies over the screen.
    Dialog,
    Confirm,
    Chart,
    /// The frames of a capture.
    Frames,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// What an arrow does depends on the mode.
    Go(Direction),
    NextStage,
    PreviousStage,
    First,
    Last,
    Play,
    Faster,
    Slower,
    Into,
    /// Opens the argument for this step.
    Reason,
    Truth,
    /// Shows one pane on the whole screen, or all of them again.
    Zoom,
    /// Opens the glossary for this step.
    Define,
    NextBeat,
    PreviousBeat,
    /// From a lesson's page to the stepper, or back.
    Explore,
    /// Makes the selected lesson the reader's goal.
    ShortWay,
    Out,
    /// To the next pane, the next hint or the next completion.
    Tab,
    BackTab,
    Accept,
    Back,
    /// Jumps to the source whose number was pressed.
    Follow,
    Edit,
    Form,
    NewProblem,
    /// Removes one of the reader's own problems from the home screen.
    Forget,
    Undo,
    Redo,
    Erase,
    Flip,
    /// Damages a square of modules, or a run of symbols.
    Blot {
        erased: bool,
    },
    Restore,
    AddError,
    RemoveError,
    NextAlgorithm,
    Compare,
    NextNotation,
    Calculator,
    /// Opens a panel, or closes it.
    Toggle(Panel),
    /// Turns motion off, or on again.
    Motion,
    Working,
    Practise,
    ApplyHint,
    Copy,
    Save,
    Prompt,
    Search,
    Help,
    Quit,
    Suspend,
}

pub struct Binding {
    pub modes: &'static [Mode],
    /// Key names, as [`parse`] reads them.
    pub keys: &'static str,
    pub command: Command,
    /// The keys and the label that the key bar shows. On a narrow screen, the last bindings are dropped first.
    pub bar: Option<(&'static str, &'static str)>,
    pub help: &'static str,
}

const fn bind(modes: &'static [Mode], keys: &'static str, command: Command, help: &'static str) -> Binding {
    Binding { modes, keys, command, bar: None, help }
}

impl Binding {
    const fn bar(self, keys: &'static str, word: &'static str) -> Binding {
        Binding { bar: Some((keys, word)), ..self }
    }
}

use Command::*;
use Direction::{Down, Left, Right, Up};

const STEP: &[Mode] = &[Mode::Stepping];
const CURSOR: &[Mode] = &[Mode::Cursor];
const STEP_OR_CURSOR: &[Mode] = &[Mode::Stepping, Mode::Cursor];
const EDIT: &[Mode] = &[Mode::Editing];
const PRACTICE: &[Mode] = &[Mode::Practice];
const READ: &[Mode] = &[Mode::Reading];
const PREDICT: &[Mode] = &[Mode::Predicting];
const END: &[Mode] = &[Mode::LessonEnd];
const TYPING: &[Mode] = &[Mode::Typing];
const FORM: &[Mode] = &[Mode::Form];
const CHOOSING: &[Mode] = &[Mode::Choosing];
const HOME: &[Mode] = &[Mode::Home];
const DIALOG: &[Mode] = &[Mode::Dialog];
const CONFIRM: &[Mode] = &[Mode::Confirm];
const CHART: &[Mode] = &[Mode::Chart];
const FRAMES: &[Mode] = &[Mode::Frames];
const WITHOUT_TEXT_INPUT: &[Mode] =
    &[Mode::Stepping, Mode::Cursor, Mode::Editing, Mode::Home, Mode::Reading, Mode::LessonEnd];
const ALL: &[Mode] = &[
    Mode::Stepping,
    Mode::Cursor,
    Mode::Editing,
    Mode::Practice,
    Mode::Reading,
    Mode::Predicting,
    Mode::LessonEnd,
    Mode::Typing,
    Mode::Form,
    Mode::Choosing,
    Mode::Home,
    Mode::Dialog,
    Mode::Confirm,
    Mode::Chart,
    Mode::Frames,
];

#[rustfmt::skip]
pub static BINDINGS: &[Binding] = &[
    bind(STEP_OR_CURSOR, "x", Explore, "in a lesson, go back to the page").bar("x", "back to the page"),
    bind(STEP, "Enter", NextBeat, "in a lesson, go on").bar("Enter", "go on"),
    bind(STEP_OR_CURSOR, "Backspace", PreviousBeat, "in a lesson, come back to it, or go back a beat"),
    bind(STEP, "Right l Space", Go(Right), "step on").bar("←→", "step"),
    bind(STEP, "Left h", Go(Left), "step back"),
    bind(STEP, "Down j", Go(Down), "on by a group: a trellis column, or a run of trials"),
    bind(STEP, "Up k", Go(Up), "back by a group"),
    bind(STEP, "!", ApplyHint, "apply the hint, after a failed or doubtful decode").bar("!", "apply hint"),
    bind(STEP, "Home g", First, "first step"),
    bind(STEP, "End G", Last, "last step"),

    bind(CURSOR, "Right l", Go(Right), "move the cursor").bar("←↑↓→", "move"),
    bind(CURSOR, "Left h", Go(Left), ""),
    bind(CURSOR, "Down j", Go(Down), ""),
    bind(CURSOR, "Up k", Go(Up), ""),
    bind(CURSOR, "Home", First, "to the start of the row"),
    bind(CURSOR, "End", Last, "to the end of the row"),
    bind(CURSOR, "Enter", Accept, "go to the step that made this value").bar("Enter", "go there"),
    bind(CURSOR, "1 2 3 4 5 6 7 8 9", Follow, "go to one of the values that it came from").bar("1-9", "source"),
    bind(CURSOR, "Esc", Back, "come back, or put the cursor away").bar("Esc", "back"),
    bind(CURSOR, "Tab", Tab, "next pane").bar("Tab", "pane"),
    bind(CURSOR, "BackTab", BackTab, "previous pane"),

    bind(STEP_OR_CURSOR, "o", Out, "step out").bar("o", "out"),
    bind(STEP_OR_CURSOR, "r", Reason, "the reason: why this works, as an argument to step through").bar("r", "reason"),
    bind(STEP_OR_CURSOR, "i", Into, "step into the working").bar("i", "into"),
    bind(STEP, "Tab", Tab, "put a cursor on a value, to ask where it came from").bar("Tab", "ask"),
    bind(STEP_OR_CURSOR, "e", Edit, "edit the word in place").bar("e", "edit"),
    bind(STEP_OR_CURSOR, "d", Define, "define the terms and symbols of this step").bar("d", "define"),
    bind(STEP, "t", Truth, "show the truth beside the decoder's belief, where what was sent is known").bar("t", "truth"),
    bind(STEP, "] PageDown", NextStage, "next stage").bar("[]", "stage"),
    bind(STEP, "[ PageUp", PreviousStage, "previous stage"),
    bind(STEP, "s", Save, "save the problem to a file").bar("s", "save"),
    bind(STEP, "p", Play, "play or pause").bar("p", "play"),
    bind(STEP_OR_CURSOR, "z", Zoom, "zoom: the main picture, or the cursor's pane, on the whole screen").bar("z", "zoom"),
    bind(STEP, "+ =", Faster, "play faster"),
    bind(STEP, "-", Slower, "play slower"),
    bind(STEP, "a", NextAlgorithm, "next algorithm").bar("a", "algorithm"),
    bind(STEP, "c", Compare, "compare two algorithms side by side").bar("c", "compare"),
    bind(STEP_OR_CURSOR, "n", NextNotation, "next notation for elements").bar("n", "notation"),
    bind(STEP_OR_CURSOR, "f", Calculator, "the field table and calculator").bar("f", "field"),
    bind(STEP_OR_CURSOR, "m", Toggle(Panel::Method), "open or close the method").bar("m", "method"),
    bind(STEP_OR_CURSOR, "L", Toggle(Panel::Log), "open or close the log of earlier workings").bar("L", "log"),
    bind(STEP_OR_CURSOR, "F", Toggle(Panel::Field), "open or close the field table"),
    bind(STEP_OR_CURSOR, "M", Motion, "turn motion off, or on again"),
    bind(STEP_OR_CURSOR, "w", Working, "the whole working, with nothing cut short"),
    bind(STEP_OR_CURSOR, "y", Copy, "copy the value").bar("y", "copy"),
    bind(STEP_OR_CURSOR, "E", Form, "edit the whole problem"),
    bind(STEP, "P", Practise, "practise this problem"),
    bind(STEP_OR_CURSOR, ":", Prompt, "a command: a step number, until, set, compare, save, export, help").bar(":", "command"),
    bind(STEP, "Esc", Back, "step out, stop comparing, or go home"),

    bind(EDIT, "Right l", Go(Right), "next symbol").bar("←→", "move"),
    bind(EDIT, "Left h", Go(Left), "previous symbol"),
    bind(EDIT, "Down j", Go(Down), "watch the next stage; in a QR code, the next row"),
    bind(EDIT, "Up k", Go(Up), "watch the previous stage; or the previous row"),
    bind(EDIT, "Home", First, "first symbol"),
    bind(EDIT, "End", Last, "last symbol"),
    bind(EDIT, "Esc e", Back, "stop editing").bar("Esc", "done"),
    bind(EDIT, "+ =", AddError, "add a random error").bar("+ -", "errors"),
    bind(EDIT, "-", RemoveError, "remove an error"),
    bind(EDIT, "#", Blot { erased: false }, "scratch a blot: a square of a QR code, or a run of symbols").bar("#", "scratch"),
    bind(EDIT, "@", Blot { erased: true }, "mark such a blot as erased").bar("@", "erase blot"),
    bind(EDIT, "Enter", Accept, "retype the symbol; or just start typing it").bar("Enter", "retype"),
    bind(EDIT, "* x", Erase, "erase the symbol").bar("*", "erase"),
    bind(EDIT, "Space", Flip, "flip the symbol").bar("Space", "flip"),
    bind(EDIT, "Backspace Delete", Restore, "put the symbol right"),
    bind(&[Mode::Stepping, Mode::Editing], "u", Undo, "undo").bar("u", "undo"),
    bind(&[Mode::Stepping, Mode::Editing], "U", Redo, "redo"),

    bind(PRACTICE, "Enter", Accept, "give the answer, or go on").bar("Enter", "answer"),
    bind(PRACTICE, "Tab", Tab, "a hint: the rule, the numbers, the answer").bar("Tab", "hint"),
    bind(PRACTICE, "PageDown Ctrl-n", NextStage, "skip this stage").bar("PgDn", "skip stage"),
    bind(PRACTICE, "Ctrl-f F2", Calculator, "the field table and calculator").bar("^F", "calculator"),
    bind(PRACTICE, "Esc", Back, "stop practising").bar("Esc", "stop"),

    bind(READ, "Enter Right Space PageDown", NextBeat, "go on").bar("Enter", "go on"),
    bind(READ, "Left Backspace PageUp", PreviousBeat, "go back a page").bar("←", "back"),
    bind(READ, "e", Edit, "edit the word, in the stepper").bar("e", "edit the word"),
    bind(&[Mode::Reading, Mode::LessonEnd], "m", Toggle(Panel::Method), "the lesson's method").bar("m", "method"),
    bind(READ, "x", Explore, "explore this step in the full stepper").bar("x", "explore"),
    bind(READ, "d", Define, "define the terms of this page").bar("d", "define"),
    bind(READ, "f", Calculator, "the field table and calculator").bar("f", "calculator"),
    bind(READ, "E", Form, "edit the whole problem, in the stepper"),
    bind(READ, ":", Prompt, "a command, in the stepper"),
    bind(&[Mode::Reading, Mode::Predicting], "Down", Go(Down), "the next choice, or more of the text").bar("↑↓", "choose"),
    bind(&[Mode::Reading, Mode::Predicting], "Up", Go(Up), "the previous choice, or back up the text"),

    bind(PREDICT, "Enter", Accept, "give the answer").bar("Enter", "answer"),
    bind(PREDICT, "Ctrl-r F3", Toggle(Panel::Method), "the lesson's method").bar("^R", "method"),
    bind(PREDICT, "Tab", Tab, "a hint: the rule, the numbers, the answer").bar("Tab", "hint"),
    bind(PREDICT, "Ctrl-f F2", Calculator, "the field table and calculator").bar("^F", "calculator"),
    bind(&[Mode::Predicting, Mode::Practice], "Ctrl-g F1", Define, "define the terms and symbols of this step").bar("^G", "define"),
    bind(PREDICT, "Left", Go(Left), "go back a page, if nothing is typed").bar("←", "back"),
    bind(PREDICT, "PageUp", PreviousBeat, "go back a page"),
    bind(END, "Enter", Accept, "practise, and after that go on").bar("Enter", "go on"),
    bind(END, "n", NextBeat, "the next lesson").bar("n", "next lesson"),
    bind(END, "P", Practise, "practise on a fresh problem").bar("P", "practise"),
    bind(END, "Left Backspace PageUp", PreviousBeat, "go back a page"),
    bind(&[Mode::Reading, Mode::Predicting, Mode::LessonEnd], "Esc", Back, "the list of lessons; your place is kept").bar("Esc", "lessons"),

    bind(TYPING, "Enter", Accept, "").bar("Enter", "go"),
    bind(TYPING, "Tab", Tab, "").bar("Tab", "complete"),
    bind(TYPING, "Up", Go(Up), "").bar("↑↓", "history"),
    bind(TYPING, "Down", Go(Down), ""),
    bind(TYPING, "PageDown", NextStage, "").bar("PgDn", "more of the table"),
    bind(TYPING, "PageUp", PreviousStage, ""),
    bind(TYPING, "Esc", Back, "").bar("Esc", "close"),

    bind(FORM, "Down", Go(Down), "").bar("↑↓", "field"),
    bind(FORM, "Up BackTab", Go(Up), ""),
    bind(FORM, "Tab", Tab, "").bar("Tab", "next choice"),
    bind(FORM, "Enter", Accept, "").bar("Enter", "open"),
    bind(FORM, "Esc", Back, "").bar("Esc", "cancel"),

    bind(CHOOSING, "Down j Tab", Go(Down), "").bar("↑↓", "choose"),
    bind(CHOOSING, "Up k BackTab", Go(Up), ""),
    bind(CHOOSING, "Enter", Accept, "").bar("Enter", "take it"),
    bind(CHOOSING, "Esc", Back, "").bar("Esc", "edit the keys"),
    bind(CHOOSING, "q", Quit, "").bar("q", "quit"),

    bind(HOME, "Enter Right l Space", Accept, "open it").bar("Enter", "open"),
    bind(HOME, "Down j", Go(Down), "next item").bar("↑↓", "choose"),
    bind(HOME, "Up k", Go(Up), "previous item"),
    bind(HOME, "] PageDown Tab", NextStage, "next topic"),
    bind(HOME, "[ PageUp BackTab", PreviousStage, "previous topic"),
    bind(HOME, "Home g", First, ""),
    bind(HOME, "End G", Last, ""),
    bind(HOME, "t", ShortWay, "take the short way to this lesson").bar("t", "short way there"),
    bind(HOME, "/", Search, "search the examples, the lessons and the glossary").bar("/", "search"),
    bind(HOME, "n E", NewProblem, "a problem of your own").bar("n", "new problem"),
    bind(HOME, "Delete", Forget, "remove a problem of your own from the list"),
    bind(HOME, "P", Practise, "practise on fresh problems").bar("P", "practise"),
    bind(HOME, "Esc", Back, "clear the search, or go back").bar("Esc", "back"),
    bind(HOME, "Left h", Out, "back to the first page"),

    bind(DIALOG, "Down j", Go(Down), "").bar("↑↓", "scroll"),
    bind(DIALOG, "Up k", Go(Up), ""),
    bind(DIALOG, "PageDown Space", NextStage, ""),
    bind(DIALOG, "PageUp", PreviousStage, ""),
    bind(DIALOG, "Esc Enter q ? m w d L", Back, "").bar("Esc", "close"),
    bind(CONFIRM, "y Y", Accept, "").bar("y", "replace it"),
    bind(CONFIRM, "n N Esc Enter q", Back, "").bar("n", "keep it"),

    bind(CHART, "Down j Right l", Go(Down), "next point").bar("↑↓", "point"),
    bind(CHART, "Up k Left h", Go(Up), "previous point"),
    bind(CHART, "Enter", Accept, "open one of this point's wrong frames in the stepper").bar("Enter", "open a wrong frame"),
    bind(CHART, "b", Flip, "chart the bit error rate, or the frame error rate").bar("b", "bits or frames"),
    bind(CHART, "q Esc", Quit, "stop, and print what was measured").bar("q", "quit"),

    bind(FRAMES, "Down j", Go(Down), "next row").bar("↑↓", "frame"),
    bind(FRAMES, "Up k", Go(Up), "previous row"),
    bind(FRAMES, "Enter", Accept, "open this frame in the stepper").bar("Enter", "step through it"),
    bind(FRAMES, "n Tab", Tab, "next failed frame or event").bar("n", "next trouble"),
    bind(FRAMES, "N BackTab", BackTab, "previous one").bar("N", "previous"),
    bind(FRAMES, "Right l", Go(Right), "along the strip").bar("←→", "in time"),
    bind(FRAMES, "Left h", Go(Left), "back along it"),
    bind(FRAMES, "PageDown Space", NextStage, "a page on"),
    bind(FRAMES, "PageUp", PreviousStage, "a page back"),
    bind(FRAMES, "Home g", First, "first row"),
    bind(FRAMES, "End G", Last, "last row"),
    bind(FRAMES, "q Esc", Quit, "stop, and print the totals").bar("q", "quit"),

    bind(&[Mode::Practice, Mode::Predicting], "?", Help, "this help").bar("?", "help"),
    bind(WITHOUT_TEXT_INPUT, "?", Help, "this help").bar("?", "help"),
    bind(WITHOUT_TEXT_INPUT, "q", Quit, "quit").bar("q", "quit"),
    bind(ALL, "Ctrl-c", Quit, ""),
    bind(ALL, "Ctrl-z", Suspend, ""),
];

const NAMED: [(&str, KeyCode); 18] = [
    ("Right", KeyCode::Right),
    ("Left", KeyCode::Left),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
    ("Tab", KeyCode::Tab),
    ("BackTab", KeyCode::BackTab),
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Space", KeyCode::Char(' ')),
    ("F1", KeyCode::F(1)),
    ("F2", KeyCode::F(2)),
    ("F3", KeyCode::F(3)),
];

/// A key by its name: `Right`, `q` or `Ctrl-c`.
pub fn parse(name: &str) -> Option<KeyPress> {
    let (control, name) = name.strip_prefix("Ctrl-").map_or((false, name), |name| (true, name));
    let single = itertools::Itertools::exactly_one(name.chars()).ok().map(KeyCode::Char);
    let code =
        single.or_else(|| NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|named| named.1))?;
    Some(KeyPress { code, control, alt: false })
}

pub fn command(mode: Mode, key: KeyPress) -> Option<Command> {
    let matches = |name: &str| parse(name).is_some_and(|bound| bound.code == key.code && bound.control == key.control);
    BINDINGS
        .iter()
        .find(|binding| binding.modes.contains(&mode) && binding.keys.split(' ').any(matches))
        .map(|binding| binding.command)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn every_key_has_a_name_and_one_meaning_in_each_mode() {
        for mode in ALL {
            let names = BINDINGS
                .iter()
                .filter(|binding| binding.modes.contains(mode))
                .flat_map(|binding| binding.keys.split(' '));
            assert!(names.clone().all(|name| parse(name).is_some()));
            assert_eq!(names.duplicates().collect_vec(), [""; 0], "{mode:?}");
        }
    }
}
