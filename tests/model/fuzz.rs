//! Seeded mutations of valid models. Whatever comes of them, reading, checking and meshing end without a panic.

use std::ops::Range;

use bezkit::cad::{CheckOptions, Format, Model, ModelAnalysisOptions, ModelOptions};
use bezkit::{Context, Error};
use fastrand::Rng;

use crate::common::mutants::{impatient, mutate, number_at, replace, try_mutants};
use crate::iges_shapes::{MILLIMETRE, UNTURNED, Writer, counted, sides};
use crate::{assemblies, loose, shapes};

/// No mutant of these small files needs nearly this much work, so one that is cancelled would have gone on for ever.
const POLLS: usize = 20_000;
const REALS: &str = "0. 1. -1. 2. .5 1.E-12 1.E-7 1.E-3 1.E3 1.E9 1.E20 1.E29 1.E-30 1.E-200 1.E200 3.14159265359 90.";

/// The keyword of the STEP record that has a number.
fn kind_of(file: &[u8], name: &[u8]) -> Option<Vec<u8>> {
    let mut lines = file.split(|&byte| byte == b'\n');
    let record = lines.find_map(|line| line.strip_prefix(b"#")?.strip_prefix(name)?.strip_prefix(b"="))?;
    Some(record.iter().copied().take_while(|&byte| byte != b'(').collect())
}

/// Changes a number, a reference or a flag and keeps the syntax, so that the mutant reaches the geometry.
fn distort(file: &mut Vec<u8>, rng: &mut Rng) {
    let pick = |rng: &mut Rng| number_at(file, rng.usize(..=file.len()));
    let is_reference = |at: &Range<usize>| file[..at.start].ends_with(b"#");
    let old = pick(rng);
    let text = String::from_utf8_lossy(&file[old.clone()]).into_owned();
    if text == "." && matches!(file.get(old.end), Some(b'T' | b'F')) {
        file[old.end] ^= b'T' ^ b'F';
    } else if is_reference(&old) {
        // Another entity of the same kind gets furthest.
        let (kind, is_any) = (kind_of(file, text.as_bytes()), rng.usize(..5) == 0);
        let mut others = (0..40).map(|_| pick(rng)).filter(is_reference);
        let other = others.find(|other| is_any || kind_of(file, &file[other.clone()]) == kind);
        let new = file[other.unwrap_or(old.clone())].to_vec();
        file.splice(old, new);
    } else if let Ok(value) = text.parse::<f64>() {
        let new = match rng.usize(..4) {
            _ if !text.contains('.') => format!("{}", (value + f64::from(rng.i8(-4..=4))).abs()),
            0 => format!("{:.3}", -value),
            1 => format!("{:.9}", value + 0.1_f64.powi(rng.i32(0..9))),
            _ => rng.choice(REALS.split(' ').collect::<Vec<_>>()).unwrap().to_owned(),
        };
        // The old exponent goes, unless the new number builds on the old one.
        let is_exponent = |byte: &&u8| byte.is_ascii_digit() || b"E-".contains(byte);
        let exponent = if new.contains('E') { file[old.end..].iter().take_while(is_exponent).count() } else { 0 };
        if file.starts_with(b"ISO") {
            file.splice(old.start..old.end + exponent, new.into_bytes());
        } else {
            replace(file, old.start..old.end + exponent, new.as_bytes());
        }
    }
}

#[track_caller]
fn finished<T>(call: impl FnOnce(&Context) -> bezkit::Result<T>) -> Option<T> {
    let result = call(&impatient(POLLS));
    assert_ne!(result.as_ref().err(), Some(&Error::Cancelled));
    result.ok()
}

fn exercise(file: &mut Vec<u8>, rng: &mut Rng) -> bool {
    let change = if rng.usize(..4) == 0 { mutate } else { distort };
    (0..rng.usize(1..=5)).for_each(|_| change(file, rng));
    let mut options = ModelOptions::default();
    options.sewing = rng.choice([None, None, None, Some(0.0), Some(0.1), Some(100.0)]).unwrap();
    let Some(model) = finished(|cx| Model::read(file, &options, cx)) else { return false };
    for edge in finished(|cx| model.check(&CheckOptions::default(), cx)).into_iter().flat_map(|check| check.edges) {
        assert!(edge.faces.iter().all(|&face| face < model.parts()[edge.part].faces().len()));
    }
    for part in finished(|cx| model.mesh(0.1, 2000, cx)).unwrap_or_default().parts {
        assert!(part.mesh.points.as_flattened().iter().all(|coordinate| coordinate.is_finite()));
        assert!(part.mesh.triangles.as_flattened().iter().all(|&corner| (corner as usize) < part.mesh.points.len()));
    }
    let mut pulled = ModelAnalysisOptions::default();
    pulled.direction = Some([1.0, 2.0, 3.0]);
    for part in finished(|cx| model.analyze(&pulled, cx)).into_iter().flat_map(|analysis| analysis.parts) {
        for face in part.faces.iter().flatten() {
            let angles = face.draft.into_iter().flat_map(|draft| [draft.lowest, draft.highest]);
            assert!(angles.chain(face.convex).chain(face.concave).all(|found| found.low <= found.high), "{face:?}");
        }
    }
    true
}

#[test]
fn step_mutants() {
    let samples = shapes::all_cases().map(|case| case.file).chain([assemblies::tower(2, 2)]);
    try_mutants(Format::Step, samples.map(String::into_bytes).collect(), exercise);
}

#[test]
fn iges_mutants() {
    let [mut figure, mut loose_box] = [Writer::default(), Writer::default()];
    let cube = figure.cube(1.0);
    figure.entity(cube).matrix = figure.matrix(UNTURNED, [1.0, 0.0, 0.0]);
    let definition = figure.add(308, 0, format!("0,4HCube,1,{cube}"));
    figure.add(408, 0, format!("{definition},0.,0.,5.,2."));
    figure.add(412, 0, format!("{definition},1.,0.,0.,0.,3,2,2.,3.,0.,0"));
    let patches = sides([0.0; 3], [1.0, 2.0, 3.0]).map(|side| loose_box.patch(side));
    loose_box.add(402, 7, counted(&patches));
    let writers = loose::writers().into_iter().chain([figure, loose_box]);
    try_mutants(Format::Iges, writers.map(|writer| writer.file(MILLIMETRE, 1e-6).into_bytes()).collect(), exercise);
}
