//! STEP, IGES and DXF files in every form in which the formats write splines, and as people save and damage them.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/dxf.rs"]
mod drawing;

mod damage;
mod dxf;
mod dxf_groups;
mod dxf_new;
mod fuzz;
mod geometric;
mod iges;
mod memory;
mod offsets;
mod overlooked;
mod ranges;
mod simplify;
mod statements;
mod step;
mod svg;
mod uses;

use bezkit::cad::{self, Conversion, Outcome};
use bezkit::{Context, Error, Options, Spline};

const TOLERANCE: f64 = 1e-3;
/// The control points of a plane quartic.
const ARCH: [[f64; 3]; 5] = [[0., 0., 0.], [1., 3., 0.], [2., -1., 0.], [3., 3., 0.], [4., 0., 0.]];

fn splines(file: impl AsRef<[u8]>) -> Vec<Spline> {
    let entities = cad::read(file.as_ref(), &Context::new()).unwrap().entities;
    entities.into_iter().map(|entity| entity.spline.unwrap()).collect()
}

fn convert(file: impl AsRef<[u8]>) -> Conversion {
    cad::convert(file.as_ref(), &Options::new(3, Some(TOLERANCE)), None, &Context::new()).unwrap()
}

/// The largest distance at random parameters, after `place` has mapped both values into the model.
fn sampled(before: &Spline, after: &Spline, place: impl Fn(Vec<f64>) -> Vec<f64>) -> f64 {
    let mut rng = fastrand::Rng::with_seed(1);
    let gap =
        |at: Vec<f64>| common::distance(&place(before.evaluate(&at).unwrap()), &place(after.evaluate(&at).unwrap()));
    (0..2000).map(|_| common::random_parameters(&mut rng, before)).map(gap).fold(0.0, f64::max)
}

/// Converts a file with one spline, which must then be a cubic within its bound and the tolerance, and stay as it is.
#[track_caller]
fn converted_through(file: &str, place: impl Fn(Vec<f64>) -> Vec<f64>) -> String {
    let conversion = convert(file);
    let Outcome::Reduced { bound } = conversion.records[0].outcome else { panic!("{:?}", conversion.records) };
    let (before, after) = (splines(file), splines(&conversion.bytes));
    assert_eq!((before.len(), after.len()), (1, 1));
    assert!(after[0].knots().iter().all(|knots| knots.degree() <= 3));
    assert_eq!(conversion.records[0].points_out, after[0].count());
    let gap = sampled(&before[0], &after[0], place);
    assert!(gap <= bound && bound <= TOLERANCE, "{gap} {bound}");
    assert_eq!(convert(&conversion.bytes).bytes, conversion.bytes);
    String::from_utf8(conversion.bytes).unwrap()
}

#[track_caller]
fn converted(file: &str) -> String {
    converted_through(file, |point| point)
}

/// Reading and converting must both end with a message that holds all of `words`, at this line.
#[track_caller]
fn refused(file: &str, at: usize, words: &[&str]) {
    let (options, cx) = (Options::new(3, Some(TOLERANCE)), Context::new());
    let errors =
        [cad::read(file.as_bytes(), &cx).unwrap_err(), cad::convert(file.as_bytes(), &options, None, &cx).unwrap_err()];
    for error in errors {
        let Error::Malformed(message) = &error else { panic!("{error:?}") };
        let line = &message.line().unwrap();
        assert!(*line == at && words.iter().all(|word| message.contains(word)), "{error}");
    }
}

fn line_of(file: &str, start: &str) -> usize {
    file.lines().position(|line| line.starts_with(start)).unwrap() + 1
}

/// The file as other systems and editors save it.
fn saved_variants(file: &str) -> Vec<Vec<u8>> {
    let named = file.replace("arch", "ärch");
    let texts = [
        file.replace('\n', "\r\n"),
        file.replace('\n', "\r"),
        file.replace('\n', ""),
        format!("\u{feff}{file}"),
        format!("{file}\n\n  \n"),
        file.trim_end().to_owned(),
    ];
    let latin1 = named.chars().map(|letter| letter as u8).collect();
    texts.into_iter().map(String::into_bytes).chain([latin1, named.into_bytes()]).collect()
}

#[test]
fn saved_variants_give_the_same_geometry() {
    for file in [step::arch(), iges::arch()] {
        let (before, after) = (splines(&file), splines(convert(&file).bytes));
        for variant in saved_variants(&file) {
            assert_eq!(splines(&variant), before);
            assert_eq!(splines(convert(&variant).bytes), after);
        }
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    for (file, spare) in [(step::arch(), ";\n".len()), (iges::arch(), "T0000001\n".len())] {
        for length in 0..file.len() - spare {
            assert!(cad::read(&file.as_bytes()[..length], &Context::new()).is_err(), "{}", &file[..length]);
        }
    }
}

#[test]
fn compressed_files_are_named() {
    for (start, name) in [(&b"\x1f\x8b\x08\x00rest"[..], "gzip"), (b"PK\x03\x04rest", "zip")] {
        let error = cad::read(start, &Context::new()).unwrap_err();
        assert!(matches!(&error, Error::Unsupported(message) if message.to_lowercase().contains(name)), "{error}");
    }
}
