//! Reed–Muller codes, by their order or by their size.

use super::Built;
use crate::algebra::{Element, Field};
use crate::codes::{BlockCode, Linear, ReedMuller};
use crate::notation::boolean;
use crate::problem::size::Size;
use crate::problem::source::{Read, Source};
use crate::problem::vocabulary::normalised;

pub fn reed_muller(source: &Source, size: &Size) -> Read<Built> {
    let f = source.field(2)?;
    if f.size() != 2 {
        return Err(
            source.error("field", "only binary Reed–Muller codes are built; give any other as linear, by its G")
        );
    }
    let member = member(source, size)?;
    source.check_dimensions(size, "code", (member.n(), member.k()))?;
    let name = format!("RM({},{})", member.r(), member.m());
    let code = match typed_encoder(source, &f)? {
        Some(code)
            if ReedMuller::recognise(&code).is_none_or(|found| (found.r(), found.m()) != (member.r(), member.m())) =>
        {
            let advice = "if its columns are in another order, make the code linear";
            return Err(source.error("generator", format!("these rows do not span {name}; {advice}")));
        }
        Some(code) => code,
        None => {
            let orders = [("x1-lowest", member), ("x1-highest", member.with_x1_highest())];
            source.choice("variables", &orders)?.unwrap_or(member).linear().into()
        }
    };
    Ok(Built { name, ..Built::new("RM", code, Some(member.distance())) })
}

/// The dual of a Reed–Muller code is one too.
pub fn decoder(source: &Source) -> Option<&'static str> {
    source.typed("derive").is_none_or(|how| normalised(how) == "dual").then_some("reed")
}

impl Source<'_> {
    /// The message of a Reed–Muller code, if it is given as a polynomial in x₁ to xₘ.
    pub fn boolean_message(&self) -> Read<Option<Vec<Element>>> {
        let is_polynomial = self.typed("message").is_some_and(boolean::is_polynomial);
        let code = is_polynomial.then(|| self.aside(|keys| keys.code().ok())).flatten();
        let Some(block) = code.as_ref().and_then(|code| code.block()) else { return Ok(None) };
        let Some(member) = ReedMuller::recognise(&block.code) else { return Ok(None) };
        let variable = |i: usize| (0..member.n()).map(|position| position & member.variable(i) != 0).collect();
        self.get("message", |text| {
            let values = boolean::values(text, &(1..=member.m()).map(variable).collect::<Vec<_>>())?;
            let word: Vec<Element> = values.into_iter().map(Element::from).collect();
            match member.terms(&word).iter().map(|term| term.count_ones() as usize).max() {
                Some(degree) if degree > member.r() => {
                    Err(text.mistake(format!("this has degree {degree}, so it needs rm({degree},{})", member.m())))
                }
                _ => Ok(block.layout.arrange(&block.code.message_of(&word))),
            }
        })
    }
}

/// Books order the variables and the rows in many ways. That changes the messages, but not the codewords.
fn typed_encoder(source: &Source, f: &Field) -> Read<Option<BlockCode>> {
    let alphabet = source.written(f)?;
    let rows = source.matrix("generator", &alphabet, None)?;
    rows.map(|rows| source.blame("generator", Linear::from_generator(f, rows)).map(Into::into)).transpose()
}

fn member(source: &Source, size: &Size) -> Read<ReedMuller> {
    let by_size = |n: usize, k: usize| {
        let refusal = format!("no Reed–Muller code of length up to 1024 is a ({n},{k}) code: expected rm(r,m)");
        ReedMuller::find_by_size(n, k).ok_or_else(|| source.error("code", refusal))
    };
    let (r, m) = match (size.get("r"), size.get("m"), size.get("n").zip(size.get("k"))) {
        (Some(r), Some(m), _) => (r, m),
        (None, None, Some((n, k))) => return by_size(n, k),
        _ => return source.needed(None),
    };
    match (ReedMuller::find_by_size(r, m), ReedMuller::new(m, r)) {
        _ if r <= m && size.unlabelled() > 2 => {
            let order = size.get("d").unwrap_or(r);
            Err(source
                .error("code", format!("expected rm(r,m); if this is RM(q,m,r) over GF(2), write rm({order},{m})")))
        }
        _ if r <= m || size.unlabelled() < 2 => source.blame("code", ReedMuller::new(r, m)),
        // Shorter ones are more likely to be m and r in the other order.
        (Some(code), _) if r >= 8 => Ok(code),
        (_, Ok(_)) => {
            Err(source.error("code", format!("the order r comes first, and is at most m: write rm({m},{r})")))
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
