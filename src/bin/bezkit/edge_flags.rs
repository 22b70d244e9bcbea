//! The flags that limit what becomes of a model's edges, which `reduce` keeps and `compare` checks.

use bezkit::cad::{ConvertOptions, GapLimit, KinkLimit};
use serde_json::{Value, json};

use crate::comparison::HARMS;
use crate::values;

#[derive(clap::Args)]
#[command(next_help_heading = "Edges of a STEP or IGES model")]
pub struct EdgeFlags {
    /// Smooth edges stay within this angle: in degrees, as in 0.01rad, or "off" [default: 0.1, which only warns]
    #[arg(long, value_name = "A", value_parser = values::kink, allow_hyphen_values = true)]
    max_kink: Option<KinkLimit>,
    /// Edges stay this close to their faces and vertices: in mm, with a unit as in 1e-3in, or "resolution"
    #[arg(long, value_name = "G", value_parser = values::gap, allow_hyphen_values = true)]
    max_gap: Option<GapLimit>,
    /// The curvature stays continuous, within 5%, across the edges where it is
    #[arg(long)]
    keep_curvature: bool,
    /// Take loose faces as neighbours where their edges are within this distance [default: as for check]
    #[arg(long, value_name = "D", value_parser = values::length, allow_hyphen_values = true)]
    sew: Option<f64>,
}

impl EdgeFlags {
    pub fn options(&self) -> ConvertOptions {
        let mut options = ConvertOptions::default();
        (options.max_kink, options.max_gap) = (self.max_kink.unwrap_or_default(), self.max_gap.unwrap_or_default());
        (options.keep_curvature, options.sewing) = (self.keep_curvature, self.sew);
        options
    }

    /// The first flag that asks something of a model.
    pub fn first_demand(&self) -> Option<&'static str> {
        let options = self.options();
        HARMS.iter().find(|harm| (harm.is_forbidden)(&options)).map(|harm| harm.flag)
    }

    /// The flags as a report states them.
    pub fn fields(&self) -> Value {
        let max_gap = match self.max_gap {
            Some(GapLimit::Length(length)) => json!(length),
            other => json!(other.map(|_| "resolution")),
        };
        let max_kink = self.options().max_kink.degrees().map_or(json!("off"), |degrees| json!(degrees));
        json!({"max_kink": max_kink, "max_gap": max_gap, "keep_curvature": self.keep_curvature, "sew": self.sew})
    }
}
