//! The pictures of `bezkit analyze`.

use bezkit::cad::DocumentItem;
use bezkit::svg::{Curvature, Picture};
use bezkit::{Analysis, Context, CurvatureRange, Geometry, Light, SurfaceField};

use crate::common::CommonFlags;
use crate::fatal::{Fallible, Fatal};
use crate::pictures::PictureFlags;
use crate::values::numbers;

#[derive(clap::Args)]
pub struct Drawing {
    #[command(flatten)]
    pub pictures: PictureFlags,
    /// What the picture shows [default: gaussian, or reflection with --eye or --light]
    #[arg(long, value_enum, requires = "svg", ignore_case = true)]
    field: Option<Shown>,
    /// The eye point of the reflection lines [default: in the direction of the view]
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>, requires = "svg", allow_hyphen_values = true)]
    eye: Option<[f64; 3]>,
    /// A point and the direction of a straight light; may be repeated [default: nine parallel lights]
    #[arg(long, value_name = "X,Y,Z,DX,DY,DZ", value_parser = light, requires = "svg", allow_hyphen_values = true)]
    light: Vec<Light>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Shown {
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

fn light(text: &str) -> Result<Light, String> {
    let [x, y, z, direction @ ..] = numbers::<6>(text)?;
    if direction == [0.0; 3] { Err("the direction is zero".into()) } else { Ok(Light { point: [x, y, z], direction }) }
}

impl Drawing {
    /// What the flags ask for, unless they contradict each other.
    pub fn shown(&self) -> Fallible<Shown> {
        let has_lighting = self.eye.is_some() || !self.light.is_empty();
        let shown = self.field.unwrap_or(if has_lighting { Shown::Reflection } else { Shown::Gaussian });
        if has_lighting && shown != Shown::Reflection {
            return Err(Fatal("--eye and --light need --field reflection".into()));
        }
        Ok(shown)
    }

    pub fn write(&self, analyzed: &[(&DocumentItem, &Analysis)], common: &CommonFlags) -> Fallible<()> {
        let shown = self.shown()?;
        self.pictures.write(analyzed, common, |&(item, analysis), cx| {
            let (title, picture) = self.picture(shown, item.geometry()?, analysis, cx)?;
            Ok((format!("{}: {title}", item.name), picture))
        })
    }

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
