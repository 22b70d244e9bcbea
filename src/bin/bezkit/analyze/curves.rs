//! `bezkit analyze --curves`.

use bezkit::CurveAnalysis;
use bezkit::cad::DocumentItem;
use serde_json::{Value, json};

use super::figures::{interval, place, rounded};
use crate::common::CommonFlags;
use crate::fatal::Fallible;
use crate::report::Report;
use crate::terminal::counted;

/// At most this many places of a kind are printed. The report has them all.
const PRINTED_PLACES: usize = 6;

/// Analyzes the curves among the items, prints the findings and adds them to the report.
pub fn run(items: &[DocumentItem], accuracy: f64, common: &CommonFlags, report: &mut Report) -> Fallible<()> {
    let is_curve = |item: &&DocumentItem| item.geometry().is_ok_and(|geometry| geometry.shape().directions() == 1);
    let curves: Vec<_> = items.iter().filter(is_curve).collect();
    let (results, timed) = common.each(&curves, |item, cx| {
        let analysis = item.geometry()?.analyze_curve(accuracy, cx)?;
        Ok((item.geometry()?.derivatives(&[analysis.smallest_radius_at], 0)?, analysis))
    })?;
    report.seconds += timed.seconds;
    let mut inflected = 0;
    for (item, result) in curves.iter().zip(&results) {
        match result {
            Ok((point, analysis)) => {
                print(&item.name, analysis, point);
                report.add(&item.name, "done", fields(analysis, point));
                inflected += usize::from(!analysis.inflections.is_empty());
            }
            Err(error) => report.fail(&item.name, error, json!({"kind": "curve"})),
        }
    }
    say!("{}: {inflected} with inflections", counted(results.iter().flatten().count(), "curve"));
    Ok(())
}

/// The findings, with the `point` at which the radius is smallest.
fn fields(analysis: &CurveAnalysis, point: &[f64]) -> Value {
    let [low, high] = analysis.smallest_radius;
    json!({
        "kind": "curve",
        "normal": analysis.normal,
        "curvature": [analysis.curvature.low, analysis.curvature.high],
        "radius": {"low": low, "high": high, "at": point, "parameters": [analysis.smallest_radius_at]},
        "inflections": analysis.normal.map(|_| &analysis.inflections),
        "singular_intervals": analysis.singular,
    })
}

fn print_places(title: &str, intervals: &[[f64; 2]]) {
    let text = |ends: &[f64; 2]| match ends.map(|t| rounded(t, 6, 0.0)) {
        [start, end] if start == end => start,
        [start, end] => format!("{start} to {end}"),
    };
    let mut places: Vec<_> = intervals.iter().take(PRINTED_PLACES).map(text).collect();
    places.extend((intervals.len() > PRINTED_PLACES).then(|| format!("and {} more", intervals.len() - PRINTED_PLACES)));
    if !places.is_empty() {
        say!("  {title:17}{}", places.join(", "));
    }
}

fn print(name: &str, analysis: &CurveAnalysis, point: &[f64]) {
    let [least, most] = analysis.smallest_radius;
    match analysis.normal {
        _ if most.is_infinite() && analysis.inflections.is_empty() => say!("{name}: curve with no proved bend"),
        Some(_) => say!("{name}: planar curve, {}", counted(analysis.inflections.len(), "inflection")),
        None => say!("{name}: space curve"),
    }
    let radius = match (least.is_finite(), most.is_finite()) {
        (false, _) => "infinite".to_owned(),
        (true, false) => format!("at least {}", rounded(least, 5, -1.0)),
        (true, true) => format!("{} at {}", interval([least, most], 5), place(point)),
    };
    let outside = if analysis.singular.is_empty() { "" } else { ", outside the singular places" };
    say!("  {:17}{radius}{outside}", "smallest radius");
    print_places("inflections", &analysis.inflections);
    print_places("singular", &analysis.singular);
}
