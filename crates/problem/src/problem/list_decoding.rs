//! From keys to the radius of a list decoder.

use super::decoders::Algorithm;
use super::{Key, Read, Spec};
use crate::algebra::Element;
use crate::codes::{Received, limits};
use crate::engine::Aim;
use crate::engine::list::{Shape, johnson, points};
use crate::explain::block::Prepared;
use crate::explain::block::interpolation::list;
use crate::model::Block;
use crate::text::counted;

pub fn sudan(block: &Block, spec: &Spec) -> Read<Prepared> {
    list_decoder(spec, block, false)
}

pub fn guruswami_sudan(block: &Block, spec: &Spec) -> Read<Prepared> {
    list_decoder(spec, block, true)
}

fn aim(spec: &Spec, is_multiple: bool) -> Read<Aim> {
    let positive = |key: Key, number: Option<usize>| match number {
        Some(0) => Err(spec.error(key, "expected at least 1")),
        number => Ok(number),
    };
    let multiplicity = match positive(Key::Multiplicity, spec.multiplicity)? {
        Some(2..) if !is_multiple => {
            return Err(spec
                .error(Key::Multiplicity, "sudan always uses multiplicity 1; for a higher one, use guruswami-sudan"));
        }
        given if is_multiple => given,
        _ => Some(1),
    };
    spec.blame(Key::Multiplicity, limits::MULTIPLICITY.check(multiplicity.unwrap_or(1)))?;
    Ok(Aim { radius: spec.radius, multiplicity, list: positive(Key::List, spec.list)? })
}

fn list_decoder(spec: &Spec, block: &Block, is_multiple: bool) -> Read<Prepared> {
    let aim = aim(spec, is_multiple)?;
    let script = list::prepare(block, aim);
    // A word that may have erasures is judged once it is read.
    if script.is_ok() && ![Key::Received, Key::Erasures, Key::RandomErasures].into_iter().any(|key| spec.has(key)) {
        reached(spec, block, aim, &Received::from(&vec![Element::ZERO; block.code.n()][..]))?;
    }
    Ok(script)
}

/// How far a list decoder goes on a word, whose erasures may put the reader's radius out of reach. With it comes a
/// remark, if only the limit on work keeps the radius from being larger.
pub fn list_shape(
    spec: &Spec,
    algorithm: &Algorithm,
    block: &Block,
    received: &Received,
) -> Read<Option<(Shape, Option<String>)>> {
    let aim = aim(spec, algorithm.keys.contains(&Key::Multiplicity))?;
    let Some(shape @ Shape { radius, points, .. }) = reached(spec, block, aim, received)? else { return Ok(None) };
    let is_limited = aim.radius.is_none() && aim.shape(points, block.code.k(), radius + 1).is_some();
    let remark = format!("the radius is {radius}, since a larger one is above the limit on the interpolation's work");
    Ok(Some((shape, is_limited.then_some(remark))))
}

/// The shape of Q, unless too few symbols are left for any.
fn reached(spec: &Spec, block: &Block, aim: Aim, received: &Received) -> Read<Option<Shape>> {
    let (points, k) = (points(&spec.blame(Key::Code, block.code.as_grs())?, received), block.code.k());
    let Some(most) = johnson(points, k) else { return Ok(None) };
    let Some(shape) = aim.reach(points, k) else {
        let least = aim.shape(points, k, 0).map_or(0, Shape::work);
        spec.blame(
            if spec.has(Key::Multiplicity) { Key::Multiplicity } else { Key::Algorithm },
            limits::INTERPOLATION.check(least),
        )?;
        return Err(spec.error(Key::List, "with a list this short, Q has too few coefficients for this multiplicity"));
    };
    let Some(asked) = aim.radius.filter(|&asked| asked > shape.radius) else {
        return Ok(Some(shape));
    };
    let cause = match (aim.shape(points, k, asked), Aim::default().reach(points, k)) {
        (Some(costly), _) => {
            format!(
                "it needs multiplicity {}, which is above the limit on the interpolation's work",
                costly.multiplicity
            )
        }
        _ if asked > most => format!("no multiplicity can go beyond the Johnson radius, which is {most}"),
        (_, Some(free)) if free.radius >= asked => {
            format!("guruswami-sudan reaches {} if you let it choose the multiplicity and list size", free.radius)
        }
        _ => "Q would have too few coefficients".into(),
    };
    let erased = match received.erased().len() {
        0 => String::new(),
        count => format!(" with {}", counted(count, "erasure")),
    };
    let reach = shape.radius;
    Err(spec.error(
        Key::Radius,
        format!(
            "{asked} is out of reach: the largest radius for {}{erased} is \
            {reach}; {cause}",
            block.name
        ),
    ))
}
