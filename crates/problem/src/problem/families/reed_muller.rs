//! Reed–Muller codes, by their order or by their size.

use super::Built;
use crate::algebra::{Element, Field};
use crate::codes::derive::Derivation;
use crate::codes::{BlockCode, Linear, ReedMuller};
use crate::notation::boolean;
use crate::problem::size::{self, Size};
use crate::problem::spec::options::Variables;
use crate::problem::{Key, Read, Spec, code, fields, written};

pub fn reed_muller(spec: &Spec, size: &Size) -> Read<Built> {
    let f = fields::field(spec, 2)?;
    if f.size() != 2 {
        return Err(
            spec.error(Key::Field, "only binary Reed–Muller codes are supported; give any other as linear, with its G")
        );
    }
    let member = member(spec, size)?;
    size::check_dimensions(spec, size, Key::Code, (member.n(), member.k()))?;
    let name = format!("RM({},{})", member.r(), member.m());
    let code = match typed_encoder(spec, &f)? {
        Some(code)
            if ReedMuller::recognise(&code).is_none_or(|found| (found.r(), found.m()) != (member.r(), member.m())) =>
        {
            let advice = "if its columns are in another order, make the code linear";
            return Err(spec.error(Key::Generator, format!("these rows do not span {name}; {advice}")));
        }
        Some(code) => code,
        None if spec.variables == Some(Variables::FirstHighest) => member.with_x1_highest().linear().into(),
        None => member.linear().into(),
    };
    Ok(Built { name, ..Built::new("RM", code, Some(member.distance())) })
}

/// The dual of a Reed–Muller code is one too.
pub fn decoder(spec: &Spec) -> Option<&'static str> {
    spec.derive.is_none_or(|how| how == Derivation::Dual).then_some("reed")
}

/// The message of a Reed–Muller code, if it is given as a polynomial in x₁ to xₘ.
pub fn boolean_message(spec: &Spec) -> Read<Option<Vec<Element>>> {
    let is_polynomial = spec.typed(Key::Message).is_some_and(boolean::is_polynomial);
    let code = is_polynomial.then(|| code::build(spec).ok()).flatten();
    let Some(block) = code.as_ref().and_then(|code| code.block()) else { return Ok(None) };
    let Some(member) = ReedMuller::recognise(&block.code) else { return Ok(None) };
    let variable = |i: usize| (0..member.n()).map(|position| position & member.variable(i) != 0).collect();
    spec.read(Key::Message, |text| {
        let values = boolean::values(text, &(1..=member.m()).map(variable).collect::<Vec<_>>())?;
        let word: Vec<Element> = values.into_iter().map(Element::from).collect();
        match member.terms(&word).iter().map(|term| term.count_ones() as usize).max() {
            Some(degree) if degree > member.r() => {
                Err(text.error(format!("this has degree {degree}, so it needs rm({degree},{})", member.m())))
            }
            _ => Ok(block.layout.arrange(&block.code.message_of(&word))),
        }
    })
}

/// Books order the variables and the rows in many ways. That changes the messages, but not the codewords.
fn typed_encoder(spec: &Spec, f: &Field) -> Read<Option<BlockCode>> {
    let alphabet = fields::alphabet(spec, f);
    let rows = written::matrix(spec, Key::Generator, &alphabet, None)?;
    rows.map(|rows| spec.blame(Key::Generator, Linear::from_generator(f, rows)).map(Into::into)).transpose()
}

fn member(spec: &Spec, size: &Size) -> Read<ReedMuller> {
    let by_size = |n: usize, k: usize| {
        let refusal = format!("no Reed–Muller code of length up to 1024 is a ({n},{k}) code: expected rm(r,m)");
        ReedMuller::find_by_size(n, k).ok_or_else(|| spec.error(Key::Code, refusal))
    };
    let (r, m) = match (size.get("r"), size.get("m"), size.get("n").zip(size.get("k"))) {
        (Some(r), Some(m), _) => (r, m),
        (None, None, Some((n, k))) => return by_size(n, k),
        _ => return size::needed(spec, None),
    };
    match (ReedMuller::find_by_size(r, m), ReedMuller::new(m, r)) {
        _ if r <= m && size.unlabelled() > 2 => {
            let order = size.get("d").unwrap_or(r);
            Err(spec
                .error(Key::Code, format!("expected rm(r,m); if this is RM(q,m,r) over GF(2), write rm({order},{m})")))
        }
        _ if r <= m || size.unlabelled() < 2 => spec.blame(Key::Code, ReedMuller::new(r, m)),
        // Shorter ones are more likely to be m and r in the other order.
        (Some(code), _) if r >= 8 => Ok(code),
        (_, Ok(_)) => {
            Err(spec.error(Key::Code, format!("the order r comes first, and is at most m: write rm({m},{r})")))
        }
        _ => by_size(r, m),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{attempt, problem};

    fn codeword(keys: &str) -> String {
        problem(&format!("task=encode|{keys}")).solve().result_json("codeword").unwrap().replace(['[', ',', ']'], "")
    }

    #[test]
    fn a_message_is_read_as_books_write_it() {
        for message in
            ["1 + x1 + x2x3", "X_{2} X_{3} ⊕ X_1 ⊕ 1", "v₂·v₃ + (v₁ + 1)", "(1 + x1)(1 + x2*x3) + x1x2x3", "1100001"]
        {
            assert_eq!(codeword(&format!("code=rm(2,3)|message={message}")), "10101001", "{message}");
            assert_eq!(codeword(&format!("code=R(8,7)|variables=x1-highest|message={message}")), "11100001");
        }
        assert_eq!(codeword("code=rm(1,2)|generator=1111; 1100; 1010|message=011"), "0110");
    }

    #[test]
    fn what_could_be_misread_is_refused_with_its_cause() {
        for (keys, cause) in [
            ("code=rm(3,1)", "rm(1,3)"),
            ("code=RM(2,4,1)", "rm(1,4)"),
            ("code=rm(1,11)", "limit of 10"),
            ("code=rm(1,2)|generator=1111; 1100; 1000", "do not span"),
            ("code=rm(1,3)|message=x1x2", "degree 2"),
            ("code=rm(1,3)|message=x0 + x1", "from x1 to x3"),
            ("code=rm(1,3)|message=(x1 + x2", "never closed"),
        ] {
            let refusal = attempt(keys).unwrap_err().to_string();
            assert!(refusal.contains(cause), "{keys}: {refusal}");
        }
    }

    #[test]
    fn signs_are_soft_values_and_not_all_ones() {
        let solution = problem("code=rm(1,2)|received=(+1, -1, +1, -1)").solve();
        assert_eq!(solution.result_json("transform").unwrap(), "[0,4,0,0]");
    }
}
