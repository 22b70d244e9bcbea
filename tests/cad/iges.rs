use bezkit::cad::{self, Outcome};
use bezkit::{Context, Options};

use crate::{ARCH, convert, converted, converted_through, line_of, refused, splines};

pub const MILLIMETRE: &str = "1.,2,2HMM";

/// The parameters of an entity, and the directory entry of its transformation.
type Entity = (String, usize);

fn section(letter: char, lines: &[String]) -> String {
    lines.iter().zip(1..).map(|(line, number)| format!("{line:<72}{letter}{number:07}\n")).collect()
}

/// Lines of at most `width` columns, each ending with a delimiter.
fn wrap(parameters: &str, width: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in parameters.split_inclusive(',') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() <= width => *line += word,
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// `unit` holds the model's scale, the unit's flag and its name. The entities are D1, D3 and so on.
pub fn file(unit: &str, entities: &[Entity]) -> String {
    let global = format!("1H,,1H;,1HA,1HA,1HA,1HA,32,38,6,308,15,1HA,{unit},1,1.,13H260101.000000,0.01,100.,,,11,0;");
    with_global(wrap(&global, 72), entities)
}

fn with_global(global: Vec<String>, entities: &[Entity]) -> String {
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for (parameters, matrix) in entities {
        let (kind, lines, entry) = (&parameters[..3], wrap(&format!("{parameters};"), 64), directory.len() + 1);
        directory.push(format!("{kind:>8}{:8}{:8}{:8}{:8}{:8}{matrix:8}{:8}00000000", data.len() + 1, 0, 0, 0, 0, 0));
        directory.push(format!("{kind:>8}{:8}{:8}{:8}{:8}{:>24}{:8}", 0, 4, lines.len(), 0, "arch", 0));
        data.extend(lines.iter().map(|line| format!("{line:<64}{entry:8}")));
    }
    let counts = format!("S{:7}G{:7}D{:7}P{:7}", 1, global.len(), directory.len(), data.len());
    let sections =
        [('S', vec!["A test".to_owned()]), ('G', global), ('D', directory), ('P', data), ('T', vec![counts])];
    sections.iter().map(|(letter, lines)| section(*letter, lines)).collect()
}

pub fn list(numbers: &[f64]) -> String {
    numbers.iter().map(|number| format!("{number:.2}")).collect::<Vec<_>>().join(",")
}

fn curve(weights: [f64; 5]) -> String {
    let (polynomial, points) = (u8::from(weights == [1.0; 5]), list(ARCH.as_flattened()));
    format!("126,4,4,1,0,{polynomial},0,0.,0.,0.,0.,0.,1.,1.,1.,1.,1.,{},{points},0.,1.,0.,0.,1.", list(&weights))
}

pub fn quartic() -> String {
    curve([1.0; 5])
}

fn scaling(factor: f64) -> String {
    format!("124,{}", list(&[factor, 0., 0., 0., 0., factor, 0., 0., 0., 0., factor, 0.]))
}

pub fn arch() -> String {
    file(MILLIMETRE, &[(quartic(), 0)])
}

pub fn samples() -> [String; 2] {
    [file("1.,1,2HIN", &[(curve([1., 2., 1., 3., 1.]), 3), (scaling(2.0), 5), (scaling(4.0), 0)]), on_cylinder()]
}

/// The parameters of each entity, after checking every number that refers to a line.
#[track_caller]
pub fn parameters(file: &str) -> Vec<String> {
    let lines = |letter| file.lines().filter(|line| &line[72..73] == letter).collect::<Vec<_>>();
    let number = |text: &str| text.trim().parse::<usize>().unwrap();
    for (index, letter) in ["S", "G", "D", "P"].into_iter().enumerate() {
        assert!(lines(letter).iter().zip(1..).all(|(line, place)| line.len() == 80 && number(&line[73..]) == place));
        assert_eq!(number(&lines("T")[0][8 * index + 1..8 * index + 8]), lines(letter).len());
    }
    let entity = |entry: &[&str]| {
        let own = lines("P")[number(&entry[0][8..16]) - 1..][..number(&entry[1][24..32])].to_vec();
        assert!(own.iter().all(|line| number(&line[64..72]) == number(&entry[0][73..])));
        own.iter().map(|line| line[..64].trim()).collect()
    };
    lines("D").chunks(2).map(entity).collect()
}

#[test]
fn curves_are_converted_and_their_neighbours_renumbered() {
    for weights in [[1.0; 5], [1., 2., 1., 3., 1.]] {
        let entities =
            [("110,0.,0.,0.,1.,2.,3.".into(), 0), (curve(weights) + ",0,1,5", 0), ("406,1,4Ha,;b".into(), 0)];
        let before = file(MILLIMETRE, &entities);
        assert_eq!(splines(&before)[0].points(), ARCH.as_flattened());
        let (old, new) = (parameters(&before), parameters(&converted(&before)));
        assert_eq!((&new[0], &new[2]), (&old[0], &old[2]));
        assert!(new[1].ends_with(",0,1,5;"), "{}", new[1]);
    }
}

#[test]
fn a_surface_lists_u_fastest_and_may_lack_its_range() {
    let points = [0.0, 5.0].map(|z| list(ARCH.map(|[x, y, _]| [x, y, z]).as_flattened())).join(",");
    let surface =
        format!("128,4,1,4,1,0,0,1,0,0,0.,0.,0.,0.,0.,1.,1.,1.,1.,1.,0.,0.,1.,1.,{},{points}", list(&[1.0; 10]));
    for range in [",0.,1.,0.,1.", ""] {
        let file = file(MILLIMETRE, &[(surface.clone() + range, 0)]);
        assert_eq!(splines(&file)[0].points()[..9], [0., 0., 0., 0., 0., 5., 1., 3., 0.]);
        assert_eq!(parameters(&converted(&file)).len(), 1);
    }
}

#[test]
fn delimiters_and_exponents_are_the_files_own() {
    let own = file(MILLIMETRE, &[(quartic().replace("3.00", "0.3D1"), 0)]).replace(',', "/").replace(';', "!");
    assert_eq!(splines(&own), splines(arch()));
    assert!(!converted(&own).contains([',', ';']));
}

#[test]
fn lengths_are_in_millimetres_after_chained_transformations() {
    for (unit, millimetres) in [("1.,1,2HIN", 25.4), ("1.,6,1HM", 1000.0), ("1.,,", 25.4), ("0.5,2,2HMM", 2.0)] {
        let file = file(unit, &[(quartic(), 3), (scaling(2.0), 5), (scaling(4.0), 0)]);
        assert!((splines(&file)[0].points()[3] / millimetres - 8.0).abs() < 1e-14, "{unit}");
        converted(&file);
    }
}

/// A line along z at x = 100, turned about the z axis: the first parameter runs along it, the second is the angle.
fn on_cylinder() -> String {
    let entities = [
        "142,0,3,5,0,1",
        "120,7,9,-2.,4.",
        "102,1,11",
        "110,0.,0.,0.,0.,0.,1.",
        "110,100.,0.,0.,100.,0.,20.",
        &quartic(),
    ];
    file(MILLIMETRE, &entities.map(|parameters| (parameters.to_owned(), 0)))
}

#[test]
fn a_curve_in_parameter_space_keeps_the_tolerance_on_its_surface() {
    let file = on_cylinder();
    assert!(convert(&file).records[0].in_parameter_space);
    converted_through(&file, |at| vec![100.0 * at[1].cos(), 100.0 * at[1].sin(), 20.0 * at[0]]);
}

#[test]
fn a_curve_is_only_c0_at_a_corner() {
    // A second arch leaves the end of the first at twice its speed, straight on or at an angle.
    for (up, most) in [(-1.0, 2), (1.0, 3)] {
        let second = ARCH.map(|[x, y, z]| [4.0 + 2.0 * x, 2.0 * up * y, z]);
        let points = list(&[ARCH.as_flattened(), second[1..].as_flattened()].concat());
        let knots = list(&[[0.0; 5].as_slice(), &[1.0; 4], &[2.0; 5]].concat());
        let curve = format!("126,8,4,1,0,1,0,{knots},{},{points},0.,2.,0.,0.,1.", list(&[1.0; 9]));
        let result = splines(converted(&file(MILLIMETRE, &[(curve, 0)]))).remove(0);
        let knots = result.knots()[0].values();
        let repeats = knots[4..knots.len() - 4].chunk_by(|a, b| a == b).map(<[f64]>::len).max().unwrap();
        assert_eq!(repeats.max(2), most, "{knots:?}");
    }
}

#[test]
fn a_spline_that_is_invalid_is_named_and_left() {
    let file = file(MILLIMETRE, &[(curve([1., -2., 1., 1., 1.]), 0)]);
    let conversion = convert(&file);
    assert!(matches!(&conversion.records[0].outcome, Outcome::Failed(error) if error.to_string().contains("weight")));
    assert_eq!((conversion.records[0].name.as_str(), conversion.bytes), ("D1", file.into_bytes()));
}

#[test]
fn damage_is_reported_with_its_entity_and_line() {
    let (entry, data) = (line_of(&arch(), "     126"), line_of(&arch(), "126,"));
    refused(&file(MILLIMETRE, &[(quartic(), 99)]), entry, &["D1", "99"]);
    for count in ["126,40,", "126,2000000000,"] {
        refused(&file(MILLIMETRE, &[(quartic().replace("126,4,", count), 0)]), data, &["D1"]);
    }
    let circular = file(MILLIMETRE, &[(quartic(), 3), (scaling(1.0), 3)]);
    refused(&circular, entry + 2, &["D3"]);
}

/// The stray numbers push two coordinates into the place of the range, among the knots but outside the domain.
#[test]
fn stray_numbers_in_an_unclamped_curve_are_reported() {
    let curve = |stray| {
        let points = format!("0.,0.,0.,1.,1.,0.,{stray}2.,2.,3.");
        file(MILLIMETRE, &[(format!("126,2,2,0,0,1,0,-2.,-1.,0.,1.,2.,3.,1.,1.,1.,{points},0.,1.,0.,0.,1."), 0)])
    };
    assert_eq!(splines(curve("").as_bytes())[0].count(), 3);
    refused(&curve("7.,7.,"), line_of(&arch(), "126,"), &["D1", "2 more numbers"]);
}

/// The quartic, with parameters 3 to 12 and 13 to 15 as given. A `|` ends a line.
fn headed(names: &str, unit: &str) -> String {
    let global = format!("{names},|{unit},1,1.,13H20260101.000000,0.25,100.,3HA,,,11,0;");
    with_global(global.split('|').map(String::from).collect(), &[(quartic(), 0)])
}

#[test]
fn a_global_string_of_the_wrong_length_does_not_shift_the_unit_or_the_resolution() {
    let starts = [
        ",,1HA,17HAcme,| Inc. CAD 12,1HA,1HA,32,38,6,308,15,",
        ",,1HA,13Hpart, rev.iges,1HA,1HA,32,38,6,308,15,",
        ",,3Ha;b,c,99Hd,,1HA,1HA,32,38,6,308,15,1HA",
        ",,1HA,1HA,1HA,1HA,32,38,6,308,15,5Hpart,2",
        // This count reaches exactly to the end of the next string.
        ",,5HA,1HB,1HA,1HA,32,38,6,308,15,1HA",
        "1H,,1H;1HA,1HA,1HA,1HA,32,38,6,308,15,1HA",
        ",,unquoted,1HA,1HA,1HA,32,38,6,308,15,1HA",
    ];
    for start in starts {
        let file = headed(start, "1.,6,1HM");
        assert_eq!((splines(&file)[0].points()[3], convert(&file).resolution), (1000.0, Some(250.0)), "{start}");
        let options = Options::new(4, Some(1.0));
        let after = cad::convert(file.as_bytes(), &options, Some(500.0), &Context::new()).unwrap().bytes;
        assert_eq!((splines(&after), convert(&after).resolution), (splines(&file), Some(500.0)), "{start}");
        let after = String::from_utf8(after).unwrap();
        let global: String = after.lines().filter(|line| &line[72..73] == "G").map(|line| line[..72].trim()).collect();
        assert!(global.contains("1.,6,1HM,1,1.,13H20260101.000000,0.5,100.,"), "{global}");
    }
}

#[test]
fn a_string_in_the_place_of_the_resolution_is_not_overwritten() {
    let file = headed(",,1HA,1HA,1HA,1HA,32,38,6,308,15,1HA", "1.,2,2HMM").replace(",0.25,", ",2Hab,");
    let error = cad::convert(file.as_bytes(), &Options::new(3, Some(1.0)), Some(0.5), &Context::new()).unwrap_err();
    assert!(error.to_string().contains("\"2Hab\" in its place"), "{error}");
}

#[test]
fn a_unit_is_never_guessed() {
    let sound = ",,1HA,1HA,1HA,1HA,32,38,6,308,15,1HA";
    refused(&headed(",,1HA,2Ha,b,1HA,1HA,32,38,6,308,15,1HA", "1.,,"), 2, &["wrong length", "parameter 4"]);
    refused(&headed(",,1HA,1HA,1HA,32,38,6,308,15,1HA", "1.,6,1HM"), 2, &["too few parameters"]);
    refused(&headed(sound, "1.,0,"), 2, &["flag is \"0\"", "name is empty"]);
    refused(&headed(sound, "1.,,4HYARD"), 2, &["YARD"]);
    for (unit, millimetres) in
        [("1.,3,11HMILLIMETERS", 1.0), ("1.,3,6Hmetres", 1000.0), ("1.,,6HINCHES", 25.4), ("1.,,", 25.4)]
    {
        assert_eq!(splines(headed(sound, unit))[0].points()[3], millimetres, "{unit}");
    }
}

#[test]
fn the_tolerance_holds_for_the_flag_and_for_the_name_of_the_unit() {
    let file = file("1.,2,4HINCH", &[(quartic(), 0)]);
    assert_eq!(splines(&file)[0].points()[3], 1.0);
    converted_through(&file, |point| point.iter().map(|x| 25.4 * x).collect());
}
