use errata::algebra::{Field, Poly};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use super::algebra::elements;
use super::{attempt, for_all, in_delays, numbers, results, solved};

fn polynomials(f: &Field, list: &Value) -> Vec<Poly> {
    list.as_array().unwrap().iter().map(|coefficients| Poly::new(elements(f, &numbers(coefficients)))).collect()
}

/// The 2×2 minors of a matrix with three columns.
fn minors(g: &[Vec<Poly>]) -> Vec<Poly> {
    let f = Field::binary();
    [(0, 1), (0, 2), (1, 2)].map(|(i, j)| g[0][i].times(&g[1][j], &f).plus(&g[0][j].times(&g[1][i], &f), &f)).into()
}

#[test]
fn factors_multiply_back_and_are_irreducible() {
    for_all(200, (select(&[2, 3, 4, 5, 9]), vec(0..9u32, 1..6), vec(0..9u32, 0..3)), |(size, single, squared)| {
        let f = Field::new(size).unwrap();
        let [a, b] = [single, squared].map(|low| Poly::new(elements(&f, &[low, vec![1]].concat())));
        let whole = a.times(&b, &f).times(&b, &f);
        let typed = whole.coefficients().iter().map(|c| c.value()).collect_vec();
        let factors = polynomials(&f, &solved(&format!("task=factor|field={size}|polynomial={typed:?}"))["factors"]);
        assert_eq!(factors.iter().fold(Poly::one(), |product, factor| product.times(factor, &f)), whole);
        for factor in factors {
            let up_to_half = size..size.pow(factor.degree().unwrap() as u32 / 2 + 1);
            let mut divisors = up_to_half.map(|integer| Poly::from_integer(integer.into(), &f));
            assert!(divisors.all(|divisor| !factor.rem(&divisor, &f).is_zero()));
        }
    });
}

#[test]
fn the_inverse_transform_inverts() {
    for_all(200, (select(&[(8, 7), (9, 8), (9, 4), (11, 5), (16, 3)]), any::<[u32; 8]>()), |((size, n), raw)| {
        let vector = raw[..n].iter().map(|value| value % size).collect_vec();
        let spectrum = solved(&format!("task=dft|field={size}|vector={vector:?}"))["spectrum"].take();
        let inverse = solved(&format!("task=dft|field={size}|inverse=true|vector={spectrum}"));
        assert_eq!(numbers(&inverse["spectrum"]), vector);
    });
}

#[test]
fn no_shorter_register_yields_the_sequence() {
    for_all(200, vec(0..2u32, 1..11), |bits| {
        let predicted =
            |j: usize, length: usize, taps: u32| (1..=length).map(|i| taps >> (i - 1) & bits[j - i]).sum::<u32>() % 2;
        let yields = |length: usize, taps: u32| (length..bits.len()).all(|j| predicted(j, length, taps) == bits[j]);
        let shortest = (0..).find(|&length| (0..1 << length).any(|taps| yields(length, taps))).unwrap();
        assert_eq!(solved(&format!("task=lfsr|sequence={bits:?}"))["length"], shortest);
    });
}

#[test]
fn a_canonical_generator_gives_the_same_code() {
    let f = Field::binary();
    let highest = |polys: &Vec<Poly>| polys.iter().filter_map(Poly::degree).max();
    for_all(200, vec(vec(0..16u32, 3), 2), |entries| {
        let row = |row: &Vec<u32>| row.iter().map(|&bits| Poly::from_integer(bits.into(), &f)).collect();
        let given = minors(&entries.iter().map(row).collect_vec());
        let gcd = given.iter().fold(Poly::zero(), |gcd, minor| gcd.gcd(minor, &f));
        let typed = entries.iter().map(|row| row.iter().copied().map(in_delays).join(", ")).join("; ");
        let problem = attempt(&format!("task=inspect|code=conv|generator={typed}"));
        assert_eq!(problem.is_err(), gcd.is_zero());
        let Ok(problem) = problem else { return };
        let canonical = results(&problem)["canonical_generator"].take();
        let rows = canonical.as_array().unwrap().iter().map(|row| polynomials(&f, row)).collect_vec();
        // The same code has minors in proportion, and a basic generator's are coprime.
        assert_eq!(minors(&rows), given.iter().map(|minor| minor.div_rem(&gcd, &f).0).collect_vec());
        // A reduced generator's are as high as its rows.
        assert_eq!(highest(&minors(&rows)), rows.iter().map(highest).sum());
    });
}

fn result(keys: &[(&str, &str)], name: &str) -> serde_json::Value {
    let problem = errata::Problem::from_keys(keys.iter().copied()).unwrap_or_else(|error| panic!("{keys:?}: {error}"));
    serde_json::from_str(&problem.solve().result_json(name).unwrap()).unwrap()
}

#[test]
fn the_calculator_agrees_with_work_by_hand() {
    for (field, lines, value) in [
        ("8", "a^3 + a^4", "5"),
        ("7", "det([1 2; 3 4])", "5"),
        ("7", "M = [1 2; 3 4]; M^-2 * M^3", "[[1,2],[3,4]]"),
        ("7", "M = [1 2; 3 4]; 2 M - transpose(M)", "[[1,1],[4,4]]"),
        ("7", "solve([1 2; 3 4], [5 4])", "[1,2]"),
        ("7", "trace([1 2; 3 4]) + det([2 0; 0 1])^2", "2"),
        ("2", "G = [1 1 0; 0 1 1]\nG * transpose(kernel(G))", "[[0],[0]]"),
        ("2", "rank([110; 011; 101])", "2"),
        ("2", "G = [1 1 0; 0 1 1]; G * G^T", "[[0,1],[1,0]]"),
        ("2", "G = [1 1 0; 0 1 1]; G * G'", "[[0,1],[1,0]]"),
        ("2", "g(x) = x^2 + x + 1; g(1)", "1"),
        ("2", "rref([1 1; 1 1])", "[[1,1],[0,0]]"),
        ("2", "u = [1 0 1 1]; distance(u, [1 1 1 0]) + weight(u)", "5"),
        ("2", "factor(x^3 + 1)", "[[1,1],[1,1,1]]"),
        ("2", "g = x^3 + x + 1; (x^7 + 1)/g mod x^2", "[1,1]"),
        ("5", "roots(x^2 + 1)", "[2,3]"),
        ("16", "order(a^3)", "5"),
        ("16", "minpoly(a^5)", "[1,1,1]"),
        ("16", "k = log(a + 1); a^k", "3"),
        ("4", "trace(a)", "1"),
    ] {
        assert_eq!(
            result(&[("task", "calc"), ("field", field), ("lines", lines)], "value").to_string(),
            value,
            "{lines}"
        );
    }
}

#[test]
fn the_calculator_names_the_cause_of_a_mistake() {
    for (lines, cause) in [
        ("inv([1 1; 1 1])", "has rank 1"),
        ("det([1 1 0; 0 1 1])", "a square matrix, not a 2×3 matrix"),
        ("[1 0; 0 1] * [1 1 1]", "a 2×2 matrix with a vector of length 3"),
        ("[1 0] + [1 1 1]", "cannot combine"),
        ("solve([1 1; 1 1], [0 1])", "no solution"),
        ("log(0)", "other than 0, not 0"),
        ("sqrt(2)", "roots(x^2 - c)"),
        ("x = 1", "already means"),
        ("det", "expected a bracket"),
        ("det([1 0; 0 1]) / 0", "divided by it"),
    ] {
        let error = errata::Problem::from_keys([("task", "calc"), ("lines", lines)]).unwrap_err().to_string();
        assert!(error.contains(cause), "{lines}: {error}");
    }
}

#[test]
fn the_cyclic_codes_of_a_length_are_the_divisors_that_trial_finds() {
    use errata::algebra::{Field, Poly};
    for (q, n) in [(2, 7), (2, 12), (3, 6), (4, 5), (5, 4)] {
        let (f, mut counts) = (Field::new(q).unwrap(), vec![0; n + 1]);
        let monic =
            (1..2 * u64::from(q).pow(n as u32)).map(|i| Poly::from_integer(i, &f)).filter(|g| g.leading().value() == 1);
        monic.filter(|g| Poly::cycle(n, &f).rem(g, &f).is_zero()).for_each(|g| counts[n + 1 - g.len()] += 1);
        let keys = [("task", "inspect"), ("code", &format!("cyclic({n})")), ("field", &q.to_string())];
        assert_eq!(result(&keys, "codes_by_dimension"), serde_json::json!(counts));
    }
}

/// MacWilliams and Sloane, chapter 8, section 3.
#[test]
fn the_hamming_codes_idempotent_is_that_of_the_book() {
    let keys = [("task", "inspect"), ("code", "cyclic(7)"), ("generator", "1 + x + x^3")];
    assert_eq!(result(&keys, "idempotent").to_string(), "[0,1,1,0,1]");
}

#[test]
fn a_polynomial_in_p_has_the_value_that_a_number_gives() {
    for (code, name) in itertools::iproduct!(["hamming(7,4)", "golay(11,6)", "rs(4,2)"], ["undetected", "word_error"]) {
        let with = |p: &str| result(&[("task", "inspect"), ("code", code), ("crossover", p)], name);
        let value = with("p").as_array().unwrap().iter().rev().fold(0.0, |sum, c| sum * 0.2 + c.as_f64().unwrap());
        assert!((value - with("0.2").as_f64().unwrap()).abs() < 1e-12, "{code} {name}");
    }
}

#[test]
fn a_list_of_words_is_the_same_code_however_it_is_typed() {
    for code in [
        "{00000, 11100, 00111}",
        "{00000 11100 00111}",
        "{(0,0,0,0,0), (1,1,1,0,0), (0,0,1,1,1)}",
        "{0 0 0 0 0; 1 1 1 0 0; 0 0 1 1 1}",
    ] {
        assert_eq!(result(&[("task", "inspect"), ("code", code)], "distance"), 3, "{code}");
        assert_eq!(result(&[("code", code), ("received", "111*1")], "codeword").to_string(), "[1,1,1,0,0]", "{code}");
    }
    assert_eq!(
        result(&[("code", "{000, 111}"), ("received", "011"), ("index-base", "1")], "positions").to_string(),
        "[1]"
    );
    let cities = ("code", "{London, Berlin, Dublin, Lisbon}");
    assert_eq!(result(&[cities, ("received", "dublon")], "codeword"), "DUBLIN");
    let tie = errata::Problem::from_keys([("code", "{00, 11}"), ("received", "01")]).unwrap().solve();
    assert!(tie.reason().unwrap().contains("equally near"));
}

#[test]
fn a_supposed_syndrome_gives_the_decode_of_those_syndromes() {
    let word = [("code", "rs(7,3)"), ("received", "a^3 1 a a^2 a^3 a 1")];
    for algorithm in ["euclid", "berlekamp-massey", "peterson"] {
        let supposing = [word[0], word[1], ("algorithm", algorithm), ("suppose", "S2 = a; S4 = 1")];
        let given = [word[0], ("algorithm", algorithm), ("syndromes", "a^2 a a^5 1")];
        assert_eq!(result(&supposing, "syndromes"), result(&given, "syndromes"));
        assert_eq!(result(&supposing, "locator"), result(&given, "locator"));
    }
    let unnoticed = errata::Problem::from_keys([word[0], word[1], ("suppose", "syndromes = 0 0 0 0")]).unwrap();
    assert_eq!(unnoticed.solve().outcome(), errata::Outcome::Doubtful);
    for (suppose, cause) in [("q1 = x", "only from another value of: syndromes"), ("S2", "a name and a value")] {
        let error = errata::Problem::from_keys([word[0], word[1], ("suppose", suppose)]).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn check_takes_its_task_from_a_file_with_no_word() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("homework.toml");
    for (rest, verdict) in [
        ("[answers]\nd = 3", "right"),
        ("[answers]\nd = 2", "wrong"),
        ("message = '11'\n[answers]\ncodeword = '11101'", "right"),
    ] {
        std::fs::write(&file, format!("code = 'linear'\ngenerator = '10110; 01011'\n{rest}")).unwrap();
        let out = crate::command_line::run(&["check", file.to_str().unwrap(), "--format", "json"], "").out;
        assert_eq!(serde_json::from_str::<serde_json::Value>(&out).unwrap()["outcome"], verdict, "{rest}");
    }
}
