//! The text format.

mod common;

use bezkit::Context;
use bezkit::text::{self, Item, Parent};
use bezkit::{Bezier, Error, Geometry, Knots, Shape, Spline};
use common::{random_bezier, random_knots, random_spline};
use fastrand::Rng;

const CLEAN: &str =
    "# An arc.\ncurve #7 2 3 1\n0 0 0 1 1 1\n1 0 0 1\n1 1 0 0.5\n0 1 0 1\ntriangle2d é 1 0\n1 0\n0 1\n0 0\n";

fn clean_items() -> Vec<Item> {
    let knots = vec![Knots::new(2, vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0]).unwrap()];
    let points = vec![1.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 0.0];
    vec![
        Item::new("#7", Spline::new(knots, 3, points, Some(vec![1.0, 0.5, 1.0])).unwrap()),
        Item::new("é", Bezier::new(Shape::Triangle(1), 2, vec![1.0, 0.0, 0.0, 1.0, 0.0, 0.0], None).unwrap()),
    ]
}

#[test]
fn untidy_files_read_like_a_clean_one() {
    let utf16 = |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{CLEAN}").encode_utf16().flat_map(unit).collect();
    let variants: [Vec<u8>; _] = [
        CLEAN.into(),
        CLEAN.trim_end().into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace('\n', " \n\n  # remark\n\t").into(),
        CLEAN.replace('\n', " # remark\n").into(),
        CLEAN.replace(' ', "\t").into(),
        CLEAN.replace("0.5", "+.5E0").into(),
        CLEAN.replace("0.5", "5.0D-01").into(),
        CLEAN.replace("0.5", "0.05d+1").into(),
        CLEAN.replace('\n', "#remark\n").into(),
        CLEAN.replace("curve", "Curve").replace("triangle2d", "TRIANGLE2D").into(),
        format!("{CLEAN}\x1a").into(),
        format!("{}\x1a\r\n", CLEAN.trim_end()).into(),
        format!("\u{feff}{}", CLEAN.replace("triangle", "\u{feff}triangle")).into(),
        CLEAN.chars().map(|letter| letter as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for (index, bytes) in variants.iter().enumerate() {
        assert_eq!(text::read(bytes, &Context::new()), Ok(clean_items()), "variant {index}");
    }
}

#[test]
fn plain_geometry_is_written_in_the_plain_form() {
    let patch = Bezier::new(Shape::Patch(0, 1), 3, vec![1.0, 2.0, 3.0, 0.1, -0.0, 1e-300], None).unwrap();
    let written = text::write(&[Item::new("strip", patch)], &Context::new()).unwrap();
    let expected =
        "# bezkit text format 1\nsurface strip 0 1 1 2 0\n0.0 1.0\n0.0 0.0 1.0 1.0\n1.0 2.0 3.0\n0.1 -0.0 1e-300\n";
    assert_eq!(String::from_utf8(written).unwrap(), expected);
}

#[test]
fn every_kind_of_item_comes_back() {
    let rng = &mut Rng::with_seed(1);
    let mut items = Vec::new();
    for case in 0..120 {
        let (dimension, rational, is_triangle) = (rng.usize(1..6), rng.bool(), case % 3 == 0);
        let geometry: Geometry = if is_triangle {
            random_bezier(rng, Shape::Triangle(case % 7), dimension, rational).into()
        } else {
            let knots = (0..case % 3).map(|_| random_knots(rng, case % 5, 3, case % 2 == 0)).collect();
            random_spline(rng, knots, dimension, rational).into()
        };
        let mut item = Item::new(format!("{case}"), geometry);
        let corners = is_triangle.then_some([[0.5, 0.0], [0.1, 0.5], [0.0, 0.0]]);
        item.parent = rng.bool().then(|| Parent { name: "#1".into(), corners });
        items.push(item);
    }
    assert_eq!(text::read(&text::write(&items, &Context::new()).unwrap(), &Context::new()), Ok(items));
}

#[test]
fn numbers_keep_their_bits() {
    let mut rng = Rng::with_seed(2);
    let mut numbers = vec![-0.0, 5e-324, -f64::MIN_POSITIVE, 1e300];
    numbers.extend((0..50_000).map(|_| f64::from_bits(rng.u64(..))).filter(|number| number.abs() <= 1e300));
    let point = Bezier::new(Shape::Triangle(0), numbers.len(), numbers.clone(), None).unwrap();
    let items =
        text::read(&text::write(&[Item::new("point", point)], &Context::new()).unwrap(), &Context::new()).unwrap();
    let Geometry::Bezier(point) = &items[0].geometry else { panic!("a triangle is a Bézier function") };
    assert!(point.points().iter().map(|x| x.to_bits()).eq(numbers.iter().map(|x| x.to_bits())));
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let cases = [
        ("curve #7", "spline #7", 2, "found \"spline\""),
        ("2 3 1", "2.5 3 1", 2, "expected a degree"),
        ("2 3 1", "501 600 1", 2, "above the limit"),
        ("2 3 1", "2 2 1", 2, "at least 3 points"),
        ("2 3 1", "2 3 yes", 2, "0 or 1"),
        ("2 3 1", "2 18446744073709551615 1", 4, "below"),
        ("0 0 0 1 1 1", "0 0 0 1 0.5 1", 3, "knots[4] of 6 is 0.5"),
        ("0 0 0 1 1 1", "1 1 1 1 1 1", 3, "domain is empty"),
        ("0.5", "0,5", 5, "decimal point"),
        ("0.5", "NaN", 5, "finite"),
        ("0.5", "1e999", 5, "finite"),
        ("0.5", "-0.5", 5, "weights[1] is -0.5"),
        ("0.5", "\x1b[2J", 5, "\\u{1b}"),
        ("0 1 0 1\n", "", 6, "line 2 call for more numbers"),
        ("0 1 0 1\n", "0 1 0 1\n7\n", 7, "\"#7\" has more numbers"),
        ("triangle2d", "triangle0d", 7, "found \"triangle0d\""),
        ("triangle2d", "triangle999999999999d", 10, "end of the file"),
        ("triangle2d", "piece p\ntriangle2d", 7, "corners"),
        ("triangle2d", "piece p 1 0 1 1 0 0\ntriangle2d", 7, "outside"),
        ("An arc.", "bezkit text format 2", 1, "version 2"),
    ];
    for (old, new, expected_line, cause) in cases {
        for line_end in ["\n", "\r\n", "\r"] {
            match text::read(CLEAN.replace(old, new).replace('\n', line_end).as_bytes(), &Context::new()) {
                Err(Error::Malformed(message)) if message.line() == Some(expected_line) && message.contains(cause) => {}
                other => panic!("{new:?} gave {other:?}"),
            }
        }
    }
}

#[test]
fn names_that_would_not_read_back_are_refused() {
    for name in ["", "two words", "a\nb"] {
        let mut items = clean_items();
        items[1].name = name.into();
        assert!(text::write(&items, &Context::new()).unwrap_err().to_string().starts_with("items[1]: the name"));
    }
}

/// `BEZKIT_MUTATIONS` sets the number of cases, for longer runs.
#[test]
fn damaged_files_are_refused_or_come_back() {
    let cases = std::env::var("BEZKIT_MUTATIONS").map_or(30_000, |count| count.parse().unwrap());
    let seed =
        format!("{CLEAN}piece p\nsurface1d s 1 0 2 1 0\n0 0 1 1\n0 1\n5\n6\npiece q 1 0 0 1 0 0 triangle1d t 0 0 1");
    let insertions = ["#", "\r", " ", "-", "e308", "99999999999", "piece ", "\u{feff}", "0", "d"];
    let (mut rng, mut accepted) = (Rng::with_seed(3), 0);
    for _ in 0..cases {
        let mut bytes = seed.clone().into_bytes();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..bytes.len());
            match rng.u8(..3) {
                0 => bytes[at] = rng.u8(..),
                1 => drop(bytes.drain(at..bytes.len().min(at + rng.usize(1..12)))),
                _ => drop(bytes.splice(at..at, rng.choice(insertions).unwrap().bytes())),
            }
        }
        match text::read(&bytes, &Context::new()) {
            Ok(mut items) => {
                accepted += 1;
                let written = text::write(&items, &Context::new()).unwrap();
                for item in &mut items {
                    item.name = text::printable(&item.name);
                    item.parent.iter_mut().for_each(|parent| parent.name = text::printable(&parent.name));
                }
                assert_eq!(text::read(&written, &Context::new()), Ok(items));
            }
            Err(error) => assert!(matches!(error, Error::Malformed(_)), "{error}"),
        }
    }
    assert!(accepted > cases / 100);
}
