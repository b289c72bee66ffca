//! A randomiser that was left on, or taken off by mistake, where the code cannot tell.
//!
//! CCSDS's sequence is itself a Reed–Solomon codeword, and DVB's lies inside the code. So such a frame decodes just as
//! well, and the mistake shows only in a message that is regular, such as an idle frame or a text.

use std::sync::Arc;

use super::{Chain, Medium, reading};
use crate::codes::Bits;
use crate::codes::randomiser::{PACKET, Randomiser, dispersal, is_randomised};
use crate::explain::doubt;
use crate::problem::Spec;
use crate::problem::plan::Plan;
use crate::scene::Quantity;
use crate::timeline::Recorder;

const STILL_CCSDS: &str = "the message is still randomised with CCSDS's sequence; set randomiser = ccsds";
const STILL_DVB: &str = "the message is still randomised with DVB's sequence; set randomiser = dvb";
const NEVER_RANDOMISED: &str =
    "the randomiser's sequence appears in the message, so the frame was not randomised; set randomiser = none";

/// The sequences that could hide in a message, and what it means if one shows.
#[derive(Clone)]
pub struct RandomiserCheck {
    sequences: Vec<Bits>,
    pub reason: &'static str,
}

/// What a message says about the randomiser.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RandomiserVerdict {
    /// The sequence shows through it.
    Randomised,
    /// It is regular as it stands, so the setting is right.
    Regular,
    Random,
}

impl RandomiserCheck {
    pub fn look(&self, message: &Bits) -> RandomiserVerdict {
        let bytes = message.whole_bytes();
        if self.sequences.iter().any(|sequence| is_randomised(bytes, sequence.whole_bytes())) {
            RandomiserVerdict::Randomised
        } else if is_randomised(bytes, &[0; 256]) {
            RandomiserVerdict::Regular
        } else {
            RandomiserVerdict::Random
        }
    }
}

/// What to look for in the messages of a code, and of the chain round it if there is one.
pub fn watch(spec: &Spec, chain: Option<&Chain>) -> Option<RandomiserCheck> {
    // A longer message is judged by its start.
    const LONGEST: usize = 8 * 255 * 16;
    let preset = spec.standard().filter(|preset| preset.is_block());
    let own = chain.and_then(|chain| chain.randomiser.as_ref());
    let (sequences, reason) = match (own, preset.map(|preset| preset.name)) {
        _ if chain.is_some_and(|chain| chain.dispersal.is_some()) => (dispersal().to_vec(), NEVER_RANDOMISED),
        (Some((Randomiser::CCSDS, sequence)), _) => (vec![sequence.clone()], NEVER_RANDOMISED),
        (_, Some("ccsds" | "ccsds-239")) => (vec![Randomiser::CCSDS.bits(LONGEST)], STILL_CCSDS),
        (None, Some("dvb")) if chain.is_none_or(|chain| chain.words * chain.scheme.k == PACKET) => {
            (dispersal().to_vec(), STILL_DVB)
        }
        _ => return None,
    };
    Some(RandomiserCheck { sequences, reason })
}

/// The same plan, which ends as doubtful if a randomiser's sequence shows through its message.
pub fn with_randomiser_check(spec: &Spec, plan: Plan) -> Plan {
    let Some(a) = plan.code.as_ref().map(|code| code.symbols()) else { return plan };
    if a.field.size() != 256 || spec.says_what_was_sent() {
        return plan;
    }
    let chain = if reading::is_chain(spec) { reading::build_chain(spec, Medium::Bits).ok() } else { None };
    let (Some(watch), script) = (watch(spec, chain.as_ref()), plan.script.clone()) else { return plan };
    let script = Arc::new(move |out: &mut Recorder| {
        script(out)?;
        let message = a.packed(out.report.symbols(Quantity::Message).unwrap_or_default(), 8);
        if out.may_doubt() && out.report.outcome.is_success() && watch.look(&message) == RandomiserVerdict::Randomised {
            doubt::overrule(out, watch.reason.into())?;
        }
        Ok(())
    });
    Plan { script, ..plan }
}
