//! The corpus to polynomial cubics, beside GeomConvert_ApproxCurve and GeomConvert_ApproxSurface.

use std::collections::HashMap;

use bezkit::{Context, Effort};

use crate::inputs::{corpus, items, polynomial_cubics, spline};
use crate::measure::best_of;
use crate::{memory, peer};

const TOLERANCE: f64 = 1e-3;

pub fn curves() {
    compare("curves.txt", "1000");
}

pub fn surfaces() {
    compare("surfaces.txt", "10000");
}

/// The seconds and the control points of each item that Open CASCADE finishes within 3 s.
fn finished_by_peer(file: &str, most_segments: &str) -> HashMap<String, (f64, usize)> {
    let mut command = peer::build("occt_reduce", &["TKGeomBase", "TKG3d", "TKMath", "TKernel"]);
    let table =
        peer::output(command.arg(corpus(file)).args(["3", &TOLERANCE.to_string(), "1", "3", "1", most_segments]));
    let row = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [name, _, _, "done", seconds, _, _, points, ..] => {
            Some((name.to_owned(), (seconds.parse().unwrap(), points.parse().unwrap())))
        }
        _ => None,
    };
    table.lines().filter_map(row).collect()
}

fn compare(file: &str, most_segments: &str) {
    let (items, options, cx) = (items(file), polynomial_cubics(TOLERANCE), Context::new());
    let finished = finished_by_peer(file, most_segments);
    let theirs: f64 = finished.values().map(|peer| peer.0).sum();
    println!("Open CASCADE, the {} of {} items that it finishes: {theirs:.4} s", finished.len(), items.len());
    let efforts = [(Effort::Fast, 7), (Effort::High, 2)];
    for (geometric, (effort, passes)) in
        [false, true].into_iter().flat_map(|geometric| efforts.map(|own| (geometric, own)))
    {
        let mut options = options.clone();
        (options.effort, options.geometric) = (effort, geometric);
        let points = |item| spline(item).reduce(&options, &cx).unwrap().spline.count();
        let ours = best_of(passes, || items.iter().map(points).sum::<usize>());
        let kind = if geometric { ", geometric" } else { "" };
        println!("bezkit, all items, effort {effort:?}{kind}: {ours:.4} s, {:.2} times its speed", theirs / ours);
        let both = items.iter().filter(|item| finished.contains_key(&item.name));
        let share = both.map(points).sum::<usize>() as f64 / finished.values().map(|peer| peer.1).sum::<usize>() as f64;
        println!("  {share:.3} of its control points on those that it finishes");
        println!("  {:.1} MB at most", memory::peak(|| items.iter().map(points).max()).0);
    }
    let points = |item| spline(item).reduce(&options, &cx).unwrap().spline.count();
    let mut watertight = options.clone();
    watertight.watertight = true;
    let closed: usize = items.iter().map(|item| spline(item).reduce(&watertight, &cx).unwrap().spline.count()).sum();
    if spline(&items[0]).knots().len() == 2 {
        println!(
            "  watertight: {:.1} times the points",
            closed as f64 / items.iter().map(points).sum::<usize>() as f64
        );
    }
}
