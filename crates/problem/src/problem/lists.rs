//! From keys to the radius of a list decoder.

use super::decoders::Algorithm;
use super::source::{Read, Source};
use crate::algebra::Element;
use crate::codes::{Received, limits};
use crate::engine::Aim;
use crate::engine::list::{Shape, johnson, points};
use crate::explain::block::Prepared;
use crate::explain::block::interpolation::list;
use crate::model::Block;
use crate::text::counted;

pub fn sudan(block: &Block, keys: &Source) -> Read<Prepared> {
    keys.list_decoder(block, false)
}

pub fn guruswami_sudan(block: &Block, keys: &Source) -> Read<Prepared> {
    keys.list_decoder(block, true)
}

impl Source<'_> {
    fn aim(&self, is_multiple: bool) -> Read<Aim> {
        let positive = |key: &str| match self.number(key)? {
            Some(0) => Err(self.error(key, "expected at least 1")),
            number => Ok(number),
        };
        let multiplicity = match positive("multiplicity")? {
            Some(2..) if !is_multiple => {
                return Err(
                    self.error("multiplicity", "sudan passes through each point once; guruswami-sudan takes more")
                );
            }
            given if is_multiple => given,
            _ => Some(1),
        };
        self.blame("multiplicity", limits::MULTIPLICITY.check(multiplicity.unwrap_or(1)))?;
        Ok(Aim { radius: self.number("radius")?, multiplicity, list: positive("list")? })
    }

    fn list_decoder(&self, block: &Block, is_multiple: bool) -> Read<Prepared> {
        let aim = self.aim(is_multiple)?;
        let script = list::prepare(block, aim);
        // A word that may have erasures is judged once it is read.
        if script.is_ok() && !["received", "erasures", "random-erasures"].iter().any(|key| self.has(key)) {
            self.reached(block, aim, &Received::from(&vec![Element::ZERO; block.code.n()][..]))?;
        }
        Ok(script)
    }

    /// How far a list decoder goes on a word, whose erasures may put the reader's radius out of reach.
    pub fn list_shape(&self, algorithm: &Algorithm, block: &Block, received: &Received) -> Read<Option<Shape>> {
        let aim = self.aim(algorithm.keys.contains(&"multiplicity"))?;
        let Some(shape @ Shape { radius, points, .. }) = self.reached(block, aim, received)? else { return Ok(None) };
        if aim.radius.is_none() && aim.shape(points, block.code.k(), radius + 1).is_some() {
            self.remark(format!(
                "the radius is {radius}, since any more is above the limit on the interpolation's work"
            ));
        }
        Ok(Some(shape))
    }

    /// The shape of Q, unless too few symbols are left for any.
    fn reached(&self, block: &Block, aim: Aim, received: &Received) -> Read<Option<Shape>> {
        let (points, k) = (points(&self.blame("code", block.code.as_grs())?, received), block.code.k());
        let Some(most) = johnson(points, k) else { return Ok(None) };
        let Some(shape) = aim.reach(points, k) else {
            let least = aim.shape(points, k, 0).map_or(0, Shape::work);
            self.blame(
                if self.has("multiplicity") { "multiplicity" } else { "algorithm" },
                limits::INTERPOLATION.check(least),
            )?;
            return Err(self.error("list", "so short a list leaves Q too few coefficients for this multiplicity"));
        };
        let Some(asked) = aim.radius.filter(|&asked| asked > shape.radius) else {
            return Ok(Some(shape));
        };
        let cause = match (aim.shape(points, k, asked), Aim::default().reach(points, k)) {
            (Some(costly), _) => {
                format!(
                    "it takes multiplicity {}, which is above the limit on the interpolation's work",
                    costly.multiplicity
                )
            }
            _ if asked > most => format!("no multiplicity passes the Johnson radius, which is {most}"),
            (_, Some(free)) if free.radius >= asked => {
                format!("guruswami-sudan reaches {}, if it may choose its multiplicity and list", free.radius)
            }
            _ => "Q would have too few coefficients".into(),
        };
        let erased = match received.erased().len() {
            0 => String::new(),
            count => format!(" with {}", counted(count, "erasure")),
        };
        let reach = shape.radius;
        Err(self.error(
            "radius",
            format!("{asked} is out of reach: the most in {}{erased} is {reach}; {cause}", block.name),
        ))
    }
}
