//! Every key is used, refused or remarked on, and whatever we print can be typed.

use itertools::Itertools;

use crate::algebra::{Element, Field};
use crate::codes::{BlockCode, Grs, Multipliers, Point};
use crate::export::{self, Format, Options};
use crate::problem::code::Code;
use crate::problem::families::FAMILIES;
use crate::problem::spec::vocabulary::lookup;
use crate::problem::{Keys, Problem};
use crate::testing::{attempt, every_example, problem, timeline};

fn results(problem: &Problem) -> Vec<Option<String>> {
    let solution = problem.solve();
    let outcome = Some(solution.outcome().name().to_owned());
    solution.result_names().map(|name| solution.result_json(name)).chain([outcome]).collect()
}

/// The decoder, what was sent, an outer code, and the start of the worked solution without any command that repeats the keys.
fn as_understood(problem: &Problem) -> String {
    let options = Options {
        to: Some(timeline(problem).len().min(60).to_string()),
        detail: Some(export::Detail::Steps),
        ..Options::default()
    };
    let mut text = Vec::new();
    export::write(&mut text, problem, Format::Text, &options).unwrap();
    let text = String::from_utf8(text).unwrap().lines().filter(|line| !line.contains("errata ")).join("\n");
    let outer = if let Some(Code::Concatenated(code)) = &problem.plan.code { Some(&code.outer.code) } else { None };
    let notation = problem.plan.alphabet.notation;
    format!(
        "{} {:?} {notation:?} {outer:?} {text}",
        problem.method(),
        problem.plan.word.as_ref().map(|word| &word.transmission)
    )
}

/// Another value: the next choice, or else the text with its last digit or letter changed.
fn other_value(name: &str, text: &str) -> String {
    let choices = lookup(name).unwrap().choices();
    if let Some(place) = choices.iter().position(|choice| *choice == text) {
        return choices[(place + 1) % choices.len()].into();
    }
    let (at, last) = text.char_indices().rfind(|(_, c)| c.is_alphanumeric() || *c == '#').unwrap();
    let next = match last {
        '1' => '0',
        '0'..='8' => char::from(last as u8 + 1),
        '#' => '.',
        'λ' => 'μ',
        _ => '1',
    };
    format!("{}{next}{}", &text[..at], &text[at + last.len_utf8()..])
}

#[test]
fn a_change_to_any_key_of_any_example_is_noticed() {
    let mut unnoticed = Vec::new();
    for (name, example) in every_example() {
        let before = results(&example);
        for entry in example.keys().iter().filter(|entry| !["title", "notes"].contains(&&*entry.name)) {
            let value = other_value(&entry.name, &entry.text);
            let is_same = |changed: Problem| {
                changed.remarks.is_empty()
                    && results(&changed) == before
                    && as_understood(&changed) == as_understood(&example)
            };
            if example.with(&entry.name, &value).is_ok_and(is_same) {
                unnoticed.push(format!("{name}: {} = {value}", entry.name));
            }
        }
    }
    assert_eq!(unnoticed, [""; 0]);
}

#[test]
fn a_key_added_to_a_code_of_any_family_is_noticed() {
    let codes = [
        "rs(7,3)",
        "bch(15,7)",
        "grs(7,3)|encoding=systematic",
        "cyclic(7)|generator=1+x+x^3",
        "hamming(7,4)",
        "secded(8,4)",
        "golay(23,12)",
        "repetition(5)",
        "parity(5)",
        "simplex(3)",
        "rm(1,3)",
        "linear|generator=110100;011010;101001;111111",
        "goppa(3)|generator=x^2+x+1",
        "ldpc|parity-check=110100;011010;100011",
        "wifi-ldpc(648,540)|iterations=1",
        "ccsds-ldpc(128,64)|iterations=1",
        "polar(8,4)",
        "nr-polar(32,16)",
        "conv(13,17)",
        "turbo(15/13)|interleaver=2 0 3 1",
        "lte-turbo(40)|iterations=1",
        "concatenated|outer.code=rs(7,3)|inner.code=hamming(6,3)",
        "product|rows.code=hamming(6,3)",
        "crc|generator=1011|order=ascending",
    ];
    let added = "generator=1+x parity-check=111 locators=1,2 generator-multipliers=2 check-multipliers=2 root=a^2 \
                 first-root=2 shorten=1 derive=extended encoding=evaluation basis=dual field=3 modulus=0x19 \
                 primitive=6 order=descending puncture=11;10 rate=2/3 invert=0 octal=newest-low \
                 termination=truncated completion=linear burst=1 traceback=2 polarity=plus-is-one syndromes=1";
    let (mut unnoticed, mut families) = (Vec::new(), Vec::new());
    for code in codes {
        let plain = problem(&format!("code={code}|random-errors=1"));
        let before = as_understood(&plain);
        families.push(code.split(['(', '|']).next().unwrap());
        for (key, value) in added.split(' ').map(|pair| pair.split_once('=').unwrap()) {
            if plain
                .with(key, value)
                .is_ok_and(|changed| changed.remarks.is_empty() && as_understood(&changed) == before)
            {
                unnoticed.push(format!("{code}: {key}"));
            }
        }
    }
    // A typed matrix stands over the word in either order.
    assert_eq!(unnoticed, ["linear|generator=110100;011010;101001;111111: order"]);
    // A list of words has no messages, so no errors can be drawn for it.
    assert_eq!(families, FAMILIES.iter().map(|family| family.name).filter(|&name| name != "words").collect_vec());
}

#[test]
fn every_family_has_an_example_of_itself() {
    for family in FAMILIES {
        let keys = crate::problem::Keys::from_pairs([("code", family.example)]).unwrap();
        let spec = crate::problem::Spec::parse(&keys).unwrap();
        assert!(spec.is_of_family(family.name), "{}", family.name);
    }
}

fn more_codes() -> impl Iterator<Item = (&'static str, Problem)> {
    let codes = [
        "code=bch(8191,8087)|shorten=3991",
        "code=bch(31,21)|shorten=16",
        "code=bch(255,207)|shorten=155",
        "code=bch(21,12)|shorten=1",
        "code=rs(15,11)|shorten=3|field=16",
        "code=cyclic(7)|generator=1+x+x^3|shorten=1",
        "code=cyclic(14)|generator=1+x+x^3|shorten=7",
        "code=golay(23,12)|shorten=2",
        "code=golay(24,12)",
        "code=dvb|shorten=100",
        "code=pocsag|shorten=16|derive=extended",
        "code=hamming(39,32)",
        "code=bch(15,7)|derive=dual",
        "code=linear|generator=1 0 1 1\n0 1 0 1",
    ];
    codes.into_iter().map(|keys| (keys, problem(&format!("{keys}|random-errors=1"))))
}

#[test]
fn a_printed_name_gives_the_same_code() {
    for (name, original) in every_example().chain(more_codes()) {
        let Some(Code::Block(block, _)) = &original.plan.code else { continue };
        if original.spec.name().unwrap().chain.is_some() {
            continue;
        }
        let keys = original.keys().without(&["shorten", "derive"]).with("code", &block.name);
        let again = Problem::new(keys).unwrap_or_else(|error| panic!("{name}: {}\n{error}", block.name));
        assert_eq!(results(&again), results(&original), "{name}: {}", block.name);
    }
}

#[test]
fn a_printed_command_poses_the_same_problem() {
    let text = ("a text", problem("task=qr|text= it's $HOME,\n\"a^2\" \\ "));
    for (name, original) in every_example().chain(more_codes()).chain([text]) {
        let words = shell_words::split(&original.keys().command_line()).unwrap();
        let flags = words[2..].iter().tuples().map(|(flag, value)| (&flag[2..], &**value));
        let again = Problem::new(Keys::from_pairs(flags).unwrap().with("task", &words[1])).unwrap();
        assert_eq!(results(&again), results(&original), "{name}");
    }
}

#[test]
fn other_spellings_give_the_same_code() {
    let pairs = [
        ("bch(15,d=5)", "bch(15,7)"),
        ("bch(δ=7, n=15)", "bch(15,5)"),
        ("bch(15,7,2)", "bch(15,7,5)"),
        ("bch(15,7)|generator=0o721", "bch(15,7)"),
        ("bch(255,191)|generator=0o2663470176115333714567", "bch(255,191)"),
        ("[3,2]|generator=101;011", "linear|generator=101;011"),
        ("conv(133,171)|puncture=[1;1;1;0;0;1]", "wifi|rate=3/4"),
        ("bch(30,t=2)", "bch(31,21)|shorten=1"),
        ("bch(20,8)|modulus=0x43", "bch(63,51)|shorten=43"),
        ("rs(k=3 t=2)", "rs(7,3)"),
        ("(7,3) Reed-Solomon code", "rs(7,3)"),
        ("RS(7,3) over GF(16)", "rs(7,3)|field=16"),
        ("rs(7,3)|generator=(x-1)(x-a)(x-a^2)(x-a^3)", "rs(7,3)|first-root=0"),
        ("hamming(m=4)", "hamming(15,11)"),
        ("hamming(2)|field=3", "hamming(4,2)|field=3"),
        ("extended Hamming(8,4)", "hamming(8,4,4)"),
        ("golay(12,6)", "golay(11,6)|derive=extended"),
        ("cyclic(6,3)|generator=1+x+x^3", "cyclic(7)|generator=1+x+x^3|shorten=1"),
        ("linear|generator=111;011|encoding=systematic", "linear|generator=100;011"),
        ("linear|generator=000;110;011;101", "linear(3,2,2)|generator=101;011"),
        ("poly2trellis(7,[171 133])", "conv(171,133)"),
        ("conv(9,561,753)", "conv(561,753)"),
        ("conv(1111001,1011011)", "conv(171,133)"),
        ("conv(K=3,[7,5])", "conv(n=2,k=1,m=2)|generator=1+D+D^2, 1+D^2"),
        ("conv(4,[7,15])", "conv|generator=D+D^2+D^3, 1+D+D^3"),
        ("conv(0b011,0b010)", "conv|generator=D+D^2, D"),
        ("conv([5 4],[23 35 0; 0 5 13])", "conv|generator=1+D^3+D^4, 1+D+D^2+D^4, 0; 0, D+D^3, 1+D^2+D^3"),
    ];
    for (spelled, plain) in pairs {
        let [spelled_one, plain_one] = [spelled, plain].map(|code| problem(&format!("code={code}|random-errors=1")));
        assert_eq!(results(&spelled_one), results(&plain_one), "{spelled}");
    }
}

#[test]
fn a_code_that_is_misstated_is_refused_with_what_to_write() {
    let cases = [
        ("rs(7,3,m=3)", "labels of rs are n, k, d and t"),
        ("rs(7,k=3,k=4)", "k is given twice"),
        ("rs(7,3,4)", "d = 5"),
        ("rs(3,1)|locators=1 2 3", "grs"),
        ("rs(7,3)|generator=x-a", "n - k = 4"),
        ("rs(255,223)|field=8", "2^8"),
        ("rs(7,3)|field=Z_8", "not a field"),
        ("rs(7,3)|field=GF(2 3)", "size of a field"),
        ("RS(7,3) over GF(8)|field=16", "only one"),
        ("grs(7,3)|first-root=0", "rs(n,k)"),
        ("bch(255,207,t=5)", "t = 6"),
        ("bch(15,2)", "bch(15,t=2)"),
        ("bch(32,21)", r#"code = "bch(31,21)", derive = "extended""#),
        ("cyclic(7,3)|generator=1+x+x^3", "(7,4)"),
        ("cyclic(7,4)", "the factors are"),
        ("{000, 11}", "the first word has 3"),
        ("{ab, AB}", "listed twice"),
        ("parity(300)|crossover=p", "limited to length 256"),
        ("goppa(3)|generator=x^2+x|locators=0 a a^2", "cannot be a root"),
        ("hamming(15)", "hamming(15,11)"),
        ("hamming(9,4)", "hamming(7,4)"),
        ("hamming(2,3)", "hamming(2) with field = 3"),
        ("hamming(7,4)|modulus=x^3+x+1", "bch(n,t=1)"),
        ("hamming(7,4)|parity-check=110;011", "(3,1)"),
        ("hamming(7,4)|parity-check=1110100;1101010;1111001", "distance 2"),
        ("linear(6,2)|generator=100110;010101;001011", "(6,3)"),
        ("linear|generator=1+x+x^3", "cyclic(n)"),
        ("linear|generator=1101;1011;1000;0111;0100;0010;0001", "transpose"),
        ("conv(2,1,3)|generator=1+D+D^2, 1+D^2", "conv(2,1,2)"),
        ("conv(3,[171,133])", "7 bits"),
        ("poly2trellis(5,[37 33],77)", "more than the constraint length"),
        ("wifi|rate=3/4|puncture=11;10", "only one"),
        ("ccsds(255,239)", "RS(255,223)"),
        ("dual [7,4] of hamming(7,4)", "[7,3]"),
        ("concatenated|outer.code=rs(7,3)|inner.code=hamming(6,3)|field=8", "outer.field"),
    ];
    for (code, expected) in cases {
        let error = attempt(&format!("task=inspect|code={code}")).expect_err(code);
        assert!(error.brief().contains(expected), "{code}\n{error}");
    }
}

#[test]
fn a_key_that_changes_nothing_is_remarked_on() {
    let cases = [
        ("code=conv(7,5)|order=descending", "time order"),
        ("code=hamming(8,4)|derive=extended", "always 0"),
        ("code=cyclic(7)|generator=1+x+x^3|first-root=0", "with 1 it could use 2"),
        ("task=factor|polynomial=x^7-1|code=rs(7,3)", "`code` does not apply"),
    ];
    for (keys, expected) in cases {
        let remarks = problem(&format!("task=inspect|{keys}")).remarks;
        assert!(remarks.iter().any(|remark| remark.contains(expected)), "{keys}\n{remarks:?}");
    }
}

#[test]
fn an_extended_hamming_code_corrects_any_error_and_detects_any_two() {
    for (n, k) in [(8, 4), (13, 8), (16, 11)] {
        for positions in (1..=2).flat_map(|count| (0..n).combinations(count)) {
            let keys = format!("code=hamming({n},{k})|message={}|errors={}", "1".repeat(k), positions.iter().join(" "));
            assert_eq!(problem(&keys).solve().outcome().name(), ["corrected", "failed"][positions.len() - 1], "{keys}");
        }
    }
}

#[test]
fn a_systematic_grs_code_has_the_same_codewords_with_the_message_first() {
    let f = Field::new(5).unwrap();
    for infinite in 0..6 {
        let mut points = (0..5).map(|x| Point::Finite(Element(x))).collect_vec();
        points.insert(infinite, Point::Infinity);
        let plain = Grs::new(&f, 3, points, Multipliers::Generator([2, 1, 3, 4, 2, 3].map(Element).into())).unwrap();
        let [systematic, plain] = [plain.clone().systematic(), plain].map(BlockCode::from);
        for message in (0..3).map(|_| (0..5).map(Element)).multi_cartesian_product() {
            let codeword = systematic.encode(&message);
            assert_eq!((&codeword[..3], &systematic.message_of(&codeword)), (&message[..], &message));
            assert!(plain.parity_check().unwrap().apply(&codeword, &f).iter().all(|check| check.is_zero()));
            assert_eq!(systematic.generator_matrix().unwrap().combine(&message, &f), codeword);
            assert_eq!(plain.message_of(&plain.encode(&message)), message);
        }
    }
}
