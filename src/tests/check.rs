use itertools::Itertools;

use crate::Problem;
use crate::algebra::{Element, Poly};
use crate::codes::random::SeededRng;
use crate::notation::{Alphabet, Notation};
use crate::problem::input::keys::Entry;
use crate::problem::{Key, Keys, Setting};
use crate::scene::Value;
use crate::study::check::{Checked, Grade, Judgement, answer, check};
use crate::testing::{every_example, example, problem};

fn checked<'a>(problem: &Problem, answers: impl IntoIterator<Item = (&'a str, String)>) -> Checked {
    let answers =
        answers.into_iter().map(|(name, text)| Entry::new(name, if text.is_empty() { "[]" } else { &text })).collect();
    check(&Problem::new(Keys { answers, ..problem.keys() }).unwrap())
        .unwrap_or_else(|error| panic!("{problem:?}\n{error}"))
}

fn verdicts(problem: &Problem, answers: &[(&str, &str)]) -> Checked {
    checked(problem, answers.iter().map(|&(name, text)| (name, text.to_owned())))
}

fn summary(checked: &Checked) -> String {
    checked.marks.iter().map(|mark| format!("{} {}", mark.name, mark.grade.name())).join(", ")
}

#[test]
fn the_true_answers_are_right_in_every_notation() {
    for (name, problem) in every_example() {
        let report = problem.solve().report;
        for answer in &report.answers {
            assert!(answer.quantity.declared().kind.holds(&answer.value), "{name}: {answer:?}");
        }
        for &notation in Notation::choices(&problem.plan.alphabet.field) {
            let written = |a: &Alphabet| {
                if Notation::choices(&a.field).contains(&notation) { a.in_notation(notation) } else { a.clone() }
            };
            let checked = checked(
                &problem,
                report.answers.iter().map(|answer| (answer.quantity.name(), answer.value.rewritten(&written).typed())),
            );
            assert!(
                checked.marks.iter().all(|mark| mark.grade == Grade::Right && mark.remark.is_none()),
                "{name}, {notation:?}: {}",
                summary(&checked)
            );
        }
    }
}

/// The value with one part of it changed.
fn slipped(value: &Value) -> Option<Value> {
    Some(match value {
        Value::Count(count) => Value::Count(count + 1000),
        Value::Big(count) => Value::Big(count + 1000),
        Value::Real(real) => Value::Real(real + 1000.0),
        Value::Flag(flag) => Value::Flag(!flag),
        Value::Poly(a, poly) => a.of_poly(&poly.plus(&Poly::x_to(poly.len() + 1), &a.field)),
        Value::Word(a, word) => a.of_word([&[a.field.add(*word.first()?, Element::ONE)], &word[1..]].concat()),
        Value::Text(text) => Value::Text(format!("{text}!")),
        Value::List(items) => [slipped(items.first()?)?].into_iter().chain(items[1..].iter().cloned()).collect(),
        _ => return None,
    })
}

#[test]
fn one_planted_slip_is_the_first_mistake() {
    let mut rng = SeededRng::new(2);
    // In a tie, a changed message can be the other right answer.
    let is_suitable =
        |(name, problem): &(&str, Problem)| *name != "table-tie" && problem.spec.text(Key::RandomErrors).is_none();
    for (name, problem) in every_example().filter(is_suitable) {
        let report = problem.solve().report;
        let slips = report
            .answers
            .iter()
            .filter_map(|answer| Some((answer.quantity.name(), slipped(&answer.value)?)))
            .collect_vec();
        let (planted, wrong) = rng.pick(&slips).clone();
        let checked = checked(
            &problem,
            report.answers.iter().map(|answer| {
                (answer.quantity.name(), if answer.quantity.name() == planted { &wrong } else { &answer.value }.typed())
            }),
        );
        assert_eq!(
            checked.marks.iter().filter(|mark| mark.grade != Grade::Right).map(|mark| &*mark.name).collect_vec(),
            [planted],
            "{name}"
        );
    }
}

#[test]
fn what_follows_from_a_wrong_answer_is_carried() {
    let own = example("rs-euclid");
    // The reader's S₂ is wrong, and the rest is worked faultlessly from it.
    let theirs = problem("code=rs(7,3)|syndromes=a^2 a a^5 a^6").solve().report;
    let later = ["quotients", "remainders", "cofactors", "locator", "evaluator"]
        .map(|name| (name, theirs.named(name).unwrap().typed()));
    let marks = checked(&own, later.into_iter().chain([("S2", "a".into()), ("S1", "a^2".into())]));
    assert_eq!(marks.first_mistake().unwrap().name, "S2");
    assert_eq!(marks.marks.iter().filter(|mark| mark.grade == Grade::Wrong).count(), 1, "{}", summary(&marks));
    // t₁ = t₋₁ − q₁t₀ = q₁.
    assert_eq!(
        summary(&verdicts(&own, &[("t1", "a + x"), ("q1", "a + x"), ("r1", "1")])),
        "q1 wrong, r1 wrong, t1 carried"
    );
    let ending = verdicts(&own, &[("values", "a a"), ("error", "0 0 a a 0 0 0"), ("codeword", "a^3 1 0 a^4 a^3 a 1")]);
    assert_eq!(summary(&ending), "values wrong, error carried, codeword carried");
}

#[test]
fn other_forms_are_right_and_other_conventions_are_named() {
    let own = example("rs-euclid");
    for answers in [
        &[("locator", "a^5 + a^3 x + a^3 x^2"), ("evaluator", "1 + x")][..],
        &[("locator", "(x + a^2)(x + a^3)")],
        &[("positions", "3 2")],
    ] {
        assert!(
            verdicts(&own, answers).marks.iter().all(|mark| mark.grade == Grade::Right && mark.remark.is_some()),
            "{answers:?}"
        );
    }
    assert!(verdicts(&example("ternary-code"), &[("generator_matrix", "1 1 0 2; 0 2 1 2")]).is_all_right());
    assert!(
        verdicts(&example("conv-canonical"), &[("canonical_generator", "1, 1, 1, 1; 1, 0, 0, 1+D; 1+D, 1, 0, 0")])
            .first_mistake()
            .is_none()
    );
    // 11 00 00 is two bits from 00 00 00 and three from 11 10 11, and 11 10 00 the other way about.
    assert!(verdicts(&problem("code=conv(7,5)|received=11 00 00"), &[("message", "1")]).first_mistake().is_some());
    assert!(verdicts(&problem("code=conv(7,5)|received=11 *0 00"), &[("message", "1")]).is_all_right());
    let explained = |answers: &[(&str, &str)]| verdicts(&own, answers).explained_by;
    assert_eq!(
        explained(&[("positions", "3 4"), ("values", "a a^2")]),
        Some(vec![Setting::known(Key::IndexBase, "1")])
    );
    // r(1) is the sum of the symbols, α².
    assert_eq!(explained(&[("syndromes", "a^2 a^2 a^6 a^5")]), Some(vec![Setting::FirstRoot(0)]));
}

#[test]
fn answers_are_read_as_people_write_them() {
    let own = example("rs-euclid");
    let shown =
        [("S_{2}", "a^6"), ("r_(-1)", "x^4"), ("σ′", "a^5"), ("\\sigma'(x)", "a^5"), ("ĉ", "a^3 1 0 0 a^3 a 1")];
    assert!(verdicts(&own, &shown).is_all_right());
    // x⁶ + x² = x²(x + 1)⁴ over GF(2).
    let factoring = problem("task=factor|polynomial=x^6 + x^2");
    for (factors, is_right) in [("(x+1)^4 x²", true), ("x^2, (x+1)^4", true), ("x^2 (x^2+1)^2", false)] {
        assert_eq!(verdicts(&factoring, &[("factors", factors)]).is_all_right(), is_right, "{factors}");
    }
    for (positions, remark, trial) in [("2", "is missing", "trial[3]"), ("2 3 5", "there is none", "trial[5]")] {
        let mark = verdicts(&own, &[("positions", positions)]).marks.remove(0);
        assert!(mark.remark.unwrap().plain().contains(remark) && mark.fact.unwrap().name.typed() == trial);
    }
}

#[test]
fn in_a_tie_all_the_answers_must_go_with_one_codeword() {
    // 1000 is one bit from 0000 and one from 1100.
    let tie = problem("code=linear|generator=1100;0011|received=1000");
    let is_right = |answers: &[(&str, &str)]| verdicts(&tie, answers).is_all_right();
    assert!(is_right(&[("codeword", "0000"), ("message", "00"), ("positions", "0")]));
    assert!(is_right(&[("codeword", "1100"), ("message", "10"), ("positions", "1")]));
    assert!(!is_right(&[("codeword", "0000"), ("message", "10")]));
    assert!(!is_right(&[("codeword", "1100"), ("message", "00")]));
}

#[test]
fn a_tie_may_be_given_by_its_positions_or_from_syndromes() {
    // 11000 and 00101 differ by the codeword 11101.
    let code = "code=linear|generator=10110;01011";
    assert!(verdicts(&problem(&format!("{code}|received=11000")), &[("positions", "2 4")]).is_all_right());
    let from_syndromes = problem(&format!("{code}|syndromes=101"));
    for (error, is_right) in [("11000", true), ("00101", true), ("00110", false)] {
        assert_eq!(verdicts(&from_syndromes, &[("error", error)]).is_all_right(), is_right, "{error}");
    }
}

#[test]
fn a_constant_may_stand_before_the_factors_or_inside_one() {
    // 2x⁴ + 1 = −(x⁴ − 1) over GF(3).
    let factoring = problem("task=factor|field=3|polynomial=2x^4 + 1");
    let rest = "(x - 1)(x^2 + 1)";
    for (start, is_right) in [("2·(x + 1)", true), ("-(x + 1)", true), ("(2x + 2)", true), ("2(2x + 2)", false)] {
        let checked = verdicts(&factoring, &[("factors", &format!("{start}{rest}"))]);
        assert_eq!(checked.is_all_right(), is_right, "{start}");
    }
}

#[test]
fn mistakes_are_carried_through_roots_metrics_and_the_outer_code() {
    let carried = |keys: &Problem, answers: &[(&str, &str)]| {
        let marks = verdicts(keys, answers).marks;
        assert!(marks.iter().skip(1).all(|mark| mark.grade == Grade::Carried), "{answers:?}");
    };
    carried(&example("rs-euclid"), &[("locator", "(1 + a^2 x)(1 + a^4 x)"), ("positions", "2 4")]);
    // From state 00, sending 00 against 10 costs 1.
    carried(&problem("code=conv(7,5)|received=11 10 10 10 11 00"), &[("M[1,0]", "1"), ("M[2,0]", "2")]);
    // The zero word was sent, so one symbol that is not 0 is one error.
    let concatenated = "code=concatenated|outer.code=rs(3,1)|inner.code=linear|inner.generator=10110;01011";
    let zeros = problem(&format!("{concatenated}|received={}", "0".repeat(15)));
    carried(&zeros, &[("outer_received", "0 3 0"), ("outer_positions", "1"), ("outer_values", "3")]);
}

fn remark(problem: &Problem, answer: (&str, &str)) -> String {
    verdicts(problem, &[answer]).marks.remove(0).remark.unwrap_or_default().plain()
}

#[test]
fn classic_slips_are_named() {
    let own = example("rs-euclid");
    assert!(remark(&own, ("positions", "4 5")).contains("invert"));
    assert!(remark(&own, ("locator", "1 + a x")).contains("early"));
    assert!(remark(&own, ("derivative", "a^5 + a^5 x")).contains("even terms"));
    assert!(remark(&own, ("values", "a^2 a")).contains("opposite order"));
    assert!(remark(&example("bch-ternary"), ("values", "1 -1")).contains("minus"));
    // Without the factor X = α², the value 1 comes out as α⁵.
    assert!(remark(&problem("code=rs(7,3)|first-root=0|errors=2:1"), ("values", "a^5")).contains("Forney"));
    assert!(!remark(&own, ("error", "1 0 a a^2 0 0 0")).contains("Forney"));
    assert!(remark(&problem("code=hamming(7,4)|errors=1"), ("positions", "5")).contains("other end"));
}

#[test]
fn a_list_numbered_from_the_other_base_is_told_so() {
    let own = example("rs-euclid");
    // S₁, S₂ and S₃ are α², α⁶ and α⁵.
    let marks = verdicts(&own, &[("S0", "a^2"), ("S1", "a^6"), ("S2", "a^5")]).marks;
    assert!(
        marks.iter().all(|mark| mark
            .remark
            .as_ref()
            .unwrap()
            .plain()
            .contains("counted from 0, but here it starts at S1"))
    );
    let one_fits = verdicts(&own, &[("S1", "a^6"), ("S2", "a^6")]);
    assert!(!one_fits.marks[0].remark.as_ref().unwrap().plain().contains("counted"));
    assert!(remark(&own, ("q0", "1 + a x")).contains("counted from 0"));
    assert!(remark(&own, ("e[4]", "a^2")).contains("counted from 1"));
    assert!(remark(&problem("code=hamming(7,4)|index-base=1|errors=3"), ("positions", "2")).contains("counted from 0"));
    assert!(remark(&problem("code=rs(7,3)|errors=1:1, 2:1"), ("positions", "3 2")).contains("counted from 1"));
}

#[test]
fn blank_and_unread_answers_leave_the_others_judged() {
    let answers =
        [("values", " "), ("e(x)", "a x^2"), ("roots", "a"), ("sigma1", "a"), ("S1", "a^"), ("positions", "2 3")];
    let checked = verdicts(&example("rs-euclid"), &answers);
    assert_eq!(summary(&checked), "positions right, values blank, e(x) unread, roots unread, sigma1 unread, S1 unread");
    assert!(!checked.is_all_right() && checked.first_mistake().is_none());
    for (mark, wanted) in checked.marks[2..].iter().zip(["`error`", "`positions`", "`locator`", "cannot be read"]) {
        assert!(mark.remark.as_ref().unwrap().plain().contains(wanted), "{:?}", mark.remark);
    }
}

#[test]
fn a_textbooks_matrices_and_syndromes_are_right() {
    let assert_right = |keys: &str, answers: &[(&str, &str)]| {
        let checked = verdicts(&problem(&format!("code=cyclic(7,4)|generator=1 + x + x^3|{keys}")), answers);
        assert!(checked.is_all_right(), "{keys}: {}", summary(&checked));
    };
    // The shifts of g, and of h = 1 + x + x² + x⁴ turned round.
    let matrices = [("G", "1101000; 0110100; 0011010; 0001101"), ("H", "1011100; 0101110; 0010111"), ("d_min", "3")];
    assert_right("task=inspect", &matrices);
    assert_right("errors=4", &matrices);
    assert_right("task=inspect|order=descending", &[("G", "1011000; 0101100; 0010110; 0001011")]);
    // x⁴ mod g is x + x².
    for algorithm in ["euclid", "meggitt", "error-trapping", "syndrome-table", "nearest"] {
        for answer in [("syndrome", "x + x^2"), ("syndrome", "011"), ("remainder", "x + x^2"), ("remainder", "011")] {
            assert_right(&format!("algorithm={algorithm}|received=x^4"), &[answer]);
        }
        for answer in [("syndrome", "x + x^2"), ("syndrome", "110"), ("remainder", "110")] {
            assert_right(&format!("algorithm={algorithm}|order=descending|received=x^4"), &[answer]);
        }
    }
    assert_right("received=x^4", &[("syndrome", "a^4 a")]);
    // Column 4 of the reader's own H.
    assert_right("algorithm=syndrome-table|received=x^4", &[matrices[1], ("syndrome", "111")]);
    let wrong = [("syndrome", "111"), ("G", "1101000; 0110100; 0011010; 0001111")];
    assert_eq!(
        summary(&verdicts(&problem("code=cyclic(7,4)|generator=1 + x + x^3|errors=4"), &wrong)),
        "syndrome wrong, G wrong"
    );
}

#[test]
fn short_ways_of_writing_an_answer_are_right() {
    let clean =
        verdicts(&problem("code=rs(7,3)|received=0 0 0 0 0 0 0"), &[("syndromes", "0"), ("error", "0"), ("S[1]", "0")]);
    assert!(clean.is_all_right());
    let hamming = problem("task=inspect|code=hamming(7,4)");
    let answers = [("weights", "1 + 7x^3 + 7x^4 + x^7"), ("A3", "7.0"), ("mds", "0")];
    assert!(verdicts(&hamming, &answers).is_all_right());
    assert_eq!(summary(&verdicts(&hamming, &[("weights", "1 + 7x^3 + 8x^4"), ("k", "4.5")])), "k wrong, weights wrong");
}

#[test]
fn a_soft_tie_is_one_of_cost_and_not_of_weight() {
    // Either bit may be turned, at the price of its ratio.
    for (ratios, is_tied) in [("-0.5 0.5", true), ("-0.4 0.5", false)] {
        let soft = problem(&format!("code=linear|generator=11|algorithm=nearest|decision=soft|received={ratios}"));
        assert!(verdicts(&soft, &[("codeword", "00"), ("positions", "0")]).is_all_right());
        assert_eq!(verdicts(&soft, &[("codeword", "11"), ("positions", "1")]).is_all_right(), is_tied);
    }
}

#[test]
fn what_the_working_skips_can_still_be_answered() {
    assert!(verdicts(&example("rs-euclid"), &[("e[5]", "0"), ("c[0]", "a^3"), ("k", "3")]).is_all_right());
    assert_eq!(
        summary(&verdicts(&example("rs-failure"), &[("codeword", "none"), ("message", "1 1 1")])),
        "codeword right, message wrong"
    );
}

#[test]
fn either_leader_of_an_inner_block_is_right_with_all_that_follows() {
    // 11000 is two bits from 00000, which spells 0, and from 11101, which spells 3. The zero word was sent.
    let code = "code=concatenated|outer.code=rs(3,1)|inner.code=linear|inner.generator=10110;01011";
    let tie = problem(&format!("{code}|received=11000 00000 00000"));
    let ways = [["11000", "0", "[]"], ["00101", "3", "0"]];
    for ([leader, ..], [_, symbol, positions]) in ways.into_iter().cartesian_product(ways) {
        let (leaders, word) = (format!("{leader}; 00000; 00000"), format!("{symbol} 0 0"));
        let is_consistent = (leader == "11000") == (symbol == "0");
        for (name, text) in [("inner_leaders", &*leaders), ("leader[0]", leader)] {
            assert!(verdicts(&tie, &[(name, text)]).is_all_right());
            let rest = [("outer_received", &*word), ("outer_positions", positions), ("message", "00"), (name, text)];
            assert!(verdicts(&tie, &rest[..3]).is_all_right());
            // A leader that is ours does not stop the symbol from making the choice, and is then wrong itself.
            assert_eq!(verdicts(&tie, &rest).is_all_right(), is_consistent, "{rest:?}");
        }
    }
    assert!(!verdicts(&tie, &[("leader[0]", "00110")]).is_all_right());
}

#[test]
fn a_real_number_is_right_if_it_is_the_true_one_rounded() {
    // The word of zeros is sent, and contradicts only the first value.
    let soft = problem("code=conv(7,5)|decision=soft|received=-0.2468 1 1 1 1 1 1 1");
    let grade = |text: &str| verdicts(&soft, &[("metric", text)]).marks[0].grade;
    for text in ["0.2468", "0.247", "0,25", "0.2", "2.5e-1", "0.2475", "1234/5000"] {
        assert_eq!(grade(text), Grade::Right, "{text}");
    }
    for text in ["0.24", "0.20", "0.250", "0.3", "-0.25", "1/4"] {
        assert_eq!(grade(text), Grade::Wrong, "{text}");
    }
    assert_eq!(grade("x"), Grade::Unread);
    // Staying in state 0 costs nothing more.
    assert_eq!(summary(&verdicts(&soft, &[("M[1,0]", "0.567"), ("M[2,0]", "0.57")])), "M[1,0] wrong, M[2,0] carried");
    assert_eq!(summary(&verdicts(&soft, &[("M[1,0]", "0.2"), ("M[2,0]", "0.200")])), "M[1,0] right, M[2,0] right");
    let (step, fact) = crate::testing::timeline(&soft).find_typed("M[1,0]").unwrap();
    assert!(matches!(answer(&soft, step, &fact, "0.25"), Ok(Judgement::Right(Some(_)))));
}
