use itertools::Itertools;

use super::hints;
use crate::Problem;
use crate::algebra::Field;
use crate::codes::random::SeededRng;
use crate::testing::{encoded, problem};

#[test]
fn hints_name_the_convention_and_are_silent_on_random_words() {
    let mut rng = SeededRng::new(8);
    let hint = |problem: Problem| {
        let report = problem.solve().report;
        hints::line(&problem, &report).or(report.neighbour)
    };
    for (sent, read, wanted) in [
        ("conv(171,133)|octal=newest-low", "conv(171,133)", "octal = newest-low"),
        ("wifi", "voyager", "conv(133,171)"),
        ("ccsds-conv", "voyager", "invert = 1"),
    ] {
        let word = encoded(&format!("code={sent}"), 100, 2, &mut rng);
        assert!(hint(problem(&format!("code={read}|received={word}"))).unwrap().contains(wanted), "{sent}");
    }
    let opposite = encoded("code=voyager", 100, 2, &mut rng).replace('0', "-1");
    assert!(hint(problem(&format!("code=voyager|decision=soft|received={opposite}"))).unwrap().contains("polarity"));
    for _ in 0..6 {
        let inverted = encoded("code=voyager|invert=0..1", 200, 2, &mut rng);
        assert!(hint(problem(&format!("code=voyager|received={inverted}"))).unwrap().contains("invert = 0..1"));
    }
    let word = encoded("code=qr(20,10)|first-root=200", 10, 256, &mut rng);
    assert!(hint(problem(&format!("code=qr(20,10)|received={word}"))).unwrap().contains("with first-root = 200 the"));
    let word = encoded("code=ccsds", 223, 256, &mut rng);
    assert!(hint(problem(&format!("code=ccsds|basis=conventional|received={word}"))).unwrap().contains("basis = dual"));
    for (code, n, size) in
        [("rs(7,3)", 7, 8), ("rs(15,9)", 15, 16), ("qr(26,16)", 26, 256), ("bch(31,16)", 31, 2), ("conv(7,5)", 60, 2)]
            .repeat(8)
    {
        let word = rng.word(n, &Field::new(size).unwrap()).iter().map(|symbol| symbol.value()).join(", ");
        assert_eq!(hint(problem(&format!("code={code}|received={word}"))), None);
    }
}
