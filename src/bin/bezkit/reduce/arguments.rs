//! The flags of `bezkit reduce`.

use std::path::PathBuf;

use bezkit::cad::{ConvertOptions, DEFAULT_TOLERANCE, Format};
use bezkit::{Effort, End, MAX_DEGREE, Method, Options, Splitting};
use serde_json::{Value, json};

use crate::common::CommonFlags;
use crate::edge_flags::EdgeFlags;
use crate::extension;
use crate::fatal::{Fallible, Fatal};
use crate::report::merged;
use crate::values::{self, one_of};

const METHODS: &[(&str, Method)] = &[
    ("optimal", Method::Optimal),
    ("perturbation", Method::Perturbation),
    ("pseudo-inverse", Method::PseudoInverse),
    ("chebyshev", Method::Chebyshev),
    ("hermite", Method::Hermite),
    ("forrest", Method::Forrest),
    ("farin", Method::Farin),
    ("minimax", Method::Minimax),
];
const SPLITTINGS: &[(&str, Splitting)] = &[("longest", Splitting::Longest), ("halving", Splitting::Halving)];
const EFFORTS: &[(&str, Effort)] = &[("fast", Effort::Fast), ("high", Effort::High), ("default", Effort::Fast)];
const FORMATS: &[(&str, Format)] = &[
    ("text", Format::Text),
    ("step", Format::Step),
    ("iges", Format::Iges),
    ("dxf", Format::Dxf),
    ("svg", Format::Svg),
];
/// The highest degree that a path in SVG can have.
const SVG_DEGREE: usize = 3;

const NOT_FOR_KNOT_REMOVAL: [&str; 16] = [
    "geometric",
    "degree",
    "no_split",
    "polynomial",
    "exact_degree",
    "ends",
    "method",
    "continuity",
    "max_points",
    "max_angle",
    "watertight",
    "bezier",
    "effort",
    "simplify",
    "points",
    "keep_convex",
];
const NOT_FOR_POINTS: [&str; 6] = ["tolerance", "no_split", "simplify", "max_angle", "watertight", "bezier"];

const EXAMPLES: &str = "Examples:
  bezkit reduce part.stp -o cubic.stp --degree 3 --tolerance 0.001 --trim
  bezkit reduce part.stp -o cubic.stp --degree 3 --max-gap resolution --report delivery.json
  bezkit reduce *.igs -o cubic/ --degree 3 --tolerance 1e-4in --polynomial
  bezkit reduce scan.stp -o light.stp --simplify --tolerance 0.01 --effort high
  bezkit reduce plate.dxf -o plate.svg --tolerance 0.01 --geometric
  bezkit reduce curves.txt --dry-run --degree 5 --no-split --verbose";

/// Lower the degree of every curve and surface within a proved tolerance
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Text, STEP, IGES or DXF files, or "-" for standard input
    #[arg(value_name = "IN", required = true)]
    pub inputs: Vec<PathBuf>,
    /// The file to write, a folder for several, or "-" for standard output
    #[arg(short, long, value_name = "OUT", required_unless_present_any = ["dry_run", "in_place"])]
    #[arg(value_parser = extension::suiting(&["text", "STEP", "IGES", "DXF", "SVG"]))]
    pub output: Option<PathBuf>,
    /// Replace each input by its result
    #[arg(long, conflicts_with_all = ["output", "format"])]
    pub in_place: bool,
    /// Do the work and write the report, but no geometry
    #[arg(long)]
    pub dry_run: bool,
    /// The format to write [default: by the extension of OUT, or else that of IN]
    #[arg(long, value_name = "F", value_parser = one_of(FORMATS), ignore_case = true)]
    pub format: Option<Format>,
    /// The resolution for a STEP or IGES file to state [default: it stays]
    #[arg(long, value_name = "R", value_parser = values::length, allow_hyphen_values = true)]
    pub resolution: Option<f64>,
    /// List every item, and measure the edges of a model before and after
    #[arg(short, long, conflicts_with = "quiet")]
    pub verbose: bool,

    /// The highest degree, or one each for u and v as in 3x5 [default for SVG: 3; with --simplify: that of each spline]
    #[arg(short, long, value_name = "D", value_parser = values::degrees)]
    #[arg(allow_hyphen_values = true, help_heading = "Result")]
    degree: Option<[usize; 2]>,
    /// The largest distance from the source: in mm, or with a unit as in 1e-4in [default for CAD files: 0.001]
    #[arg(short, long, value_name = "T", value_parser = values::length)]
    #[arg(allow_hyphen_values = true, help_heading = "Result")]
    pub tolerance: Option<f64>,
    /// Add no knots, and report the error that results
    #[arg(long, conflicts_with = "tolerance", help_heading = "Result")]
    pub no_split: bool,
    /// Fit with this many control points, or with 12x8 in u and v, and report the error that results
    #[arg(long, value_name = "N", value_parser = values::counts, conflicts_with_all = NOT_FOR_POINTS)]
    #[arg(allow_hyphen_values = true, help_heading = "Result")]
    pub points: Option<[usize; 2]>,
    /// Also refit what conforms already, wherever that saves control points
    #[arg(long, conflicts_with = "no_split", help_heading = "Result")]
    pub simplify: bool,
    /// Let the parameters slide along the shape, wherever that saves control points
    #[arg(long, help_heading = "Result")]
    pub geometric: bool,
    /// How long to search for few control points
    #[arg(long, value_name = "E", value_parser = one_of(EFFORTS), ignore_case = true)]
    #[arg(default_value = "fast", help_heading = "Result")]
    effort: Effort,
    /// Give a planar curve no more inflections than it has
    #[arg(long, help_heading = "Result")]
    keep_convex: bool,
    /// Remove the weights too
    #[arg(long, help_heading = "Result")]
    polynomial: bool,
    /// Return exactly the degree, raising lower ones
    #[arg(long, help_heading = "Result")]
    exact_degree: bool,
    /// What the ends keep: free, g1, c0, c1, c2 and so on, or two with a comma [default: the method's own]
    #[arg(long, value_name = "E", value_parser = values::ends, help_heading = "Result")]
    ends: Option<[End; 2]>,
    /// How one Bézier piece is reduced
    #[arg(long, value_name = "M", value_parser = one_of(METHODS), ignore_case = true)]
    #[arg(default_value = "optimal", help_heading = "Result")]
    method: Method,
    /// The continuity required at every knot, as in c2, even where the source has less
    #[arg(long, value_name = "C", value_parser = values::continuity, conflicts_with = "bezier", help_heading = "Result")]
    continuity: Option<usize>,
    /// Fail an item that needs more control points
    #[arg(long, value_name = "N", help_heading = "Result")]
    max_points: Option<usize>,
    /// The largest angle between tangents or normals: in degrees, or as in 0.01rad
    #[arg(long, value_name = "A", value_parser = values::angle, allow_hyphen_values = true, help_heading = "Result")]
    max_angle: Option<f64>,
    /// Reduce each boundary of a surface alone, so that neighbours still meet
    #[arg(long, help_heading = "Result")]
    watertight: bool,
    /// Write separate Bézier pieces rather than one spline
    #[arg(long, help_heading = "Result")]
    pub bezier: bool,
    /// Where the pieces of a curve end
    #[arg(long, value_name = "S", value_parser = one_of(SPLITTINGS), ignore_case = true, requires = "bezier")]
    #[arg(default_value = "longest", help_heading = "Result")]
    splitting: Splitting,
    /// Keep the degrees, and remove the knots that the tolerance allows
    #[arg(long, conflicts_with_all = NOT_FOR_KNOT_REMOVAL, help_heading = "Result")]
    pub remove_knots: bool,
    /// Fit a spline only where the faces and edges of a STEP or IGES model use it
    #[arg(long, conflicts_with_all = ["no_split", "points"], help_heading = "Result")]
    pub trim: bool,

    #[command(flatten)]
    pub edges: EdgeFlags,
    #[command(flatten)]
    pub common: CommonFlags,
}

impl Arguments {
    pub fn options(&self, tolerance: Option<f64>) -> Options {
        let mut options = Options::new(MAX_DEGREE, tolerance);
        options.degree = self.degree.unwrap_or(options.degree);
        options.polynomial = self.polynomial;
        options.exact_degree = self.exact_degree;
        options.ends = self.ends;
        options.method = self.method;
        options.continuity = self.continuity;
        options.max_points = self.max_points;
        options.max_angle = self.max_angle;
        options.watertight = self.watertight;
        options.splitting = self.splitting;
        options.effort = self.effort;
        options.simplify = self.simplify;
        options.points = self.points;
        options.geometric = self.geometric;
        options.keep_convex = self.keep_convex;
        options
    }

    pub fn model_options(&self) -> ConvertOptions {
        let mut options = self.edges.options();
        (options.trim, options.resolution, options.matches_parameters) = (self.trim, self.resolution, self.geometric);
        options
    }

    /// The flags that shape the result, as a report states them.
    pub fn fields(&self) -> Value {
        let fields = json!({
            "degree": self.degree, "polynomial": self.polynomial, "exact_degree": self.exact_degree,
            "no_split": self.no_split, "points": self.points, "simplify": self.simplify,
            "remove_knots": self.remove_knots, "effort": name_in(EFFORTS, self.effort),
            "method": name_in(METHODS, self.method), "ends": self.ends.map(|ends| ends.map(|end| end.to_string())),
            "continuity": self.continuity, "max_points": self.max_points,
            "max_angle": self.max_angle.map(f64::to_degrees), "keep_convex": self.keep_convex,
            "watertight": self.watertight, "bezier": self.bezier, "splitting": name_in(SPLITTINGS, self.splitting),
            "resolution": self.resolution, "trim": self.trim, "geometric": self.geometric,
        });
        merged(fields, self.edges.fields())
    }

    /// Whether each spline's own degree is the limit.
    pub fn keeps_degrees(&self) -> bool {
        self.simplify && self.degree.is_none()
    }

    /// SVG has only polynomial curves of degree 3 or less, so it implies those limits.
    pub fn confine_to_svg(&mut self) -> Fallible<()> {
        if self.remove_knots {
            return Err(Fatal("--remove-knots keeps degrees and weights that SVG cannot hold: use --simplify".into()));
        }
        let [degree, _] = self.degree.unwrap_or([SVG_DEGREE; 2]);
        if self.exact_degree && degree > SVG_DEGREE {
            let why = format!("its paths have a degree of at most {SVG_DEGREE}, not {degree}");
            return Err(Fatal(format!("--exact-degree and SVG contradict each other: {why}")));
        }
        (self.degree, self.polynomial) = (Some([degree.min(SVG_DEGREE); 2]), true);
        Ok(())
    }

    /// Checks the flags whose values can contradict each other, before any file is read.
    pub fn check(&self) -> Fallible<()> {
        if self.degree.is_none() && !self.remove_knots && !self.simplify {
            return Err(Fatal(
                "--degree is required, unless there is --simplify or --remove-knots, or OUT is SVG".into(),
            ));
        }
        if self.exact_degree && self.keeps_degrees() {
            return Err(Fatal("--exact-degree needs --degree, even with --simplify".into()));
        }
        // Whether there is a default tolerance depends on each file.
        let tolerance = self.tolerance.or(self.simplify.then_some(DEFAULT_TOLERANCE));
        self.options(tolerance).check().map_err(|error| Fatal(with_flags(&error.to_string())))
    }
}

fn name_in<T: PartialEq>(table: &[(&'static str, T)], value: T) -> Option<&'static str> {
    table.iter().find(|entry| entry.1 == value).map(|entry| entry.0)
}

/// The library's message, with flags in place of the names of options that contradict each other.
fn with_flags(message: &str) -> String {
    const VERB: &str = " contradict each other";
    match message.split_once(VERB) {
        Some((names, why)) => format!("--{}{VERB}{why}", names.replace(" and ", " and --").replace('_', "-")),
        None => message.into(),
    }
}
