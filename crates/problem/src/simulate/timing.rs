//! The fast decoders on their own, for the benchmark that sets them beside other libraries.

use super::Simulation;
use super::frames::GeneratedFrame;
use crate::codes::Tanner;
use crate::fast::FastPath;
use crate::fast::timing::PreparedFrames;
use crate::fast::viterbi::{I16x16, LANES};
use crate::problem::Keys;

/// Frames that are made once, and can then be decoded any number of times.
pub struct Workload {
    simulation: Simulation,
    frames: PreparedFrames,
}

impl Workload {
    /// The number of frames in a workload.
    pub const FRAMES: usize = 4 * LANES;

    /// Builds a workload from a simulation's keys. The code must have a fast path, and no puncturing or inverted
    /// outputs.
    pub fn new(keys: &[(&str, &str)]) -> Option<Workload> {
        let simulation = Simulation::new(&Keys::from_pairs(keys.iter().copied()).ok()?).ok()?;
        let curve = simulation.curves.first().filter(|curve| curve.pipeline.fast.is_some())?;
        let frames = curve.frames(curve.at[0]);
        let generated: Vec<GeneratedFrame> =
            (0..Workload::FRAMES as u64).map(|number| frames.generate(number)).collect();
        let bytes =
            |frame: &GeneratedFrame| frame.received.symbols().iter().map(|symbol| symbol.value() as u8).collect();
        let side_by_side = |frames: &[GeneratedFrame]| {
            (0..curve.pipeline.scheme.n)
                .map(|i| I16x16(std::array::from_fn(|lane| frames[lane].values[i] as i16)))
                .collect()
        };
        let words = generated.iter().map(bytes).collect();
        let evidence = generated.chunks(LANES).map(side_by_side).collect();
        let ratios = generated.iter().filter_map(|frame| Some(frame.received.ratios()?.to_vec())).collect();
        let samples = generated.into_iter().map(|frame| frame.values).collect();
        let frames = PreparedFrames { words, evidence, ratios, samples, unit_ratio: frames.channel.ratio(1) };
        Some(Workload { simulation, frames })
    }

    /// Each frame's log-likelihood ratios, if they are soft, so that another decoder can have the same ones.
    pub fn ratios(&self) -> &[Vec<f64>] {
        &self.frames.ratios
    }

    /// The Tanner graph, if the decoder is belief propagation.
    pub fn graph(&self) -> Option<&Tanner> {
        if let Some(FastPath::Ldpc(codec)) = &self.simulation.curves[0].pipeline.fast {
            Some(&codec.graph)
        } else {
            None
        }
    }

    /// Simulates one batch on this thread, from drawing its messages to counting, and gives the number of frames.
    pub fn simulate(&self) -> usize {
        let curve = &self.simulation.curves[0];
        let counts = curve.frames(curve.at[0]).count(0..curve.pipeline.batch(), &false.into());
        counts.map_or(0, |counts| counts.frames as usize)
    }

    /// Decodes every frame.
    pub fn decode(&self) {
        if let Some(path) = &self.simulation.curves[0].pipeline.fast {
            self.frames.decode(path);
        }
    }
}
