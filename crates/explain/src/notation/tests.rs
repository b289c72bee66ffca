use itertools::{Itertools, iproduct};

use super::*;
use crate::algebra::{Element, Field, Poly};
use crate::codes::random::SeededRng;

fn read(size: u32, text: &str) -> Result<Vec<Option<u32>>, ParseError> {
    let a = Alphabet::new(&Field::new(size).unwrap());
    Ok(Reader::new(&a)
        .vector(text.into(), None, Order::Ascending)?
        .symbols
        .iter()
        .map(|symbol| symbol.map(Element::value))
        .collect())
}

#[test]
fn printing_and_then_reading_is_the_identity() {
    let mut rng = SeededRng::new(3);
    for (size, (_, notation)) in iproduct!([2, 3, 4, 8, 9, 11, 16, 27, 32, 256, 929, 1024], Notation::NAMED) {
        let a = Alphabet::new(&Field::new(size).unwrap());
        let a = if Notation::choices(&a.field).contains(&notation) { a.in_notation(notation) } else { a };
        for length in (1..9).cycle().take(120) {
            let word = rng.word(length, &a.field);
            let reader = Reader::new(&a);
            let poly = Poly::new(&word);
            let on_screen = Reader { radix: a.radix(), ..reader };
            let typed = a.of_word(&word[..]).typed();
            assert_eq!(
                reader.elements(typed.as_str().into(), Some(length), Order::Ascending).as_ref(),
                Ok(&word),
                "GF({size}): {typed}"
            );
            assert_eq!(
                reader.polynomial(a.typed_poly(&poly).as_str().into()).as_ref(),
                Ok(&poly),
                "GF({size}): {}",
                a.typed_poly(&poly)
            );
            for shown in [a.poly(&poly).to_string(), crate::text::Printer::ASCII.math(&a.poly(&poly))] {
                assert_eq!(on_screen.polynomial(shown.as_str().into()).as_ref(), Ok(&poly), "GF({size}): {shown}");
            }
        }
    }
}

#[test]
fn pasted_forms_give_the_same_word() {
    let bytes = [
        "hex:ff00 1d41",
        "FF 00 1D 41",
        "ff001d41",
        "ff:00:1d:41",
        "[255, 0, 29, 65]",
        "b'\\xff\\x00\\x1dA'",
        "bytearray(b\"\\xff\\x00\\x1d\\x41\")",
        "static const uint8_t word[4] = { 0xFF, 0x00, /* data */ 0x1D, 0x41 }; // end",
        "np.array([255,   0,  29,  65], dtype=uint8)",
        "GF([255, 0, 29, 65], order=2^8)",
        "vector(GF(2^8), [z8^175, 0, z8^8, z8^6 + 1])",
        "ans = GF(2^8) array. Primitive polynomial = D^8+D^4+D^3+D^2+1 (285 decimal)\n\nArray elements =\n\n Columns \
         1 through 3\n 255 0 29\n Column 4\n 65",
        "00000000: ff00 1d41                                ...A",
        "00000000  ff 00 1d 41                                       |...A|\n00000004",
        "0000000 ff 00 1d 41\n0000004",
        "\\begin{pmatrix} \\alpha^{175} & 0 & \\alpha^8 & \\alpha^{6} + 1 \\end{pmatrix}",
        "r(x) = α¹⁷⁵ + α⁸x² + (α⁶ + 1)x³",
        "['0xff', '0x0', '0x1d', '0x41']",
        "00000000: 411d00ff                             ...A",
        "0x7ffe12a0 <word>:\t0xff\t0x00\n0x7ffe12a2 <word+2>:\t0x1d\t0x41",
        "Out[3]: [np.uint8(255), np.uint8(0), np.uint8(29), np.uint8(65)]",
        ">>> [GF(255, order=2^8), GF(0, order=2^8), GF(29, order=2^8), GF(65, order=2^8)]",
        "sage: Poly(65x^3 + 29x^2 + 255, GF(2^8))",
        "ans =\n  1×4 uint8 row vector\n  255 0 29 65",
        "1x4 uint8 row vector\n  255 0 29 65",
        "4-element Vector{UInt8}:\n 0xff\n 0x00\n 0x1d\n 0x41",
        "{(byte) 0xff, (uint8_t) 0, 29u, 65U}",
        "array([255., 0., 2.9e+01, 65.0])",
        "[-1, 0, 29, 65]",
        "bytes.fromhex('ff00 1d41')",
        "\\xff\\x00\\x1d\\x41",
        "0xff001d41",
        "FF-00-1D-41",
        "11111111 00000000 00011101 01000001",
        "(255, 0, 29, 65)^T",
        "\\left[\\begin{array}{cc} 255 & 0 \\\\ 29 & 65 \\end{array}\\right]",
        "unsigned char w[] = {\n  0xff, 0x00, 0x1d, 0x41\n};\nunsigned int w_len = 4;",
        "{0xFFu, 0x00U, 0x1Du, 0x41UL}",
        "\"\\xff\\x00\"\n\"\\x1d\\x41\"",
        "\"\\377\\0\\035A\"",
        "new byte[]{(byte)0xff, 0, 29, 65}",
        "[]byte{0xff, 0x00, 0x1d, 0x41}",
        "vec![255u8, 0, 29_u8, 65]",
        "<Buffer ff 00 1d 41>",
        "8'hff, 8'h00, 8'h1d, 8'h41",
        ">>> codec.encode(b\"x\")\nbytearray(b'\\xff\\x00\\x1dA')",
        "α 175 + α 8 x 2 + (α 6 + 1) x 3",
        "255 + 29 t^2 + 65 t^3",
        "255 + x^2 * (29 + 65 x)",
        "(29 + 65 x) * x^2 + ((255))",
        "base64:/wAdQQ==",
        "base64: _wAd\nQQ",
        "base64.b64decode(b'/wAdQQ==')",
        "$FF, $00, $1D, $41",
        ".byte $ff,$00,$1d,$41",
        "0FFh 0 1Dh 41H",
        "$255$, $0$, $29$, $65$",
        "0XFF00_1D41",
        "0000000 377 000 035 101\n0000004",
        "0000000 000377 040435\n0000004",
        "0000000 255   0  29  65\n0000004",
        "0000000   -1    0   29   65\n0000004",
        "0000000   255 16669\n0000004",
        "00000000: 11111111 00000000 00011101 01000001                    ...A",
        "0x7ffe12a0 <word>:\t255\t0\t29\t65",
        "# bytes\r255\r0\r29\r65\r",
        "% saved\r\n255, 0,,\r\n29, 65,,\r\n",
        "Received: 255 0 29 65",
        "byte\n255\n0\n29\n65",
        "index,value\n0,255\n1,0\n2,29\n3,65",
        "[1] 255   0\n[3]  29  65",
        "r0 = 255, r1 = 0, r2 = a^8, r3 = 65",
    ];
    for text in bytes {
        assert_eq!(read(256, text), Ok([255, 0, 29, 65].map(Some).into()), "{text}");
    }
    assert_eq!(read(2, "[True, False]"), Ok(vec![Some(1), Some(0)]));
    // Only the first line shows that the words are turned round.
    let turned = read(256, "00000000: 44434241  ABCD\n00000004:     8281  ..").unwrap();
    assert_eq!(turned, [0x41, 0x42, 0x43, 0x44, 0x81, 0x82].map(Some));
    assert_eq!(read(2, &format!("hex:{}", "0100".repeat(8))).unwrap(), [Some(1), Some(0)].repeat(8));
    assert_eq!(read(256, "0000000 31 32  >12<\n0000002"), Ok(vec![Some(0x31), Some(0x32)]));
    // od counts in octal.
    let bytes = Alphabet::new(&Field::new(256).unwrap());
    let repeated = "0000000 07 07 07 07\n*\n0000020 01\n0000021";
    assert_eq!(Reader::new(&bytes).elements(repeated.into(), Some(17), Order::Ascending).unwrap().len(), 17);
    assert_eq!(read(2, "10* 1?"), Ok(vec![Some(1), Some(0), None, Some(1), None]));
    assert_eq!(read(9, "2*a + 1 * -1 a^-1"), Ok(vec![Some(7), None, Some(2), Some(4)]));
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    assert!(read(8, "1 2a").unwrap_err().message.contains("could be"));
    assert!(read(256, "array([1, 2, ..., 9])").unwrap_err().message.contains("left out"));
    for (size, text, cause) in [
        (256, "0000000   H  \\n\n0000002", "od -t x1"),
        (256, " 07 07 07 07\n*\n 01", "add -v"),
        (2, "1,0,,1", "no value between"),
        (2, "10x1", "an erasure is written"),
        (256, "Hello there", "text:"),
        (256, "SGkgdGhlcmU=", "base64:"),
        (256, "base64:S", "not base64"),
        (8, "1 x x^2", "expected + or *"),
        (8, "x^2 + z", "one variable"),
        (8, "1..9", "8 is not in GF(8)"),
        (8, "S1 = 1, S3 = 2", "order of their numbers"),
        (2, "m = [1 0], r = [1 1 0]", "second value"),
        (2, "fliplr([1 1 0])", "calculation"),
    ] {
        let message = read(size, text).unwrap_err().message;
        assert!(message.contains(cause), "{text}: {message}");
    }
    assert_eq!(read(8, "1 a 9").unwrap_err().span, 4..5);
    let a = Alphabet::new(&Field::new(256).unwrap());
    for text in ["α 8 , 1 , α", "b'1d0102'"] {
        assert_eq!(Reader::new(&a).elements(text.into(), Some(3), Order::Ascending).unwrap(), [29, 1, 2].map(Element));
    }
    assert!(Reader::new(&Alphabet::bits()).polynomial("1011".into()).unwrap_err().message.contains("either end"));
}

#[test]
fn what_could_mean_two_things_offers_a_plain_spelling_of_each() {
    let cases: [(u32, &str, &[&[u32]]); 9] = [
        (8, "α3 α−1", &[&[3, 5], &[3, 3]]),
        (16, "a 1 9", &[&[2, 1, 9], &[10, 1, 9]]),
        (256, "10 a 12 3", &[&[10, 2, 12, 3], &[16, 10, 18, 3]]),
        (256, "00000000: cbcac9c8  ....", &[&[203, 202, 201, 200], &[200, 201, 202, 203]]),
        (256, "0000000 00ff 411d\n0000004", &[&[255, 0, 29, 65], &[0, 255, 65, 29]]),
        (256, " 6948 2e20", &[&[0x69, 0x48, 0x2E, 0x20], &[0x48, 0x69, 0x20, 0x2E]]),
        (256, " 000377 040435", &[&[255, 0, 29, 65], &[0, 3, 0x77, 4, 4, 0x35]]),
        (256, " 377 000 035 101", &[&[255, 0, 29, 65]]),
        (256, "[010, 020]", &[&[10, 20], &[8, 16]]),
    ];
    for (size, text, expected) in cases {
        let readings = read(size, text).unwrap_err().readings;
        let word = |reading: &Reading| read(size, &reading.spelling).unwrap().into_iter().flatten().collect_vec();
        assert_eq!(readings.iter().map(word).collect_vec(), expected, "{text}");
    }
}

#[test]
fn soft_values_keep_their_decimals() {
    for text in [
        "-0.7 1.25 *",
        "[-0.7, 1.25, 0]",
        "−0,7; 1,25; 0",
        "-0,7, 1,25, 0",
        "{-0.7f, 1.25f, 0}",
        "1.0e-01 *\n -7 12.5 0",
        "LLR (dB)\r\n-0.7\r\n1.25\r\n0\r\n",
        "Run 3\r\"y\"\r-0,7\r1,25\r0",
        ",llr\n0,-0.7\n1,1.25\n2,0.0",
        "time;volts\n0,001;-0,7\n0,002;1,25\n0,003;0",
        "[1] -0.70  1.25\n[3]  0.00",
        "0000000 -0.7 1.25\n0000010 0\n0000014",
        "array([-7.0e-01,  1.25e+00, 0.])",
    ] {
        let soft = FixedPoint::new(&real_values(text.into()).unwrap()).unwrap();
        assert_eq!((soft.values, soft.decimals), (vec![-70, 125, 0], 2), "{text}");
    }
    assert_eq!(real_values("1,-2, 3".into()).unwrap(), [1.0, -2.0, 3.0]);
}

#[test]
fn a_gap_among_soft_values_is_refused() {
    for (text, cause) in
        [("0.5,,0.7", "no value"), ("1 -1\n*\n1", "add -v"), ("y\nNA\n0.5", "real number"), ("1\n#N/A\n2", "no value")]
    {
        assert!(real_values(text.into()).unwrap_err().message.contains(cause), "{text}");
    }
    assert_eq!(real_values("1\n*\n-1".into()).unwrap(), [1.0, 0.0, -1.0]);
}

#[test]
fn a_matrix_is_the_same_however_its_rows_are_told_apart() {
    let bits = Alphabet::bits();
    let rows = |a: &Alphabet, text: &str| {
        let matrix = Reader::new(a).matrix(text.into()).map_err(|error| error.message)?;
        Ok::<_, String>(matrix.rows().map(|row| row.iter().map(|entry| entry.value()).collect_vec()).collect_vec())
    };
    for text in [
        "1001; 0111",
        "1001, 0111",
        "1001 0111",
        "{1001,0111}",
        "10|01 01|11",
        "10 01, 01 11",
        "1 0 0 1, 0 1 1 1",
        "1001\r0111\r",
        "1;0;0;1\n0;1;1;1\n",
        "```\n1001\n0111\n```",
        "# G\r1,0,0,1\r0,1,1,1",
        "[1 0 0 1] [0 1 1 1]",
        "(1,0,0,1), (0,1,1,1)",
        "[[1, 0, 0, 1], [0, 1, 1, 1]]",
        "g1 = 1001, g2 = 0111",
        "[1 0; 0 1; 0 1; 1 1]'",
        "np.array([[1, 0], [0, 1], [0, 1], [1, 1]]).T",
        "     [,1] [,2] [,3] [,4]\n[1,]    1    0    0    1\n[2,]    0    1    1    1",
    ] {
        assert_eq!(rows(&bits, text), Ok(vec![vec![1, 0, 0, 1], vec![0, 1, 1, 1]]), "{text}");
    }
    for text in ["1 1 1", "1, 1, 1", "111"] {
        assert_eq!(rows(&bits, text), Ok(vec![vec![1, 1, 1]]), "{text}");
    }
    assert!(rows(&bits, "1001, 011").unwrap_err().contains("as in the first row"));
    let bytes = Alphabet::new(&Field::new(256).unwrap());
    assert_eq!(rows(&bytes, "10 20; 1f 30"), Ok(vec![vec![0x10, 0x20], vec![0x1F, 0x30]]));
}

#[test]
fn a_range_holds_both_its_ends() {
    for text in ["1..3 5", "[1 .. 3, 5]", "1..=3, 5"] {
        assert_eq!(read(7, text), Ok([1, 2, 3, 5].map(Some).into()), "{text}");
        assert_eq!(numbers(text.into()).unwrap().iter().map(|number| number.0).collect_vec(), [1, 2, 3, 5], "{text}");
    }
    assert!(numbers("0..99999999999".into()).unwrap_err().message.contains("limit"));
}

#[test]
fn deep_brackets_are_refused_by_the_name_of_their_limit() {
    let bits = Alphabet::bits();
    for (open, close) in [("(", ")"), ("[", "]"), ("{", "}"), ("(", "")] {
        let text = format!("{}1{}", open.repeat(50_000), close.repeat(50_000));
        let (reader, text) = (Reader::new(&bits), TextSlice::from(&*text));
        for error in [
            reader.vector(text, None, Order::Ascending).err(),
            reader.polynomial(text).err(),
            reader.element(text).err(),
            reader.matrix(text).err(),
            real_values(text).err(),
            numbers(text).err(),
        ] {
            assert!(error.unwrap().message.contains("nested deeper than the limit of 32"));
        }
    }
}

#[test]
fn no_text_panics_a_parser_and_every_mistake_lies_within_it() {
    let pieces = "a|x|^|-|+| \
                  |1|0|0x|(|)|[|]|{|}|,|;|*|/|\\|α|³|⁻|hex:|b'|'|=|\n|99999999999999999999|é|\\begin{array}{|00000000: \
                  |ff|#|.|mod|\u{FEFF}|z3|GF(|\\x|0b|^T|order=|0000000 |$|h|..|\r|t|S1=|base64:|text:|'b|377 |_";
    let pieces = pieces.split('|').collect_vec();
    let mut rng = SeededRng::new(9);
    let fields = [2, 8, 9, 256].map(|size| Alphabet::new(&Field::new(size).unwrap()));
    for _ in 0..12_000 {
        let text = (0..rng.below(9)).map(|_| *rng.pick(&pieces)).join("");
        let reader = Reader::new(rng.pick(&fields));
        let slice = TextSlice::from(text.as_str());
        let mistakes = [
            reader.vector(slice, Some(7), Order::Descending).err(),
            reader.polynomial(slice).err(),
            reader.matrix(slice).err(),
            real_values(slice).err(),
            integer::<u32>(slice).err(),
            numbers(slice).err(),
        ];
        assert!(
            mistakes.iter().flatten().all(|error| error.span.start <= error.span.end && error.span.end <= text.len()),
            "{text:?}"
        );
    }
}

#[test]
fn the_calculator_differentiates_and_evaluates_named_polynomials() {
    let a = Alphabet::new(&Field::new(7).unwrap());
    let known = |name: &str| match name {
        "f" => Some(super::KnownValue::Polynomial(Poly::new([1, 0, 1].map(Element)))),
        "σ" => Some(super::KnownValue::Polynomial(Poly::new([1, 3].map(Element)))),
        "ω" => Some(super::KnownValue::Polynomial(Poly::new([Element(4)]))),
        "S1" => Some(super::KnownValue::Element(Element(2))),
        _ => None,
    };
    let reader = Reader { known: &known, ..Reader::new(&a) };
    // f = 1 + x² and σ = 1 + 3x, modulo 7. The derivative of σ is 3 everywhere, and ω is 4 everywhere.
    for (text, value) in
        [("f(2)", 5), ("f(2)^2", 4), ("f'(3)", 6), ("σ'(2)", 3), ("ω(3)", 4), ("S₁(3)^2", 4), ("f mod x - 2", 5)]
    {
        assert_eq!(reader.element(text.into()), Ok(Element(value)), "{text}");
    }
    for (text, span) in [("1 + (2", 4..5), ("1 + 2)", 5..6), ("x^y", 2..3), ("1/0", 2..3), ("1 +", 3..3)] {
        assert_eq!(reader.expression(text.into()).unwrap_err().span, span, "{text}");
    }
}
