//! The panes that are pictures. They say what is connected to what, and leave the drawing to others.

use crate::text::Math;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::{Cell, Tone};

pub type Lookup<I, T> = Arc<dyn Fn(I) -> T + Send + Sync>;

/// A line from one state to another.
#[derive(Clone, Debug)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub tone: Tone,
    pub label: String,
}

/// A trellis. Times run from 0 to `steps`, and step t lies between times t and t + 1.
#[derive(Clone)]
pub struct TrellisDiagram {
    pub states: usize,
    pub steps: usize,
    pub state_name: Lookup<u32, String>,
    /// The current time and state.
    pub focus: (usize, u32),
    /// For each time in a range, the node of each state that has been reached.
    pub columns: Lookup<RangeInclusive<usize>, Vec<Vec<Option<Node>>>>,
    /// The lines that stand out at a step.
    pub strands: Lookup<usize, Vec<Edge>>,
    /// Labelled rows with a cell for each step: the first stands above the trellis, and the rest below.
    pub rows: Vec<(&'static str, Lookup<usize, Cell>)>,
    /// A text as wide as any in those rows.
    pub sample: String,
    /// The node through which all the survivors pass.
    pub merge: Option<(usize, u32)>,
    /// Whether the steps after the current one matter more than those before.
    pub looks_ahead: bool,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub cell: Cell,
    /// The state that its survivor comes from.
    pub from: Option<u32>,
    /// Its metric, for the overview.
    pub cost: u64,
}

/// Shift registers, one above another.
#[derive(Clone)]
pub struct Circuit {
    pub registers: Vec<Register>,
}

/// A row of cells whose contents move to the right.
#[derive(Clone)]
pub struct Register {
    pub length: usize,
    pub cell: Lookup<usize, Cell>,
    /// A text as wide as any cell or tap.
    pub sample: Math,
    pub input: Cell,
    pub wiring: Wiring,
    /// Cells to bracket, and what to call them.
    pub window: Option<(Range<usize>, &'static str)>,
}

#[derive(Clone)]
pub enum Wiring {
    /// What leaves the last cell is fed back to an adder before each cell that has a tap.
    Dividing {
        /// The multiplier before each cell: none for no tap, and empty for 1.
        tap: Lookup<usize, Option<Math>>,
        /// None while the gate is open.
        feedback: Option<Cell>,
        /// Whether the input joins at the far end, which multiplies it by x to the register's length.
        premultiplied: bool,
    },
    /// Lines that add up taps. Tap 0 is the input, and tap i is the output of cell i − 1.
    Tapped(Vec<TapLine>),
    /// The same, with the sum of some cells added to the input before tap 0.
    Recursive {
        feedback: TapLine,
        /// The line that is wired straight to the input.
        copy: Option<usize>,
        lines: Vec<TapLine>,
    },
}

#[derive(Clone)]
pub struct TapLine {
    pub tap: Lookup<usize, Option<Math>>,
    pub label: String,
    pub sum: Cell,
}

/// A state diagram with a few states.
#[derive(Clone)]
pub struct Graph {
    pub nodes: Vec<Cell>,
    pub edges: Vec<Edge>,
}

/// A square of dark and light modules.
#[derive(Clone)]
pub struct Grid {
    pub size: usize,
    /// By row and column.
    pub module: Lookup<(usize, usize), Module>,
    pub focus: (usize, usize),
}

#[derive(Clone, Debug)]
pub struct Module {
    /// None, if it is erased.
    pub dark: Option<bool>,
    /// The value that it is a bit of, with the tone in which to light it.
    pub cell: Cell,
}
