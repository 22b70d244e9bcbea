//! Drawings as programs and people save and damage them.

use bezkit::cad::{self, Format};
use bezkit::{Context, Error, Options};

use crate::drawing::{KNOTS, POINTS, arch, binary, block, drawing, shorthand, spline, text};
use crate::{convert, converted, dxf, line_of, refused, splines};

fn error(file: impl AsRef<[u8]>) -> Error {
    cad::read(file.as_ref(), &Context::new()).unwrap_err()
}

#[test]
fn dxf_keeps_every_other_byte() {
    let before =
        "0=LINE 10=1e0 20=+2. 0=SPLINE 5=A1 102={APP 40=7 10=8 102=} 100=AcDbEntity 92=2 310=0000 100=AcDbSpline";
    let after = "101=Embedded 40=9 1001=APP 1010=1 1040=2 1070=3 0=TEXT 1=SPLINE 10=0";
    let file = drawing("", &format!("{before} 70=0 71=4 72=10 73=5 {KNOTS} 999=remark {POINTS} {after}"));
    assert_eq!(splines(&file), splines(drawing("", &arch())));
    let new = converted(&file);
    assert!(new.starts_with(file.split_once(" 71\n").unwrap().0));
    assert!(new.ends_with(&text(&format!("999=remark {after} 0=ENDSEC 0=EOF"))));
}

#[test]
fn dxf_results_are_saved_as_their_source_is() {
    let file = drawing("", &arch());
    let new = converted(&file);
    let styles: [fn(&str) -> Vec<u8>; 9] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace("\n ", "\n").replace("\n ", "\n").trim().into(),
        |text| format!("\u{feff}999\nmade by hand\n{text}\n\n").into(),
        |text| format!("\n\n{}\x1a", text.trim_end()).into(),
        |text| text.replace("SPLINE", "spline ").replace("ENDSEC", "endsec").replace("EOF", "eof").into(),
        |text| text.replace("arch", "ärch").chars().map(|letter| letter as u8).collect(),
        |text| binary(text, true),
        |text| binary(text, false),
    ];
    for (index, style) in styles.into_iter().enumerate() {
        assert!(convert(style(&file)).bytes == style(&new), "style {index}");
    }
}

#[test]
fn dxf_in_binary_converts_as_in_text() {
    for (file, is_wide) in dxf::samples().iter().flat_map(|file| [(file, true), (file, false)]) {
        let new = String::from_utf8(convert(file).bytes).unwrap();
        assert!(new != *file && convert(binary(file, is_wide)).bytes == binary(&new, is_wide), "{new}");
    }
}

#[test]
fn dxf_in_binary_cannot_count_beyond_its_integers() {
    let mut options = Options::new(1, Some(1e-10));
    let file = drawing("", &arch());
    let error = cad::convert(&binary(&file, true), &options, None, &Context::new()).unwrap_err();
    assert!(matches!(&error, Error::LimitExceeded(message) if message.contains("#A1")), "{error}");
    options.tolerance = Some(1e-6);
    assert!(cad::convert(&binary(&file, true), &options, None, &Context::new()).is_ok());
}

#[test]
fn dxf_labels_are_text() {
    let label = |layer: &[u8]| {
        let file = drawing("", &arch());
        let (before, after) = file.split_once("arch").unwrap();
        let file = [before.as_bytes(), layer, after.as_bytes()].concat();
        cad::read(&file, &Context::new()).unwrap().entities.remove(0).label
    };
    for layer in ["Tür 1".as_bytes(), b"T\xfcr 1", br"T\U+00FCr 1"] {
        assert_eq!(label(layer), "Tür 1");
    }
    assert_eq!(label(br"a\U+12"), r"a\U+12");
}

#[test]
fn dxf_that_is_cut_anywhere_is_refused_with_the_line() {
    let file = &dxf::samples()[1];
    for length in "  0".len()..file.len() - 1 {
        let Error::Malformed(message) = error(&file[..length]) else { panic!("{length}") };
        assert_eq!(message.line(), Some(file[..length].trim_end().lines().count()), "{message}");
    }
    let bytes = binary(file, true);
    for length in 22..bytes.len() {
        let message = error(&bytes[..length]).to_string();
        assert!(message.starts_with("line ") && message.contains("truncated") && message.contains("byte"), "{message}");
    }
}

#[test]
fn dxf_faults_name_their_line() {
    let file = drawing(&block("a", "0=LINE"), &arch());
    let broken = |old: &str, new: &str| text(&shorthand(file.as_bytes()).replacen(old, new, 1));
    for (old, new, words) in [
        ("20=-1", "20=-1,5", "must hold a finite number"),
        ("20=-1", "20=-1e999", "must hold a finite number"),
        ("71=4", "71=-4", "must hold a whole number"),
        ("73=5", "73=6", "#A1: it states 6 control points, but has 5"),
        ("72=10", "72=99999999999", "knots, but has 10"),
        ("10=2 20=-1", "10=2.5", "has no y"),
        ("0=BLOCK", "0=CIRCLE", "expected BLOCK"),
    ] {
        let damaged = broken(old, new);
        refused(&damaged, line_of(&damaged, new.split_once('=').unwrap().1), &[words]);
    }
    refused(&broken("0=ENDBLK", ""), line_of(&file, "ENDBLK"), &["line 20 has no ENDBLK"]);
    refused(&broken("0=ENDSEC", ""), 14, &["line 2 has no ENDSEC"]);
    refused(&broken("2=ENTITIES", "2=ENTITY"), line_of(&file, "SPLINE"), &["outside"]);
    refused(&file.replace("  8\n", ""), line_of(&file, "arch") - 1, &["expected a group code", "arch"]);
    refused(&file.repeat(2), file.lines().count() + 2, &["DXF data follow"]);
    assert!(convert(file.clone() + "sent from my desk").notes[0].contains("follows the end"));
    // A number that no bound depends on is not read.
    converted(&drawing("", &(spline(&format!("71=4 {KNOTS} {POINTS}")) + "0=LINE 10=1.#QNAN")));
}

#[test]
fn dxf_lookalikes_are_named() {
    let wide: Vec<u8> = drawing("", "").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(Format::of(&wide).unwrap_err().to_string().contains("UTF-16"));
    assert!(error(b"AC1032\0\0\0").to_string().contains("DWG"));
    assert!(error(b"AutoCAD Binary DXF\n\x1a\0\0\0SECTION\0").to_string().contains("as text"));
}
