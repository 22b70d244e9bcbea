//! Files, pipes and terminals.

use std::fs::File;
use std::process::Stdio;

use crate::{BUMP, Desk, LINE, SHAPES, column};

#[test]
fn unreadable_input_gives_no_output() {
    let desk = Desk::new();
    desk.write("empty.txt", "\n");
    desk.write("cut.txt", "# a line\ncurve line 1 2 0\n0 0 1 1\n0 0 0\n1 x 0\n");
    desk.write("packed.txt", b"\x1f\x8b\x08\0\0\0");
    for (name, cause) in [
        ("none.txt", "none.txt: cannot read"),
        (".", "cannot read"),
        ("empty.txt", "empty"),
        ("cut.txt", "cut.txt: line 5"),
        ("packed.txt", "gzip"),
    ] {
        desk.refuses(&format!("reduce {name} -o out.txt --report r.json -d 3 -t 1"), cause);
        desk.refuses(&format!("inspect {name}"), cause);
        desk.refuses(&format!("compare shapes.txt {name}"), cause);
    }
}

#[test]
fn no_file_is_replaced_by_mistake() {
    let desk = Desk::new();
    desk.refuses("inspect shapes.txt --report ./shapes.txt", "would replace the input");
    for (flags, cause) in [
        ("-o out.txt --report shapes.txt", "would replace the input"),
        ("--in-place --dry-run --report shapes.txt", "would replace the input"),
        ("--in-place --report shapes.txt", "would replace another output"),
        ("-o out.txt --report out.txt", "would replace another output"),
        ("-o - --report -", "only one file"),
        ("-o shapes.txt --format step", "would replace this text file"),
        ("-o none/out.txt", "none/out.txt: cannot write"),
        ("-o out.txt --report none/r.json", "none/r.json: cannot write"),
        ("shapes.txt -o out.txt", "must be a folder"),
        ("shapes.txt --in-place", "would replace another output"),
    ] {
        desk.refuses(&format!("reduce -d 3 -t 1 shapes.txt {flags}"), cause);
    }
    assert_eq!(desk.read("shapes.txt"), SHAPES);
}

#[test]
fn a_dry_run_writes_only_the_report() {
    let desk = Desk::new();
    desk.run("reduce shapes.txt -o folder/ -d 3 -t 0.01 --dry-run --report r.json", 0);
    assert_eq!(desk.names(), ["r.json", "shapes.txt"]);
    assert!(desk.read("r.json").contains("\"reduced\""));
}

#[cfg(unix)]
#[test]
fn writing_over_the_input_replaces_it_whole_and_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let desk = Desk::new();
    desk.run("reduce shapes.txt -o out.txt -d 3 -t 0.01", 0);
    std::fs::set_permissions(desk.path("shapes.txt"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("shapes.txt", desk.path("link.txt")).unwrap();
    let old = File::open(desk.path("shapes.txt")).unwrap();
    desk.run("reduce shapes.txt -o link.txt -d 3 -t 0.01", 0);
    assert_eq!(desk.read("shapes.txt"), desk.read("out.txt"));
    assert_eq!(std::io::read_to_string(old).unwrap(), SHAPES, "the old file was written into");
    assert!(desk.path("link.txt").is_symlink());
    assert_eq!(desk.path("shapes.txt").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(desk.names(), ["link.txt", "out.txt", "shapes.txt"]);
}

#[test]
fn several_files_go_into_a_folder_and_a_bad_one_stops_no_other() {
    let desk = Desk::new();
    desk.write("bad.txt", "curve");
    desk.write("bump.txt", BUMP);
    let report = desk.report("reduce bump.txt bad.txt shapes.txt -o cubic -d 3 -t 0.01", 2);
    assert_eq!(column(&report, "file"), ["bump.txt", "bad.txt", "shapes.txt", "shapes.txt", "shapes.txt"]);
    assert_eq!(report[1]["status"], "failed");
    assert!(!desk.path("cubic/bad.txt").exists());
    desk.run("reduce bump.txt shapes.txt --in-place -d 3 -t 0.01", 0);
    assert_ne!(desk.read("shapes.txt"), SHAPES);
    for name in ["bump.txt", "shapes.txt"] {
        assert_eq!(desk.read(&format!("cubic/{name}")), desk.read(name));
    }
}

#[test]
fn it_works_in_a_pipeline() {
    let desk = Desk::new();
    desk.run("reduce shapes.txt -o out.txt -d 3 -t 0.01", 0);
    let input = File::open(desk.path("shapes.txt")).unwrap();
    let output = desk.command("reduce - -o - -d 3 -t 0.01").stdin(input).output().unwrap();
    assert_eq!(output.stdout, desk.read("out.txt").as_bytes());
    assert!(String::from_utf8(output.stderr).unwrap().contains("2 reduced, 1 unchanged, 0 failed"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_without_a_name_is_written_into() {
    let (desk, nameless) = (Desk::new(), tempfile::tempfile().unwrap());
    std::os::unix::fs::symlink("/proc/self/fd/1", desk.path("link")).unwrap();
    let mut command = desk.command("reduce shapes.txt -o link -d 3 -t 0.01 --quiet");
    assert!(command.stdout(nameless.try_clone().unwrap()).status().unwrap().success());
    desk.run("reduce shapes.txt -o out.txt -d 3 -t 0.01", 0);
    assert_eq!(std::io::read_to_string(nameless).unwrap(), desk.read("out.txt"));
}

#[test]
fn a_closed_pipe_ends_quietly_and_the_report_is_still_written() {
    let desk = Desk::new();
    for line in ["inspect shapes.txt", "reduce shapes.txt -o - -d 3 -t 1 --quiet"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command(&format!("{line} --report r.json")).stdout(Stdio::from(writer)).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        std::fs::remove_file(desk.path("r.json")).unwrap();
    }
}

#[test]
fn names_stay_text() {
    let (desk, name) = (Desk::new(), "é\u{1b}[2J\u{9b}\u{202e}\"\\");
    desk.write("in.txt", LINE.replace("line", name) + &BUMP.replace("bump", name));
    for (line, status) in
        [("inspect in.txt", 0), ("compare in.txt in.txt", 0), ("reduce in.txt --dry-run -v -d 3 -t 1e-30", 1)]
    {
        assert_eq!(column(&desk.report(line, status), "name"), [name; 2]);
        let run = desk.run(&format!("{line} --report -"), status);
        assert!(run.stderr.contains("é\\u{1b}[2J"));
        assert!(!(run.stdout + &run.stderr).contains(['\u{1b}', '\u{9b}', '\u{202e}']));
    }
}

#[test]
fn names_stay_text_in_the_files_that_are_written() {
    let (desk, controls) = (Desk::new(), ['\0', '\u{7}', '\u{1b}', '\u{7f}', '\u{9b}', '\u{202e}']);
    desk.write("in.txt", BUMP.replace("bump", &format!("a{}", String::from_iter(controls))));
    for (line, output) in [
        ("reduce in.txt -d 3 -t 0.01 --bezier -o", "out.txt"),
        ("reduce in.txt -d 3 -t 0.01 -o", "out.stp"),
        ("reduce in.txt -d 3 -t 0.01 -o", "out.igs"),
        ("mesh in.txt -t 0.1 -o", "out.obj"),
        ("compare in.txt out.txt -t 0.011 --svg", "out.svg"),
        ("inspect in.txt --report", "out.json"),
    ] {
        desk.run(&format!("{line} {output}"), 0);
        assert!(!desk.read(output).contains(controls), "{output}");
    }
    assert!(!desk.run("inspect in.txt \u{9b}2J", 2).stderr.contains(controls));
}

#[test]
fn the_extension_of_another_format_is_refused_before_the_input_is_read() {
    let desk = Desk::new();
    for (line, own) in [
        ("reduce none.txt -d 3 -t 1 -o", "stp dxf svg"),
        ("mesh none.txt -t 1 -o", "obj"),
        ("compare none.txt none.txt --svg", "svg"),
        ("analyze none.txt --svg", "svg"),
        ("inspect none.txt --report", "json"),
    ] {
        for extension in ["3dm", "NC", "x_t", "Sat", "ply", "stp.gz", "stp", "dwg", "dxf", "obj", "svg", "json"] {
            desk.refuses(
                &format!("{line} out.{extension}"),
                if own.split(' ').any(|own| own == extension) { "cannot read" } else { "extension" },
            );
        }
    }
    for name in ["out", "out.dat", "out.v2", "folder.sat/"] {
        desk.run(&format!("reduce shapes.txt -d 3 -t 1 -o {name}"), 0);
    }
    assert_eq!(desk.read("out.dat"), desk.read("folder.sat/shapes.txt"));
}

#[test]
fn the_memory_limit_holds_while_reading() {
    let desk = Desk::new();
    desk.write("long.txt", LINE.to_owned() + &" ".repeat(1 << 20));
    // The file takes 0.6 MB, and its coordinates 2.4 MB.
    desk.write("wide.txt", "curve150000d wide 1 2 0 0 0 1 1".to_owned() + &" 0".repeat(300_000));
    for name in ["long.txt", "wide.txt"] {
        for line in [
            "inspect",
            "analyze",
            "view -o out.html",
            "compare shapes.txt",
            "mesh -t 1 -o out.obj",
            "reduce -d 3 -t 1 -o out.txt",
        ] {
            desk.refuses(&format!("{line} {name} --memory-limit 1"), "memory limit");
        }
        desk.run(&format!("inspect {name} --memory-limit 3"), 0);
    }
    let piped = desk.command("inspect - --memory-limit 1").stdin(File::open(desk.path("long.txt")).unwrap()).output();
    assert!(String::from_utf8(piped.unwrap().stderr).unwrap().contains("memory limit"));
}

#[cfg(unix)]
#[test]
fn an_interrupted_command_leaves_no_temporary_file() {
    use nix::sys::signal::{Signal, kill};
    use std::os::unix::process::ExitStatusExt;

    let inputs: Vec<_> = (0..100).map(|index| format!("{index}.txt")).collect();
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP] {
        let desk = Desk::new();
        inputs.iter().for_each(|name| desk.write(name, LINE));
        let has_draft = || desk.names().iter().any(|name| name.starts_with(".bezkit-"));
        // The last input stays open, so the command still runs when the signal comes.
        let line = format!("reduce {} /dev/stdin -o . -d 3 -t 1 --format step", inputs.join(" "));
        let mut child = desk.command(&line).stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        while !has_draft() && !desk.path("99.stp").exists() && child.try_wait().unwrap().is_none() {}
        let process = nix::unistd::Pid::from_raw(child.id().try_into().unwrap());
        kill(process, signal).unwrap();
        // A background job inherits that it ignores SIGINT or SIGHUP, so SIGTERM follows.
        kill(process, Signal::SIGTERM).unwrap();
        let (_open, status) = (child.stdin.take(), child.wait().unwrap());
        assert!([signal, Signal::SIGTERM].map(|sent| Some(sent as i32)).contains(&status.signal()), "{status}");
        assert!(!has_draft(), "{signal}");
    }
}
