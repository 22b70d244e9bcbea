//! The message for a broken file names the cause.

use bezkit::cad::{self, Format};
use bezkit::{Context, Error};

use crate::{iges, line_of, refused, step};

#[test]
fn a_damaged_start_is_reported_by_the_reader_of_the_format() {
    let file = step::arch();
    for stray in ["x", "#", "\0", "'", "\u{feff}\u{feff}", "Dear Ann,\n", "/"] {
        refused(&format!("{stray}{file}"), 1, &["starts with"]);
    }
    refused(&file[1..], 1, &["ISO-10303-21;", "\"SO-10303-21;\""]);
    refused(file.split_once('\n').unwrap().1, 1, &["ISO-10303-21;", "\"HEADER;\""]);
    refused(&format!("Dear Ann,\n{}", iges::arch()), 1, &["Dear Ann", "column 9"]);
    refused(&iges::arch().replace("S0000001", "S"), 1, &["sequence number"]);
}

#[test]
fn a_text_file_may_mention_other_formats() {
    for file in ["# ISO-10303-21; G0000001\ncurve line 1 2 0  0 0 1 1  0 0 0  4 0 0", "curve2d hood      1 broken"] {
        assert_eq!(Format::of(file.as_bytes()), Ok(Format::Text));
    }
}

#[test]
fn other_encodings_and_containers_are_named() {
    let wide = |width: usize| step::arch().bytes().flat_map(|byte| [byte, 0, 0, 0][..width].to_vec()).collect();
    let mut archive = vec![0; 512];
    archive[257..262].copy_from_slice(b"ustar");
    archive.extend(step::arch().bytes());
    let files: [(Vec<u8>, _); 4] =
        [(wide(2), "UTF-16"), (wide(4), "UTF-32"), (archive, "tar"), (b"<!DOCTYPE html>".into(), "web page")];
    for (file, name) in files {
        let error = cad::read(&file, &Context::new()).unwrap_err();
        assert!(matches!(&error, Error::Unsupported(message) if message.contains(name)), "{error}");
    }
}

#[test]
fn a_faulty_terminate_line_is_not_called_missing() {
    let file = iges::arch();
    let last = file.lines().count();
    for (ending, cause) in [("T", "sequence number"), ("T   x", "\"x\""), ("", "column 32"), ("t0000001", "t0000001")] {
        refused(&file.replace("T0000001", ending), last, &["the terminate line", cause]);
    }
    refused(&file[..file.len() - 81], last - 1, &["truncated", "missing"]);
    refused(&file.replace("P0000002", "P"), line_of(&file, "126,") + 1, &["D1", "sequence number"]);
}

#[test]
fn a_slip_in_the_syntax_is_named() {
    let file = step::arch();
    let point = line_of(&file, "#104=");
    refused(&file.replace("#104=", "/* #104="), point, &["comment", "never closed"]);
    refused(
        &file.replace("#104=CARTESIAN_POINT(''", "#104=CARTESIAN_POINT('"),
        point,
        &["#104", "string", "never closed"],
    );
    refused(&file.replace("#104=", "#104\u{2550}"), point, &["equals sign", "\"\u{2550}\""]);
    refused(&file.replace("DATA;", "DATA"), line_of(&file, "DATA"), &["semicolon is missing"]);
}
