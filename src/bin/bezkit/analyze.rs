//! `bezkit analyze`.

use std::path::PathBuf;

use bezkit::svg::{Curvature, Picture};
use bezkit::{Analysis, AnalysisOptions, Context, Convexity, CurvatureRange, Geometry, Light, Region, SurfaceField};
use serde_json::{Value, json};

use crate::common::CommonFlags;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::pictures::PictureFlags;
use crate::terminal;

/// At most this many boxes of a kind are printed. The report has them all.
const PRINTED_BOXES: usize = 4;

/// Prove the curvature ranges and the convexity of surfaces, and find their umbilics and poles
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP or IGES file, or "-" for standard input; its curves are skipped
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// Analyze only the item of this name; may be repeated
    #[arg(long, value_name = "NAME")]
    item: Vec<String>,
    /// The Gaussian curvature that counts as zero [default: 1e-6 over the surface's size squared]
    #[arg(long, value_name = "K", value_parser = positive, allow_hyphen_values = true)]
    curvature_tolerance: Option<f64>,
    /// The accuracy of the ranges, as a part of their largest magnitude
    #[arg(long, value_name = "A", default_value_t = 0.01, value_parser = positive, allow_hyphen_values = true)]
    accuracy: f64,
    #[command(flatten)]
    pictures: PictureFlags,
    /// What the picture shows [default: gaussian, or reflection with --eye or --light]
    #[arg(long, value_enum, requires = "svg", ignore_case = true)]
    field: Option<Shown>,
    /// The eye point of the reflection lines [default: in the direction of the view]
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>, requires = "svg", allow_hyphen_values = true)]
    eye: Option<[f64; 3]>,
    /// A point and the direction of a straight light; may be repeated [default: nine parallel lights]
    #[arg(long, value_name = "X,Y,Z,DX,DY,DZ", value_parser = light, requires = "svg", allow_hyphen_values = true)]
    light: Vec<Light>,
    #[command(flatten)]
    common: CommonFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Shown {
    Gaussian,
    Mean,
    MinCurvature,
    MaxCurvature,
    Umbilic,
    Flat,
    E,
    F,
    G,
    L,
    M,
    N,
    Reflection,
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let parsed = text.split(',').map(|word| word.trim().parse().ok().filter(|number: &f64| number.is_finite()));
    let numbers = parsed.collect::<Option<Vec<_>>>().and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or_else(|| format!("expected {N} finite numbers with commas between them"))
}

fn positive(text: &str) -> Result<f64, &'static str> {
    numbers(text).ok().map(|[number]| number).filter(|&number| number > 0.0).ok_or("expected a positive number")
}

fn light(text: &str) -> Result<Light, String> {
    let [x, y, z, direction @ ..] = numbers::<6>(text)?;
    if direction == [0.0; 3] { Err("the direction is zero".into()) } else { Ok(Light { point: [x, y, z], direction }) }
}

pub fn run(arguments: &Arguments) -> Fallible {
    let Arguments { input, common, pictures, .. } = arguments;
    let has_lighting = arguments.eye.is_some() || !arguments.light.is_empty();
    let shown = arguments.field.unwrap_or(if has_lighting { Shown::Reflection } else { Shown::Gaussian });
    if has_lighting && shown != Shown::Reflection {
        return Err(Fatal("--eye and --light need --field reflection".into()));
    }
    common.start(&[input], pictures.svg.as_deref())?;
    let mut items = InputFile::read(input, common)?.shapes(&common.context())?.items;
    if let Some(name) = arguments.item.iter().find(|&name| items.iter().all(|item| item.name != *name)) {
        return Err(Fatal::at(input, format!("there is no item named {name:?}")));
    }
    items.retain(|item| arguments.item.is_empty() || arguments.item.contains(&item.name));
    let mut options = AnalysisOptions::default();
    (options.tolerance, options.accuracy) = (arguments.curvature_tolerance, arguments.accuracy);
    let (results, mut report) = common.each(&items, |item, cx| {
        let geometry = item.geometry()?;
        (geometry.shape().directions() == 2).then(|| geometry.analyze(&options, cx)).transpose()
    })?;

    let mut analyzed = Vec::new();
    for (item, result) in items.iter().zip(&results) {
        match result {
            Ok(Some(analysis)) => {
                print(&item.name, analysis);
                report.add(&item.name, "done", fields(analysis));
                analyzed.push((item, analysis));
            }
            Ok(None) => report.add(&item.name, "skipped", json!({"message": "not a surface"})),
            Err(error) => report.fail(&item.name, error, json!({})),
        }
    }
    let count = |verdict: &str| analyzed.iter().filter(|(_, analysis)| convexity(analysis) == verdict).count();
    let (surfaces, yes, no) = (terminal::counted(analyzed.len(), "surface"), count("yes"), count("no"));
    say!("{surfaces}: {yes} convex, {no} not convex, {} undecided", count("undecided"));
    let curves = results.iter().filter(|result| matches!(result, Ok(None))).count();
    if curves > 0 {
        say!("{} skipped", terminal::counted(curves, "curve"));
    }
    pictures.write(&analyzed, common, |&(item, analysis), cx| {
        let (title, picture) = arguments.picture(shown, item.geometry()?, analysis, cx)?;
        Ok((format!("{}: {title}", item.name), picture))
    })?;
    common.finish(report)
}

impl Arguments {
    fn picture(
        &self,
        shown: Shown,
        surface: &Geometry,
        analysis: &Analysis,
        cx: &Context,
    ) -> bezkit::Result<(&'static str, Picture)> {
        let view = self.pictures.view;
        let extremes = |range: &CurvatureRange| [range.regular.low_at, range.regular.high_at];
        let [lowest, highest] = extremes(&analysis.principal);
        let curvature = |title, kind, marks: &[[f64; 2]]| {
            let marks: Vec<_> = marks.iter().copied().filter(|at| at[0].is_finite()).collect();
            Ok((title, Picture::curvature(surface, kind, &marks, view, cx)?))
        };
        let form = |title, kind| Ok((title, Picture::field(surface, &surface.field(kind, cx)?, view, cx)?));
        match shown {
            Shown::Gaussian => curvature("Gaussian curvature", Curvature::Gaussian, &extremes(&analysis.gaussian)),
            Shown::Mean => curvature("mean curvature", Curvature::Mean, &extremes(&analysis.mean)),
            Shown::MinCurvature => curvature("lower principal curvature", Curvature::Lower, &[lowest]),
            Shown::MaxCurvature => curvature("higher principal curvature", Curvature::Higher, &[highest]),
            Shown::Umbilic => curvature("(κ1 − κ2)²", Curvature::Umbilic, &[]),
            Shown::Flat => curvature("κ1² + κ2²", Curvature::Flat, &[]),
            Shown::E => form("E", SurfaceField::E),
            Shown::F => form("F", SurfaceField::F),
            Shown::G => form("G", SurfaceField::G),
            Shown::L => form("L", SurfaceField::L),
            Shown::M => form("M", SurfaceField::M),
            Shown::N => form("N", SurfaceField::N),
            Shown::Reflection => {
                Ok(("reflection lines", Picture::reflection(surface, self.eye, &self.light, view, cx)?))
            }
        }
    }
}

fn convexity(analysis: &Analysis) -> &'static str {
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

fn fields(analysis: &Analysis) -> Value {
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
    fields["tolerance"] = json!(analysis.tolerance);
    fields["umbilics"] = json!(analysis.umbilics);
    fields["flat_points"] = json!(analysis.flat_points);
    fields["singular"] = json!(analysis.singular);
    fields
}

/// A number in `digits` digits, rounded down, up or to the nearest as `outwards` is −1, 1 or 0.
fn rounded(value: f64, digits: usize, outwards: f64) -> String {
    let nearest = |value: f64| format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    let mut shown = nearest(value);
    if (shown - value) * outwards < 0.0 {
        shown = nearest(shown + outwards * 10f64.powi(value.abs().log10().floor() as i32 + 1 - digits as i32));
    }
    if shown == 0.0 || (1e-3..1e6).contains(&shown.abs()) { format!("{shown}") } else { format!("{shown:e}") }
}

fn interval([low, high]: [f64; 2], digits: usize) -> String {
    format!("[{}, {}]", rounded(low, digits, -1.0), rounded(high, digits, 1.0))
}

fn print_boxes(title: &str, regions: &[Region]) {
    for (index, [u, v]) in regions.iter().enumerate().take(PRINTED_BOXES) {
        say!("  {:17}{} x {}", if index == 0 { title } else { "" }, interval(*u, 5), interval(*v, 5));
    }
    if regions.len() > PRINTED_BOXES {
        say!("  {:17}and {} more", "", regions.len() - PRINTED_BOXES);
    }
}

fn print(name: &str, analysis: &Analysis) {
    match &analysis.convexity {
        Convexity::Yes => say!("{name}: {}, convex", class(analysis)),
        Convexity::No(at) => {
            say!("{name}: {}, not convex at ({})", class(analysis), at.map(|t| rounded(t, 6, 0.0)).join(", "));
        }
        Convexity::Undecided(regions) => {
            say!("{name}: {}, convexity undecided", class(analysis));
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
    say!("  {:17}{}{outside}", "smallest radius", rounded(analysis.smallest_radius, 4, -1.0));
    print_boxes("umbilics", &analysis.umbilics);
    print_boxes("flat points", &analysis.flat_points);
    print_boxes("singular", &analysis.singular);
}
