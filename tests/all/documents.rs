//! The manual and its pictures stay true.

use std::path::Path;

use super::command_line::run;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
#[cfg(unix)]
fn every_command_in_the_manual_runs() {
    let pages = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|page| page.unwrap().path());
    let mut count = 0;
    for page in pages.chain([Path::new(ROOT).join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let folder = tempfile::tempdir().unwrap();
        for block in text.split("```").skip(1).step_by(2) {
            // A problem file in the manual starts with its own name.
            if let Some((name, _)) = block.strip_prefix("toml\n# ").and_then(|rest| rest.split_once('\n')) {
                std::fs::write(folder.path().join(name), &block[4..]).unwrap();
            }
            for line in block.lines().filter(|line| block.starts_with("sh") && line.starts_with("errata")) {
                assert_runs(line, folder.path());
                count += 1;
            }
        }
    }
    assert!(count > 20);
}

#[cfg(unix)]
fn assert_runs(line: &str, folder: &Path) {
    let path = format!("{}:{}", Path::new(super::PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let ran =
        std::process::Command::new("sh").args(["-c", line]).env("PATH", path).current_dir(folder).output().unwrap();
    let expected = line.ends_with("# exits with 1").into();
    assert_eq!(ran.status.code(), Some(expected), "{line}\n{}", String::from_utf8_lossy(&ran.stderr));
}

#[test]
fn the_pictures_are_current() {
    let (script, folder) = (format!("@{ROOT}/assets/demo.keys"), tempfile::tempdir().unwrap());
    let assets = [
        ("demo.gif", ["viterbi", "--keys", &script, "--size", "112x34"]),
        ("roots.svg", ["rs-euclid", "--step", "14", "--size", "112x32"]),
    ];
    for (name, arguments) in assets.into_iter().filter(|asset| cfg!(feature = "gif") || asset.0 != "demo.gif") {
        let (kept, made) = (Path::new(ROOT).join("assets").join(name), folder.path().join(name));
        let ran = run(&[&["open", "--output", made.to_str().unwrap()], &arguments[..]].concat(), "");
        assert!(made.exists(), "{}", ran.error);
        if std::env::var_os("ERRATA_UPDATE").is_some() {
            std::fs::copy(&made, &kept).unwrap();
        }
        assert!(
            std::fs::read(made).ok() == std::fs::read(kept).ok(),
            "{name} is stale: run `ERRATA_UPDATE=1 cargo test current`"
        );
    }
}

#[test]
fn a_huge_result_is_summarised_on_paper_and_whole_in_json() {
    let problems: [&[&str]; 6] = [
        &["inspect", "wifi-ldpc(1296,648)"],
        &["inspect", "rs(255,223)"],
        &["inspect", "polar(4096,8)"],
        &["inspect", "lte-turbo(6144)"],
        &["field", "--field", "65536"],
        &["decode", "rs(1023,423)", "--random-errors", "300"],
    ];
    for problem in problems {
        for format in ["text", "markdown", "latex"] {
            let out = run(&[problem, &["--no-steps", "--format", format]].concat(), "").out;
            let most = if problem[0] == "decode" { 150_000 } else { 30_000 };
            assert!(out.len() < most && out.contains("JSON"), "{problem:?} in {format}: {}", out.len());
        }
    }
    let json = run(&["inspect", "wifi-ldpc(648,540)", "--no-steps", "--format", "json"], "").out;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["results"]["generator_matrix"].as_array().unwrap().len(), 540);
}

#[test]
fn a_message_is_printed_whole_however_long_it_is() {
    let message = "1".repeat(60_000);
    for format in ["text", "markdown", "latex"] {
        let out = run(&["encode", "conv(1,1)", &message, "--no-steps", "--format", format], "").out;
        assert!(out.matches('1').count() >= 2 * message.len(), "{format}");
    }
}

#[test]
fn a_printed_lesson_shows_what_its_screen_does() {
    let lesson = run(&["learn", "repetition", "--format", "text"], "").out;
    assert!(
        lesson.contains("Choose the codeword with the smallest count") && lesson.contains("message 01"),
        "{lesson}"
    );

    let folder = tempfile::tempdir().unwrap();
    let printed = |beat: &str| {
        let file = folder.path().join("lesson.toml");
        let head = "title = 'T'\nabout = 'A'\n[[beat]]\nexample = 'rs-euclid'\nsay = 'Look.'\n";
        std::fs::write(&file, format!("{head}{beat}")).unwrap();
        run(&["learn", file.to_str().unwrap(), "--format", "markdown"], "").out
    };
    assert_eq!(printed("at = 1\nkeys = 'Right*3'"), printed("at = 4"));
    assert_ne!(printed("at = 1"), printed("at = 4"));
    assert!(printed("at = 'end'\npoint = 'S2'").contains("- $S_{2} = "));
    assert!(!printed("at = 'end'").contains("- $S_{2} = "));
}
