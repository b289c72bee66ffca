use super::*;

fn lambda() -> Letters {
    Letters::NAMED[1].1
}

#[test]
fn one_tree_prints_in_every_form() {
    let text = text!("so $σ(x) = 1 + {}x^(n-k) + r_(-1)·S_{j}$, {}%", power('α', 5), 50, j = 2);
    assert_eq!(text.plain(), "so σ(x) = 1 + α⁵xⁿ¯ᵏ + r[-1]·S₂, 50%");
    assert_eq!(Printer::ASCII.text(&text), "so sigma(x) = 1 + a^5 x^(n-k) + r[-1]*S2, 50%");
    let formula = r"\Lambda (x) = 1 + \alpha ^{5}x^{n-k} + r_{-1}\cdot S_{2}";
    assert_eq!(text.latex(lambda()), format!(r"so \({formula}\), 50\%"));
    assert_eq!(text.markdown(Printer { ascii: false, letters: lambda() }), format!("so ${formula}$, 50%"));
}

#[test]
fn the_readers_letters_replace_roles_and_leave_values_alone() {
    let printer = Printer { ascii: false, letters: lambda().with_primitive('ω') };
    assert_eq!(printer.text(&text!("$ω(α) = {}$", power('ω', 3))), "Ω(ω) = ω³");
    // ω is taken, so the usual evaluator gives way.
    assert_eq!(Letters::default().with_primitive('ω'), printer.letters);
}

#[test]
fn a_value_is_never_read_for_marks() {
    let theirs = String::from("$x^2$ {}");
    assert_eq!(text!("{theirs} and {}", 1).plain(), "$x^2$ {} and 1");
}

#[test]
fn brackets_follow_from_the_tree() {
    let squared = |base: &str| Text::from(power(Math::from(base).bound(Precedence::Atom), 2)).plain();
    let printed = ["x", "S₂", "σ′(x)", "x³", "2x", "-1", "1/X", "(a + b)"].map(squared);
    assert_eq!(printed, ["x²", "S₂²", "σ′(x)²", "(x³)²", "(2x)²", "(-1)²", "(1/X)²", "(a + b)²"]);
}

#[test]
fn endless_brackets_are_cut_off() {
    for unit in ["(", "x^(", "x^2", "x₁²"] {
        let endless = format!("${}$", unit.repeat(100_000));
        assert!(Text::written(&endless, Vec::new()).formulas().all(|math| !math.nodes().is_empty()));
    }
}

#[test]
fn a_letter_with_an_accent_is_kept_in_every_form() {
    let estimate = text!("$û_3$ and ${}$", 'é');
    assert_eq!(estimate.markdown(Printer::default()), r"$\hat u _{3}$ and $\text{é}$");
    assert_eq!(Printer::ASCII.text(&estimate), "u^3 and e");
    assert_eq!(ascii("Arıkan, Müller and a crêpe: αx, ĉ"), "Arikan, Muller and a crepe: a x, c^");
}

#[test]
fn placeholders_take_their_values_by_name() {
    let (n, k) = (7, 3);
    assert_eq!(text!("{k} of {n}, {r} and {}: {r}", 1, r = n - k).plain(), "3 of 7, 4 and 1: 4");
    assert_eq!(text!("{n}\u{a0}{}", if n == k { "=" } else { "≠" }, n = 1).plain(), "1\u{a0}≠");
    assert_eq!(math!("x^{n}"), power('x', 7));
}

#[test]
fn an_argument_is_evaluated_once() {
    let mut numbers = 1..;
    assert_eq!(text!("{first} {first}", first = numbers.next().unwrap()).plain(), "1 1");
}
