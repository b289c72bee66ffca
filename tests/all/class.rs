//! A teacher's week: set, collect and mark.

use std::fs;
use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};

use super::command_line::{Ran, run};

/// Runs a command in which `DIR` stands for a folder.
fn within(folder: &Path, line: &str) -> Ran {
    let words = line.split(' ').map(|word| word.replace("DIR", folder.to_str().unwrap())).collect_vec();
    run(&words.iter().map(String::as_str).collect_vec(), "")
}

fn results(ran: &Ran) -> Value {
    serde_json::from_str::<Value>(&ran.out).unwrap_or_else(|_| panic!("{}", ran.error))["results"].take()
}

fn column(results: &Value, name: &str) -> Value {
    results["files"].as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

/// Its errors are α at position 2 and α² at position 3.
const QUESTION: &str = "code = \"rs(7,3)\"\nreceived = \"a^3 1 a a^2 a^3 a 1\"\n";

#[test]
fn a_folder_gets_a_row_for_each_file_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let right = format!("{QUESTION}[answers]\nlocator = \"1 + a^5 x + a^5 x^2\"\npositions = \"2, 3\"\n");
    let notepad = format!("\u{FEFF}{}", right.replace('\n', "\r\n"));
    let files: [(&str, Vec<u8>); 7] = [
        ("a.toml", right.replace("= \"", "= “").replace('"', "”").into()),
        ("b.toml.txt", notepad.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("c.TOML", right.to_uppercase().into()),
        ("d.docx", vec![b'P', b'K', 0, 255]),
        ("e.toml", right.replace("2, 3", "3, 4").into()),
        ("f.toml", right.replace("2, 3", "3, 4").into()),
        // (1 − αx)(1 − α²x) is wrong, but its roots do point at positions 1 and 2.
        ("g.toml", right.replace("a^5 x + a^5", "a^4 x + a^3").replace("2, 3", "1, 2").into()),
    ];
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    let ran = within(folder.path(), "check DIR --format json");
    let results = results(&ran);
    assert_eq!(
        column(&results, "outcome"),
        json!(["right", "right", "right", "unreadable", "wrong", "wrong", "wrong"])
    );
    assert_eq!(column(&results, "marks"), json!([2, 2, 2, null, 1, 1, 1]));
    assert_eq!(column(&results, "carried"), json!([0, 0, 0, null, 0, 0, 1]));
    assert_eq!((ran.status, &results["files"][6]["first_mistake"]), (1, &json!("locator")));
    assert_eq!(results["slips"][0]["files"], json!(["e.toml", "f.toml"]));
    assert!(results["slips"][0]["cause"].as_str().unwrap().contains("counted from 1"));
    assert_eq!(within(folder.path(), "check DIR/a.toml DIR/c.TOML").status, 0);
    assert!(within(folder.path(), "check DIR -o DIR/b.toml.txt").error.contains("would be lost"));
}

#[test]
fn a_students_text_is_no_formula_and_reads_no_other_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("=1+1.toml"), format!("{QUESTION}[answers]\n\"@SUM(1);=2\" = \"1\"\n")).unwrap();
    fs::write(folder.path().join("b.toml"), "code = \"rs(7,3)\"\nreceived = \"@../key\"\n[answers]\nS1 = 1").unwrap();
    let csv = within(folder.path(), "check DIR --format csv").out;
    assert!(csv.lines().count() == 3 && csv.contains("outside its own folder"), "{csv}");
    let cells = csv.lines().flat_map(|line| line.split(';')).collect_vec();
    assert!(cells.len() == 3 && cells[1].starts_with("'=1+1.toml,") && cells[1].contains("'@SUM"), "{csv}");
}

#[test]
fn each_student_has_a_problem_of_their_own_and_cannot_change_it() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::write(at("names"), "\u{FEFF}Ann Lee\r\n\"Müller, Zoë\"\r\n\r\nBo\r\nCy\r\n").unwrap();
    let set = "practice rs-euclid --names DIR/names --seed 5 --answer-files DIR/set --answer-key DIR/key.json";
    let sheet = within(folder.path(), set);
    assert!(sheet.out.contains("Find the error locator σ(x).") && !sheet.out.contains("Answer key"), "{}", sheet.error);
    assert_eq!(within(folder.path(), set).out, sheet.out);
    let key = serde_json::from_slice::<Value>(&fs::read(at("key.json")).unwrap()).unwrap()["results"].take();
    assert!(key["problems"].as_array().unwrap().iter().all_unique());
    assert!(key["answers"].as_array().unwrap().iter().all(|own| own["positions"].as_array().unwrap().len() == 2));

    fs::create_dir(at("in")).unwrap();
    let answered = |name: &str, place: usize| {
        let file = fs::read_to_string(at(&format!("set/{name}.toml"))).unwrap();
        format!(
            "{}positions = {}\n",
            file.split_inclusive("[answers]\n").next().unwrap(),
            key["answers"][place]["positions"]
        )
    };
    fs::write(at("in/1234_Ann_Lee.toml"), answered("ann-lee", 0)).unwrap();
    fs::write(at("in/bo.toml"), answered("ann-lee", 0)).unwrap();
    fs::write(at("in/homework.toml"), answered("müller-zoë", 1).replace("rs(7,3)", "RS(7, 3)")).unwrap();
    let marks = results(&within(folder.path(), "check DIR/in --problems DIR/set --format json"));
    assert_eq!(column(&marks, "outcome"), json!(["incomplete", "changed", "incomplete", "missing"]));
    assert_eq!(column(&marks, "changed"), json!([[], ["received"], [], null]));
    assert_eq!([&marks["files"][0]["marks"], &marks["files"][0]["out_of"]], [1, 11]);

    assert!(within(folder.path(), &set.replace("seed 5", "seed 6")).error.contains("other work"));
    fs::write(at("names"), "Ann Lee\nann  lee\n").unwrap();
    assert!(within(folder.path(), set).error.contains("two students"));
}

#[test]
fn a_typo_costs_one_answer_at_most_and_a_name_may_lose_its_accents() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("set")).unwrap();
    for name in ["zoë-müller", "josé", "jose", "bo"] {
        fs::write(at(&format!("set/{name}.toml")), QUESTION).unwrap();
    }
    // S₁ = α², S₂ = α⁶ and S₃ = α⁵.
    let files = [
        ("1_Zoe_Muller", format!("{QUESTION}[answers]\nS1 = \"a^2\nS2 = \"\\alpha^6\"\nS3 = a^5\n")),
        ("2_Jose\u{301}", format!("{QUESTION}[answers]\nS1 = \"a^2\"\nS2 is too hard\nS3 = “a^5\n")),
        ("3_JOSE", format!("name = \"Jose\"\n{QUESTION}[answers]\nS1 = \"a^2\"\n")),
    ];
    for (name, text) in files {
        fs::create_dir_all(at(&format!("in/{name}"))).unwrap();
        fs::write(at(&format!("in/{name}/hw.toml")), text).unwrap();
    }
    let marks = results(&within(folder.path(), "check DIR/in --problems DIR/set --format json"));
    assert_eq!(column(&marks, "marks"), json!([3, 2, 1, null]));
    assert_eq!(column(&marks, "outcome"), json!(["right", "incomplete", "changed", "missing"]));
    assert_eq!(marks["files"][3]["file"], "bo.toml");
}
