//! Whole chains by name. Each stands for a code and some keys, and a key given beside it wins.

use crate::problem::source::Read;
use crate::problem::vocabulary::normalised;
use crate::problem::{InputError, Keys, Task};

pub struct NamedChain {
    pub name: &'static str,
    code: &'static str,
    /// The convolutional code that the whole stream goes through.
    inner: &'static str,
    pub keys: &'static [(&'static str, &'static str)],
}

/// CCSDS 131.0-B-5, sections 9 and 10.
const CCSDS: &[(&str, &str)] = &[("sync", "hex:1ACFFC1D"), ("randomiser", "ccsds")];
/// ETSI EN 300 744, 4.3.1 and 4.3.2, which EN 300 421 shares.
const DVB: &[(&str, &str)] = &[("randomiser", "dvb"), ("forney", "12 17")];
/// ITU-R M.584-2, Annex 1.
const POCSAG: &[(&str, &str)] = &[("sync", "hex:7CD215D8")];

pub static CHAINS: [NamedChain; 5] = [
    NamedChain { name: "ccsds-cadu", code: "ccsds", inner: "", keys: CCSDS },
    NamedChain { name: "ccsds-tm", code: "ccsds", inner: "ccsds-conv", keys: CCSDS },
    NamedChain { name: "dvb-outer", code: "dvb", inner: "", keys: DVB },
    NamedChain { name: "dvb-s", code: "dvb", inner: "dvb-conv", keys: DVB },
    NamedChain { name: "pocsag-batch", code: "pocsag", inner: "", keys: POCSAG },
];

/// The keys, with those that a chain's name stands for.
pub fn spelled_out(keys: &Keys, task: Task) -> Read<Keys> {
    let name = keys.get("code").map(normalised);
    let Some(chain) = CHAINS.iter().find(|chain| name.as_deref() == Some(chain.name)) else { return Ok(keys.clone()) };
    if !matches!(task, Task::Decode | Task::Encode | Task::Scan) {
        let refusal =
            format!("{} is a whole chain, for scan, decode and encode; its code is {}", chain.name, chain.code);
        return Err(InputError::new(refusal).of_key("code"));
    }
    let usual = chain.keys.iter().copied().chain([("inner.code", chain.inner)]);
    let lacking = usual.filter(|(key, _)| keys.get(key).is_none());
    Ok(lacking.fold(keys.clone().with("code", chain.code), |keys, (key, value)| keys.with(key, value)))
}
