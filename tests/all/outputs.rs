//! Nothing is lost by writing: not an input, not a log, and not the result of an earlier run.

use std::process::{Command, Stdio};

use super::PROGRAM;

const SETUP: &str = r#"
    set -e
    errata() { "$PROGRAM" "$@"; }
    refused() { status=0; errata "$@" 2> error || status=$?; [ $status = 2 ] || { echo "status $status: $*"; false; }; }
    printf 'code = "rs(7,3)"\nreceived = "a^3 1 a a^2 a^3 a 1"\n[answers]\nS1 = "a^2"\n' > hw.toml
"#;

/// Runs a script in a folder of its own, and gives its output. Every command of it must succeed.
#[track_caller]
fn script(commands: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{SETUP}\nset -x\n{commands}")]).current_dir(&folder).env("PROGRAM", PROGRAM);
    let output = shell.stdin(Stdio::null()).output().unwrap();
    let (out, error) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{commands}\n{out}\n{error}");
    out.into()
}

#[test]
fn no_command_overwrites_a_file_that_it_reads() {
    let cases = [
        ("cp hw.toml in", "check in --stub --output OUT"),
        ("cp hw.toml in", "open - --output OUT < in"),
        ("cp hw.toml in", "check hw.toml --problems in --output OUT"),
        ("cp hw.toml in", "practice in --count 1 --answer-key OUT"),
        ("echo ann > in", "practice --topic euclid --names in --output OUT"),
        ("printf '\\1\\2\\377' > in", "encode 'rs(255,245)' @in --format bytes --output OUT"),
        ("echo '1011; 0101' > in", "inspect linear --generator @in --output OUT"),
        ("echo 'Right Right' > in", "open hw.toml --keys @in --format cast --output OUT"),
        ("errata vectors hw.toml --count 1 > in", "check hw.toml --against in --output OUT"),
        ("errata encode 'rs(255,223)' --frames 2 --format bytes > in", "scan in --code 'rs(255,223)' --output OUT"),
        ("echo 1011011 > in; echo 'code = \"hamming(3)\"\nreceived = \"@in\"' > p.toml", "open p.toml --output OUT"),
        ("echo 'title = \"A\"' > in", "learn in --output OUT"),
        ("echo 'my answers, in words' > in", "check . --output OUT"),
        (
            "echo 1011011 > in; sed 's/received.*/received = \"@in\"/' hw.toml > p.toml",
            "check p.toml hw.toml --output OUT",
        ),
    ];
    for (make, command) in cases {
        let attempts = ["soft.txt", "hard.txt"].map(|name| {
            format!("refused {}; grep -q 'would be lost' error; cmp in before", command.replace("OUT", name))
        });
        script(&format!("{make}; cp in before; ln -s in soft.txt; ln in hard.txt\n{}", attempts.join("\n")));
    }
    script(
        "mkdir d; cp hw.toml d/sent.hex; refused vectors d/sent.hex --readmemh d; cmp hw.toml d/sent.hex; [ $(ls d) = sent.hex ]",
    );
    script("refused practice hw.toml --count 1 --output a.md --answer-key ./a.md; [ ! -e a.md ]");
}

#[test]
fn the_marks_of_an_earlier_run_are_no_students_file() {
    for name in ["marks.csv", "marks.json", "marks.md", "marks.tex"] {
        script(&format!("errata check . --output {name}; errata check . --output {name}"));
    }
    script("errata check . > marks.txt");
}

#[test]
fn what_the_shell_opened_for_appending_is_appended_to() {
    for target in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log", "link >> log"] {
        script(&format!(
            "echo KEEP > log; ln -s /dev/stdout link; errata open hw.toml --format text --output {target}
            [ $(head -n 1 log) = KEEP ]; grep -q Euclid log"
        ));
    }
    script("mkfifo pipe; errata open hw.toml --format text --output pipe & grep -q Euclid pipe; wait; [ -p pipe ]");
}

#[test]
fn a_file_keeps_its_mode_and_its_links() {
    let listing = script(
        "umask 022; errata open hw.toml --format markdown > expected; cat expected expected > old.md; chmod 662 old.md
        ln old.md hard.md; ln -s old.md soft.md; errata open hw.toml --output soft.md
        cmp hard.md expected; [ -L soft.md ]; ls -l old.md
        ln -s new.md dangling.md; errata open hw.toml --output dangling.md; cmp new.md expected; ls -l new.md",
    );
    assert!(listing.starts_with("-rw-rw--w-") && listing.contains("-rw-r--r--"), "{listing}");
    script(
        "echo KEEP > o.md; chmod 444 o.md; refused open hw.toml --output o.md; grep -q read-only error; grep -q KEEP o.md",
    );
}

#[test]
fn a_run_that_fails_or_yields_nothing_leaves_the_old_content() {
    script(
        "echo KEEP > p.bin; errata encode 'rs(255,223)' --frames 4 --random-errors 40 --output c.bin
        errata scan c.bin --code 'rs(255,223)' --output p.bin || [ $? = 1 ]; grep -q KEEP p.bin",
    );
    script("echo KEEP > o.md; refused open hw.toml --from nowhere --output o.md; [ $(cat o.md) = KEEP ]");
    script(
        "refused practice hw.toml --count 1 --answer-files a/b --answer-key key.md --format csv; [ ! -e a ]; [ ! -e key.md ]",
    );
    // The limit on the size of a file stands in for a full disk.
    script("echo KEEP > o.md; (set +x; ulimit -f 1; refused open hw.toml --output o.md); [ $(cat o.md) = KEEP ]");
}

#[test]
fn an_interrupted_run_leaves_no_file_behind() {
    // The capture never ends, and by the time that the pipe has taken this much of it, the draft is on the disk.
    let listing = script(
        "errata encode 'rs(255,223)' --frames 8000 --format bytes > frames; mkfifo pipe; mkdir out; echo KEEP > out/p.bin
        \"$PROGRAM\" scan pipe --code 'rs(255,223)' --output out/p.bin & exec 3> pipe
        cat frames >&3; kill $!; wait $! || true; cat out/p.bin; ls -A out",
    );
    assert_eq!(listing, "KEEP\np.bin\n");
}

#[test]
fn a_bad_path_is_found_before_the_work() {
    for path in ["none/x.csv", "hw.toml/x.csv", "folder.csv", "new.csv/"] {
        script(&format!(
            "mkdir folder.csv; refused simulate 'rs(15,9)' --at 0.001 --frames 900000000000 --output {path}"
        ));
    }
}

#[test]
fn no_control_character_is_written_as_it_came() {
    let text = script(
        r#"csi=$(printf '\302\233'); esc=$(printf '\033'); set +x
        printf '"S%s2" = "%s"\n' $csi $csi >> hw.toml; cp hw.toml "a${csi}b.toml"
        refused open hw.toml "--x${esc}[2J${csi}"; cat error; refused open hw.toml --format "${esc}c"; cat error
        for format in text json csv markdown; do errata check . --format $format || true; done
        errata check hw.toml --stub --title "a${csi}b"; errata practice hw.toml --count 1 --title "$csi" --format json"#,
    );
    assert!(text.contains("a\\u009bb.toml") && !text.contains(|c: char| c.is_control() && c != '\n'), "{text}");
}

#[test]
fn a_locale_without_unicode_gets_ascii_on_standard_output_only() {
    let is_ascii = |locale: &str, command: &str| {
        script(&format!("unset LC_ALL LC_CTYPE LANG; export A=1 {locale}; {command}")).is_ascii()
    };
    for (locale, expected) in
        [("", false), ("LANG=C", true), ("LANG=C LC_CTYPE=C.utf8", false), ("LANG=C.UTF-8 LC_ALL=POSIX", true)]
    {
        assert_eq!(is_ascii(locale, "errata open hw.toml"), expected, "{locale}");
    }
    assert!(script("export LC_ALL=C; errata open hw.toml --title 'Zoë Müller'").starts_with("Zoe Muller"));
    assert!(is_ascii("LANG=de_DE.ISO-8859-1", "errata decode --help; errata examples; errata help syndrome"));
    for command in [
        "errata open hw.toml -o o.txt; cat o.txt",
        "errata open hw.toml --format json",
        "errata open hw.toml --format svg",
    ] {
        assert!(!is_ascii("LANG=C", command), "{command}");
    }
}

#[test]
fn the_manual_page_describes_each_command_and_refers_to_no_other_page() {
    let page = script("errata man").replace('\\', "");
    assert!(page.contains(".SS practice") && page.contains("--answer-key") && page.contains("--received"));
    assert!(!page.contains("errata-"), "{page}");
}
