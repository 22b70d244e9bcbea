//! What the summary and the report say of one whole surface.

use bezkit::{Analysis, Class, Convexity, CurvatureRange, Region};
use serde_json::{Value, json};

use super::figures::{self, interval, place};

/// At most this many boxes of a kind are printed. The report has them all.
const PRINTED_BOXES: usize = 4;

pub fn convexity(analysis: &Analysis) -> &'static str {
    match analysis.convexity {
        Convexity::Yes => "yes",
        Convexity::No(_) => "no",
        Convexity::Undecided(_) => "undecided",
    }
}

fn class(analysis: &Analysis) -> String {
    format!("{:?}", analysis.class).to_lowercase()
}

fn ranges(analysis: &Analysis) -> [(&'static str, &CurvatureRange); 3] {
    [("gaussian", &analysis.gaussian), ("mean", &analysis.mean), ("principal", &analysis.principal)]
}

pub fn fields(analysis: &Analysis) -> Value {
    let mut fields = json!({"convex": convexity(analysis)});
    match &analysis.convexity {
        Convexity::Yes => {}
        Convexity::No(witness) => fields["witness"] = json!(witness),
        Convexity::Undecided(regions) => fields["doubt"] = json!(regions),
    }
    fields["class"] = json!(class(analysis));
    for (name, range) in ranges(analysis) {
        fields[name] = json!(range.bounds);
        if !analysis.singular.is_empty() {
            fields[format!("{name}_regular")] = json!([range.regular.low, range.regular.high]);
        }
    }
    fields["accurate"] = json!(ranges(analysis).iter().all(|(_, range)| range.accurate));
    fields["smallest_radius"] = json!(analysis.smallest_radius);
    fields["radius"] = json!(analysis.radius.as_ref().map(figures::fields));
    fields["has_area"] = json!(analysis.radius.is_some());
    fields["tolerance"] = json!(analysis.tolerance);
    fields["umbilics"] = json!(analysis.umbilics);
    fields["flat_points"] = json!(analysis.flat_points);
    fields["singular"] = json!(analysis.singular);
    fields
}

fn print_boxes(title: &str, regions: &[Region]) {
    for (index, [u, v]) in regions.iter().enumerate().take(PRINTED_BOXES) {
        say!("  {:17}{} x {}", if index == 0 { title } else { "" }, interval(*u, 5), interval(*v, 5));
    }
    if regions.len() > PRINTED_BOXES {
        say!("  {:17}and {} more", "", regions.len() - PRINTED_BOXES);
    }
}

pub fn print(name: &str, analysis: &Analysis) {
    let Some(radius) = &analysis.radius else { return say!("{name}: has no area, and so no curvature") };
    let class = match (analysis.class, &analysis.convexity) {
        (Class::Mixed, Convexity::Yes) => "mixed (elliptic in places, and parabolic or flat in others)".into(),
        (Class::Undecided, _) => "class undecided".into(),
        _ => class(analysis),
    };
    match &analysis.convexity {
        Convexity::Yes => say!("{name}: {class}, locally convex"),
        Convexity::No(at) => {
            let cause = match analysis.class {
                Class::Flat => ", where it has a crease",
                Class::Elliptic | Class::Parabolic => ", where it bends the other way",
                _ => "",
            };
            say!("{name}: {class}, not convex at {}{cause}", place(at));
        }
        Convexity::Undecided(regions) => {
            say!("{name}: {class}, convexity undecided");
            print_boxes("in doubt", regions);
        }
    }
    let outside = if analysis.singular.is_empty() { "" } else { " outside the singular places" };
    for (title, CurvatureRange { bounds, regular, accurate, .. }) in ranges(analysis) {
        let regular = [regular.low, regular.high];
        let (place, remark) =
            (if *bounds == regular { "" } else { outside }, if *accurate { "" } else { ", not tight" });
        say!("  {title:17}{}{place}{remark}", interval(regular, 4));
    }
    match analysis.class {
        Class::Flat => say!("  {:17}none, since it is flat", "smallest radius"),
        _ => say!("  {:17}{}", "smallest radius", figures::radius(radius, "")),
    }
    print_boxes("umbilics", &analysis.umbilics);
    print_boxes("flat points", &analysis.flat_points);
    print_boxes("singular", &analysis.singular);
}
