use itertools::{Itertools, iproduct};

use super::*;
use crate::algebra::{Element, Field, Poly};
use crate::codes::noise::Dice;

fn read(size: u32, text: &str) -> Result<Vec<Option<u32>>, Mistake> {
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
    let mut dice = Dice::new(3);
    for (size, (_, notation)) in iproduct!([2, 3, 4, 8, 9, 11, 16, 27, 32, 256, 929, 1024], Notation::NAMED) {
        let a = Alphabet::new(&Field::new(size).unwrap());
        let a = if Notation::choices(&a.field).contains(&notation) { a.in_notation(notation) } else { a };
        for length in (1..9).cycle().take(120) {
            let word = dice.word(length, &a.field);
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
            for shown in [a.poly(&poly), text::ascii(&a.poly(&poly))] {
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
        "0000000 00ff 411d\n0000004",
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
    ];
    for text in bytes {
        assert_eq!(read(256, text), Ok([255, 0, 29, 65].map(Some).into()), "{text}");
    }
    assert_eq!(read(2, "[True, False]"), Ok(vec![Some(1), Some(0)]));
    // Only the first line shows that the words are turned round.
    let turned = read(256, "00000000: 44434241  ABCD\n00000004:     8281  ..").unwrap();
    assert_eq!(turned, [0x41, 0x42, 0x43, 0x44, 0x81, 0x82].map(Some));
    assert_eq!(read(2, &format!("hex:{}", "0100".repeat(8))).unwrap(), [Some(1), Some(0)].repeat(8));
    // od counts in octal.
    assert_eq!(read(256, "0000000 07 07 07 07\n*\n0000020 01\n0000021").unwrap().len(), 17);
    assert_eq!(read(2, "10* 1?"), Ok(vec![Some(1), Some(0), None, Some(1), None]));
    assert_eq!(read(9, "2*a + 1 * -1 a^-1"), Ok(vec![Some(7), None, Some(2), Some(4)]));
}

#[test]
fn what_could_mean_two_things_is_refused_or_remarked_on() {
    assert!(read(8, "1 2a").unwrap_err().message.contains("could be"));
    assert!(read(256, "array([1, 2, ..., 9])").unwrap_err().message.contains("left out"));
    assert!(read(256, "0000000 104 101\n0000002").unwrap_err().message.contains("od -t x1"));
    assert_eq!(read(8, "1 a 9").unwrap_err().span, 4..5);
    assert!(read(8, "α3 α−1").unwrap_err().message.contains("a^-1 or a - 1"));
    let a = Alphabet::new(&Field::new(256).unwrap());
    for (text, remark) in [
        ("10 11 12", "decimal"),
        ("a1 10 25", "decimal"),
        ("10 a 12 3", "any a as α"),
        ("00000000: cbcac9c8  ....", "xxd -e"),
        ("-7 10", "signed"),
        ("0000000 00ff 411d", "little-endian"),
        ("GF([1, 2], order=2^4)", "field = 16"),
        ("GF(2^8) array. Primitive polynomial = D^8+D^7+D^2+D+1 (391 decimal)\nArray elements =\n1 2", "modulus = 391"),
    ] {
        let vector = Reader::new(&a).vector(text.into(), None, Order::Ascending).unwrap();
        assert!(vector.remark.is_some_and(|said| said.contains(remark)), "{text}");
    }
    for text in ["α 8 , 1 , α", "b'1d0102'"] {
        assert_eq!(Reader::new(&a).elements(text.into(), Some(3), Order::Ascending).unwrap(), [29, 1, 2].map(Element));
    }
    assert!(soft_values("0 255 128".into()).unwrap().remark.unwrap().contains("no negative"));
    assert!(Reader::new(&Alphabet::bits()).polynomial("1011".into()).unwrap_err().message.contains("either end"));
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
        "array([-7.0e-01,  1.25e+00, 0.])",
    ] {
        let soft = soft_values(text.into()).unwrap();
        assert_eq!((soft.values, soft.decimals), (vec![-70, 125, 0], 2), "{text}");
    }
    assert_eq!(soft_values("1,-2, 3".into()).unwrap().values, [1, -2, 3]);
}

#[test]
fn no_text_panics_a_parser_and_every_mistake_lies_within_it() {
    let pieces = "a|x|^|-|+| \
                  |1|0|0x|(|)|[|]|{|}|,|;|*|/|\\|α|³|⁻|hex:|b'|'|=|\n|99999999999999999999|é|\\begin{array}{|00000000: \
                  |ff|#|.|mod|\u{FEFF}|z3|GF(|\\x|0b|^T|order=|0000000 ";
    let pieces = pieces.split('|').collect_vec();
    let mut dice = Dice::new(9);
    let fields = [2, 8, 9, 256].map(|size| Alphabet::new(&Field::new(size).unwrap()));
    for _ in 0..12_000 {
        let text = (0..dice.below(9)).map(|_| *dice.pick(&pieces)).join("");
        let reader = Reader::new(dice.pick(&fields));
        let piece = Piece::from(text.as_str());
        let mistakes = [
            reader.vector(piece, Some(7), Order::Descending).err(),
            reader.polynomial(piece).err(),
            reader.matrix(piece).err(),
            soft_values(piece).err(),
            integer::<u32>(piece).err(),
        ];
        assert!(
            mistakes
                .iter()
                .flatten()
                .all(|mistake| mistake.span.start <= mistake.span.end && mistake.span.end <= text.len()),
            "{text:?}"
        );
    }
}
