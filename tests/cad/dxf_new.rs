//! New drawings.

use bezkit::cad::{self, Document, Format};
use bezkit::text::{self, Item};
use bezkit::{Context, Error, Spline};

use crate::drawing::shorthand;
use crate::{TOLERANCE, splines};

fn write(items: &[Item]) -> bezkit::Result<Vec<u8>> {
    cad::write(items, Format::Dxf, TOLERANCE, &Context::new())
}

fn circle() -> Spline {
    Spline::circle([0.1, 0.2, 0.3], [0.0, 0.0, -1.0], 5.0).unwrap()
}

#[test]
fn dxf_holds_curves_to_the_bit_with_their_flags() {
    let curves = b"curve twisted 3 4 0  0 0 0 0 1 1 1 1  0 0 0  1e-300 0 0  1 0.1 0  1 1 1e20
        curve2d flat 1 2 0  0 0 1 1  1 2  3 4";
    let mut items = text::read(curves, &Context::new()).unwrap();
    items.push(Item::new("rim", circle()));
    let file = write(&items).unwrap();
    let read = splines(&file);
    assert!(items[0].geometry == read[0].clone().into() && read[2] == circle());
    assert_eq!(read[1].points(), [1.0, 2.0, 0.0, 3.0, 4.0, 0.0]);
    let groups = shorthand(&file);
    for expected in ["9=$INSUNITS 70=4", "AcDbSpline 70=0 71=3 72=8 73=4", "210=0.0 220=0.0 230=1.0 70=13 71=2"] {
        assert!(groups.contains(expected), "{expected}");
    }
}

#[test]
fn dxf_names_stay_text() {
    let names = ["Flügel 𝄞 ^J \\U+0041 ".to_owned(), "é".repeat(300), "a\n  0\nEOF\n".to_owned()];
    let file = write(&names.each_ref().map(|name| Item::new(name, circle()))).unwrap();
    assert!(file.is_ascii() && file.split(|&byte| byte == b'\n').all(|line| line.len() <= 255));
    let labels = Document::read(&file, &Context::new()).unwrap().items.into_iter().map(|item| item.label);
    assert_eq!(labels.collect::<Vec<_>>(), [&names[0], &names[1], r"a\n  0\nEOF\n"]);
    assert!(matches!(write(&[Item::new("x".repeat(20_000), circle())]), Err(Error::LimitExceeded(_))));
}

#[test]
fn dxf_holds_no_surface() {
    let items = text::read(b"surface s 1 1 2 2 0  0 0 1 1  0 0 1 1  0 0 0  0 1 1  1 0 1  1 1 0", &Context::new());
    let error = write(&items.unwrap()).unwrap_err();
    assert_eq!(error, Error::Unsupported("items[0], \"s\": it is a surface, but DXF holds only curves".into()));
}
