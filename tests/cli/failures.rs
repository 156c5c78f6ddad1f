//! Bad usage, bad input, and output that cannot be written.

use crate::{Scratch, run};

#[test]
fn bad_usage_is_refused_with_its_cause() {
    let cases = [
        ("sat", "no input"),
        ("sat paper.cltl -f p", "not both"),
        ("valid paper.cltl -f p", "add the statement `!(P);`"),
        ("sat 'G p'", "put `-f` before it"),
        ("sat .", "cannot read ."),
        ("sat -f p --bounded", "add -k K"),
        ("sat -f p --bounded -k 0", "at least 1"),
        ("sat -f p -k 99999999999", "above the limit"),
        ("sat -f p --tail free", "--bound"),
        ("sat -f p --finite -k 3", "cannot be used with"),
        ("sat -f p --timeout 0", "positive number of seconds"),
        ("sat -f p --timeout nan", "positive number of seconds"),
        ("sat -f p --threads 0", "--threads"),
        ("sat paper.cltl buffer.cltl --format csv", "one input at a time"),
        ("valid buffer.kripke", "cltlb check"),
        ("check buffer.kripke", "-f FORMULA"),
        ("check -f p", "model file"),
        ("check buffer.kripke -f p --finite", "infinite"),
        ("check paper.cltl -f p", "paper.cltl:"),
    ];
    for (line, cause) in cases {
        run(line).refuses(cause);
    }
}

#[test]
fn a_syntax_error_shows_its_place_without_colour() {
    let ran = run("check buffer.kripke -f 'G count * count > 0'");
    ran.tells("<formula>:1:").tells("G count * count > 0").refuses("^");
    assert!(!ran.stderr.contains('\u{1b}'));
}

#[test]
fn output_replaces_a_file_only_with_a_result() {
    let scratch = Scratch::new();
    let out = scratch.write("out", "precious");
    run(&format!("sat -f 'p &' -o {out}")).refuses("left as it was");
    run(&format!("sat -f false --format csv -o {out}")).answers("UNSAT", 0);
    run(&format!("sat -k 100000 -f 'G X x > x' --memory 1 -o {out}")).answers("UNKNOWN", 3);
    assert_eq!(scratch.read("out"), "precious");

    assert_eq!(run(&format!("sat -f p --json -o {out}")).stdout, "SAT\n");
    assert!(scratch.read("out").starts_with(r#"{"verdict":"SAT""#));
    assert_eq!(scratch.file_count(), 1);
}

#[test]
fn output_never_replaces_an_input() {
    let scratch = Scratch::new();
    let (input, alias) = (scratch.write("input", "full"), scratch.path("./input"));
    run(&format!("sat {input} -o {alias}")).refuses("it is also an input");
    run(&format!("check buffer.kripke --property {input} -o {alias}")).refuses("also an input");
    run(&format!("eval -f p --trace {input} -o {alias}")).refuses("also an input");
    assert_eq!(scratch.read("input"), "full");
}

#[test]
fn unwritable_output_is_refused_before_any_work() {
    let scratch = Scratch::new();
    run(&format!("sat -f p -o {}", scratch.path("no/such/folder"))).refuses("cannot write");
    run(&format!("sat -f p -o {}", scratch.path(""))).refuses("cannot write");
}

#[cfg(unix)]
#[test]
fn output_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::new();
    let (real, link) = (scratch.0.path().join("real"), scratch.0.path().join("link"));
    scratch.write("real", "old");
    symlink(&real, &link).unwrap();
    let set_mode = |mode| std::fs::set_permissions(&real, PermissionsExt::from_mode(mode)).unwrap();
    let through_link = format!("sat -f false -o {}", scratch.path("link"));

    set_mode(0o440);
    run(&through_link).refuses("read-only");
    set_mode(0o640);
    run(&through_link).answers("UNSAT", 0);
    assert!(link.is_symlink() && scratch.read("real").starts_with("UNSAT\n"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn output_never_replaces_redirected_standard_input() {
    let scratch = Scratch::new();
    let input = scratch.write("input", "p");
    let stdin = std::fs::File::open(scratch.0.path().join("input")).unwrap();
    let output = crate::command(&format!("sat - -o {input}")).stdin(stdin).output().unwrap();
    crate::Ran::from(output).refuses("also an input");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for line in ["sat -f p", "sat paper.cltl paper.cltl", "completions zsh"] {
        let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
        let output = crate::command(line).stdout(full).output().unwrap();
        crate::Ran::from(output).refuses("No space left");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for line in ["sat -f p", "sat paper.cltl paper.cltl", "completions zsh"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = crate::Ran::from(crate::command(line).stdout(writer).output().unwrap());
        assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_nothing_is_not_replaced() {
    let scratch = Scratch::new();
    let link = scratch.0.path().join("link");
    std::os::unix::fs::symlink("nowhere", &link).unwrap();
    run(&format!("sat -f p -o {}", scratch.path("link"))).refuses("a link to nothing");
    assert!(link.is_symlink());
}

#[test]
fn every_format_keeps_the_cause_of_a_failure() {
    for format in ["--json", "--format json", "--format=json"] {
        assert!(run(&format!("sat -k x {format} -f p")).json()["error"].is_string());
    }
    run("sat -k 100000 -f 'G X x > x' --memory 1 --format csv").tells("memory limit");
}

#[test]
fn a_name_cannot_turn_the_table_around() {
    let ran = run(r#"sat -f '"a\u{202e}b"'"#);
    assert!(!ran.answers("SAT", 0).stdout.contains('\u{202e}'));
}
