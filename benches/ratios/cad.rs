//! STEP and IGES files: a conversion beside ShapeCustom::BSplineRestriction, and the speed and memory of large files.

use std::path::Path;
use std::process::Command;

use bezkit::cad::{self, Format};
use bezkit::{Context, Options};

use crate::inputs::{corpus, items};
use crate::measure::{best_of, two_threads};
use crate::{memory, peer};

const LARGE: usize = 100_000_000;
pub const TOOLKITS: &[&str] = &[
    "TKIGES",
    "TKSTEP",
    "TKSTEPBase",
    "TKXSBase",
    "TKSTL",
    "TKMesh",
    "TKShHealing",
    "TKTopAlgo",
    "TKGeomAlgo",
    "TKBRep",
    "TKGeomBase",
    "TKG3d",
    "TKG2d",
    "TKMath",
    "TKernel",
];

fn megabytes(bytes: &[u8]) -> f64 {
    bytes.len() as f64 / 1e6
}

pub fn convert(bytes: &[u8], cx: &Context) -> cad::Conversion {
    cad::convert(bytes, &Options::new(3, Some(1e-3)), None, cx).unwrap()
}

pub fn conversion() {
    let (input, output) = (corpus("cad/icem_asmo.igs"), Path::new(env!("CARGO_TARGET_TMPDIR")).join("cubic.igs"));
    let printed =
        peer::output(peer::build("occt_cad", TOOLKITS).arg("restrict").args([&input, &output]).args(["3", "1e-3"]));
    let theirs: Vec<f64> = printed.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let mut command = Command::new(env!("CARGO_BIN_EXE_bezkit"));
    command.arg("reduce").arg(&input).arg("-o").arg(&output).args(["-d", "3", "-t", "1e-3", "--threads", "1"]);
    let ours = best_of(5, || peer::output(&mut command));
    let bytes = std::fs::read(&input).unwrap();
    let points: usize = convert(&bytes, &Context::new()).records.iter().map(|record| record.points_out).sum();
    println!(
        "icem_asmo.igs from file to file: {ours:.3} s beside {:.1} s, {points} points beside {}",
        theirs[0], theirs[1]
    );
    println!("  {:.0} times its speed, {:.3} of its control points", theirs[0] / ours, points as f64 / theirs[1]);
    let job = |cx: &Context| drop(convert(&bytes, cx));
    println!("  two threads reach {:.0}% of two runs", two_threads(9, job, job));
}

/// The command on each corpus file with a limit on the angle, beside the same command without it.
pub fn angle() {
    let mut paths: Vec<_> = std::fs::read_dir(corpus("cad")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| matches!(Format::of(&std::fs::read(path).unwrap()), Ok(Format::Step | Format::Iges)));
    paths.sort();
    for flags in [&[][..], &["--watertight"]] {
        let (mut ratios, mut totals) = (Vec::new(), [0.0; 2]);
        for path in &paths {
            let seconds = [&[][..], &["--max-angle", "0.05"]].map(|limit| {
                let output = Path::new(env!("CARGO_TARGET_TMPDIR")).join(path.file_name().unwrap());
                let mut command = Command::new(env!("CARGO_BIN_EXE_bezkit"));
                command.arg("reduce").arg(path).arg("-o").arg(output);
                command.args(["-d", "3", "-t", "1e-3", "--threads", "1"]).args(flags).args(limit);
                // Exit status 1 means that some items failed, as those with a fold must.
                best_of(5, || assert!(matches!(command.output().unwrap().status.code(), Some(0 | 1))))
            });
            ratios.push((seconds[1] / seconds[0], path.file_name().unwrap().display()));
            totals = [totals[0] + seconds[0], totals[1] + seconds[1]];
        }
        ratios.sort_by(|a, b| b.0.total_cmp(&a.0));
        println!(
            "--max-angle 0.05 with {flags:?}: {:.1} times as long over {} files",
            totals[1] / totals[0],
            ratios.len()
        );
        ratios.iter().take(3).for_each(|(ratio, name)| println!("  {ratio:.1} times for {name}"));
    }
}

/// The memory of a conversion, with its input, as a part of 32 MB plus 5 times input and output together.
fn share_of_allowance(bytes: &[u8]) -> f64 {
    let (peak, conversion) = memory::peak(|| convert(bytes, &Context::new()));
    (peak + megabytes(bytes)) / (32.0 + 5.0 * (megabytes(bytes) + megabytes(&conversion.bytes)))
}

pub fn files() {
    let cx = &Context::new();
    let paths = std::fs::read_dir(corpus("cad")).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = paths.map(|path| std::fs::read(path).unwrap()).collect();
    let splines = [items("curves.txt"), items("surfaces.txt")].concat();
    for format in [Format::Step, Format::Iges] {
        let real: Vec<_> = files.iter().filter(|bytes| Format::of(bytes).is_ok_and(|found| found == format)).collect();
        let size: f64 = real.iter().map(|bytes| megabytes(bytes)).sum();
        let reading: f64 = real.iter().map(|bytes| best_of(5, || cad::read(bytes, cx).unwrap())).sum();
        let memory = real.iter().map(|bytes| share_of_allowance(bytes)).fold(0.0, f64::max);
        println!(
            "{} corpus files in {format:?}: read at {:.0} MB/s, {memory:.2} of the memory allowed",
            real.len(),
            size / reading
        );

        let write = |items: &[_]| cad::write(items, format, 1e-3, cx).unwrap();
        let copies = LARGE.div_ceil(write(&splines).len());
        let many: Vec<_> = splines.iter().cycle().take(copies * splines.len()).cloned().collect();
        let large = write(&many);
        let [reading, writing] = [best_of(3, || cad::read(&large, cx).unwrap()), best_of(3, || write(&many))];
        let (size, memory) = (megabytes(&large), share_of_allowance(&large));
        println!(
            "  a file of {size:.0} MB: read at {:.0} MB/s, written at {:.0} MB/s, {memory:.2} of the memory allowed",
            size / reading,
            size / writing
        );
    }
}
