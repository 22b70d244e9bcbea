//! Whole models: meshing, checking and converting them beside Open CASCADE, and what more faces or placements cost.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use bezkit::Context;
use bezkit::cad::{CheckOptions, Model, ModelMesh, ModelOptions};
use serde_json::Value;

use crate::cad::{TOOLKITS, convert};
use crate::inputs::corpus;
use crate::measure::best_of;
use crate::step::{O, Step, X, Z, solid_file};
use crate::{peer, scaling, solids};

/// The tolerance as a share of the model's size, as in `tools/check_model.py`.
const TOLERANCE: f64 = 2e-4;

fn read(bytes: &[u8]) -> Model {
    Model::read(bytes, &ModelOptions::default(), &Context::new()).unwrap()
}

fn mesh(bytes: &[u8], tolerance: f64) -> ModelMesh {
    read(bytes).mesh(tolerance, 2_000_000, &Context::new()).unwrap()
}

/// The diagonal of the box around some points.
fn size(points: &Value) -> f64 {
    let width = |axis: usize| {
        let all = points.as_array().unwrap().iter().map(|point| point[axis].as_f64().unwrap());
        all.clone().fold(f64::MIN, f64::max) - all.fold(f64::MAX, f64::min)
    };
    width(0).hypot(width(1)).hypot(width(2))
}

fn beside_the_peer() {
    let program = peer::build("occt_model", TOOLKITS);
    let ask = |words: &[&OsStr]| -> Value {
        let printed = peer::output(Command::new(program.get_program()).args(words));
        serde_json::from_str(printed.lines().last().unwrap()).unwrap()
    };
    let seconds = |words: &[&OsStr]| (0..3).map(|_| ask(words)["seconds"].as_f64().unwrap()).fold(f64::MAX, f64::min);
    let output = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peer.stl");
    let mut rows = Vec::new();
    for entry in ["cad", "solids"].into_iter().flat_map(|folder| std::fs::read_dir(corpus(folder)).unwrap()) {
        let path = entry.unwrap().path();
        if !path.extension().is_some_and(|extension| extension == "stp" || extension == "igs") {
            continue;
        }
        let tolerance = TOLERANCE * size(&ask(&["measure".as_ref(), path.as_ref()])["points"]);
        let meshing = [
            seconds(&["mesh".as_ref(), path.as_ref(), tolerance.to_string().as_ref(), output.as_ref()]),
            best_of(3, || mesh(&std::fs::read(&path).unwrap(), tolerance)),
        ];
        let check = || read(&std::fs::read(&path).unwrap()).check(&CheckOptions::default(), &Context::new()).unwrap();
        let (reading, converting) =
            (seconds(&["read".as_ref(), path.as_ref()]), || convert(&std::fs::read(&path).unwrap(), &Context::new()));
        rows.push((path.clone(), [meshing, [reading, best_of(3, check)], [reading, best_of(3, converting)]]));
    }
    let titles =
        ["from file to triangles", "checking, beside its reading alone", "converting, beside its reading alone"];
    for (job, title) in titles.into_iter().enumerate() {
        let [theirs, ours] = [0, 1].map(|who| rows.iter().map(|(_, times)| times[job][who]).sum::<f64>());
        println!(
            "{} files, {title}: {ours:.2} s beside {theirs:.1} s, {:.1} times its speed",
            rows.len(),
            theirs / ours
        );
        let ratio = |times: &[[f64; 2]; 3]| times[job][0] / times[job][1];
        rows.sort_by(|a, b| ratio(&a.1).total_cmp(&ratio(&b.1)));
        for (path, times) in &rows[..4] {
            println!("  {:.1} times for {}", ratio(times), path.file_name().unwrap().display());
        }
    }
}

/// A perforated sheet, whose one plane face has a loop for each of `count` tubes.
fn perforated(count: usize) -> String {
    let side = count.isqrt() + 1;
    solid_file(|step| {
        let rim = step.circle([3.0 * side as f64, 0.0, 0.0], O, Z);
        let (mut bounds, mut faces) = (vec![step.bound(&[(&rim, true)])], Vec::new());
        for [x, y] in (0..count).map(|index| [index / side, index % side].map(|k| 2.0 * k as f64)) {
            let [low, high] = [0.0, 1.0].map(|z| step.circle([x + 0.5, y, z], [x, y, z], Z));
            let tube = step.shape("CYLINDRICAL_SURFACE", [[x, y, 0.0], Z, X], &[0.5]);
            faces.push(step.face(&tube, true, &[step.bound(&[(&low, true)]), step.bound(&[(&high, false)])]));
            bounds.push(step.bound(&[(&low, false)]));
        }
        faces.push(step.face(&step.plane(O, Z), true, &bounds));
        faces
    })
}

/// An assembly that holds one torus `count` times.
fn rings(count: usize) -> String {
    let step = Step::new();
    let ring = step.part("ring", &[step.solid(&solids::torus(&step, solids::Closure::Seam))]);
    let assembly = step.part("rings", &[]);
    (0..count).for_each(|index| step.place(&assembly, &ring, "", [[10.0 * index as f64, 0.0, 0.0], Z, X]));
    step.text()
}

pub fn run() {
    beside_the_peer();
    let cx = &Context::new();
    let job = |bytes: &Vec<u8>| {
        let model = read(bytes);
        Ok((model.check(&CheckOptions::default(), cx)?, model.mesh(0.01, 2_000_000, cx)?))
    };
    scaling::compare(
        "a perforated sheet, from 1,000 tubes to 10,000",
        [1000, 10_000].map(|n| perforated(n).into()),
        job,
    );
    let patches = |count: usize| {
        let patch = |k: usize| {
            let ([x, y], [p, q]) = ([k / 50, k % 50], [k / 50 + 1, k % 50 + 1]);
            format!("surface s{k} 1 1 2 2 0  0 0 1 1  0 0 1 1  {x} {y} 0  {x} {q} 0  {p} {y} 0  {p} {q} 0\n")
        };
        let items = bezkit::text::read((0..count).map(patch).collect::<String>().as_bytes(), cx).unwrap();
        bezkit::cad::write(&items, bezkit::cad::Format::Iges, 1e-3, cx).unwrap()
    };
    scaling::compare("loose IGES faces, from 2,000 to 20,000", [2000, 20_000].map(patches), job);
    let [once, often] = [1, 1000].map(rings).map(|file| best_of(5, || mesh(file.as_bytes(), 1e-4)));
    println!("a part that is placed 1,000 times: {:.2} times the time of one that is placed once", often / once);
}
