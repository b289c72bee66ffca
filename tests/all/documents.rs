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
fn the_pictures_and_the_recording_are_current() {
    let tour = "Right*7 i Right o End 2s Left*4 Tab '1' Esc Esc e + 2s u Esc";
    let assets: [(&str, &[&str]); 3] = [
        ("euclid.svg", &["open", "rs-euclid", "--format", "svg", "--step", "8"]),
        ("viterbi.svg", &["open", "viterbi", "--format", "svg", "--step", "18"]),
        ("tour.cast", &["open", "rs-euclid", "--format", "cast", "--pace", "0.5", "--keys", tour]),
    ];
    for (name, arguments) in assets {
        let path = Path::new(ROOT).join("assets").join(name);
        let made = run(arguments, "").out;
        if std::env::var_os("ERRATA_UPDATE").is_some() {
            std::fs::write(&path, &made).unwrap();
        }
        assert!(
            !made.is_empty() && std::fs::read_to_string(&path).is_ok_and(|kept| kept == made),
            "{name} is stale: run `ERRATA_UPDATE=1 cargo test current`"
        );
    }
}
