//! Seeded mutations of valid files. Whatever comes of them, nothing panics, and what is written can be read.

use bezkit::cad::{self, Document, Format, Outcome};
use bezkit::{Context, Options, text};

use crate::common::mutants::{impatient, mutate, try_mutants};
use crate::{TOLERANCE, drawing, dxf, iges, step};

const SHAPES: &[u8] = include_bytes!("../../samples/shapes.txt");
const POLLS: usize = 100;

fn fuzz(format: Format, mut samples: Vec<Vec<u8>>, exercise: fn(&[u8], &Options) -> bool) {
    let mut items = text::read(SHAPES, &Context::new()).unwrap();
    items.retain(|item| format != Format::Dxf || item.geometry.shape().directions() == 1);
    samples.push(cad::write(&items, format, TOLERANCE, &Context::new()).unwrap());
    try_mutants(format, samples, |file, rng| {
        let mut options = Options::new(rng.usize(1..=3), Some(0.05));
        options.polynomial = rng.bool();
        (0..rng.usize(1..=4)).for_each(|_| mutate(file, rng));
        exercise(file, &options)
    });
}

fn convert(file: &[u8], options: &Options) -> bool {
    let Ok(before) = cad::read(file, &impatient(POLLS)) else { return false };
    let resolution = (options.polynomial && before.format != Format::Dxf).then_some(0.1);
    let Ok(conversion) = cad::convert(file, options, resolution, &impatient(POLLS)) else { return false };
    let after = cad::read(&conversion.bytes, &Context::new()).unwrap();
    assert_eq!(after.entities.len(), before.entities.len());
    for ((record, old), new) in conversion.records.iter().zip(before.entities).zip(after.entities) {
        if let Outcome::Reduced { bound } = record.outcome {
            assert!(Some(bound) <= options.tolerance);
            // A transformation may take a valid record out of range.
            assert!(old.spline.is_err() || new.spline.unwrap().count() == record.points_out);
        }
    }
    true
}

#[test]
fn step_mutants() {
    fuzz(Format::Step, step::samples().map(String::into_bytes).into(), convert);
}

#[test]
fn iges_mutants() {
    fuzz(Format::Iges, iges::samples().map(String::into_bytes).into(), convert);
}

#[test]
fn dxf_mutants() {
    let forms = |text: String| [drawing::binary(&text, true), drawing::binary(&text, false), text.into_bytes()];
    fuzz(Format::Dxf, dxf::samples().into_iter().flat_map(forms).collect(), |file, options| {
        if let Ok(placed) = Document::read_placed(file, &impatient(POLLS)) {
            let items: Vec<_> = placed.items.into_iter().filter_map(|item| item.into_item().ok()).collect();
            if let Ok(new) = cad::write(&items, Format::Dxf, TOLERANCE, &impatient(POLLS)) {
                let again = Document::read(&new, &Context::new()).unwrap().items;
                assert!(again.iter().map(|item| item.geometry().unwrap()).eq(items.iter().map(|item| &item.geometry)));
            }
            let picture = cad::write(&items, Format::Svg, 0.05, &impatient(POLLS)).unwrap_or_default();
            assert!(!["NaN", "inf"].iter().any(|word| String::from_utf8_lossy(&picture).contains(word)));
        }
        convert(file, options)
    });
}

#[test]
fn text_mutants() {
    let triangle = b"piece whole 1 0 0 1 0 0\ntriangle1d t 2 1\n1 1\n2 2\n3 1\n4 3\n5 1\n9 2\n";
    fuzz(Format::Text, vec![SHAPES.into(), triangle.into()], |file, options| {
        let Ok(items) = text::read(file, &Context::new()) else { return false };
        // The writer spells out the control characters in names.
        let mut spelled = items.clone();
        for item in &mut spelled {
            item.name = text::printable(&item.name);
            item.parent.iter_mut().for_each(|parent| parent.name = text::printable(&parent.name));
        }
        assert_eq!(text::read(&text::write(&items, &Context::new()).unwrap(), &Context::new()).unwrap(), spelled);
        for item in items {
            let pieces = item.geometry.reduce_to_pieces(options, &impatient(POLLS)).unwrap_or_default();
            assert!(pieces.iter().all(|piece| Some(piece.bound) <= options.tolerance));
        }
        true
    });
}
