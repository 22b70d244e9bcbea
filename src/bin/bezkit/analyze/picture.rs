//! The pictures of `bezkit analyze`.

use bezkit::cad::DocumentItem;
use bezkit::svg::{Curvature, Panel, Subject};
use bezkit::{Analysis, CurvatureRange, Light, SurfaceField};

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
    /// The eye point of the reflection lines [default: at a slant above all surfaces]
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>, requires = "svg", allow_hyphen_values = true)]
    eye: Option<[f64; 3]>,
    /// A point and the direction of a straight light; may be repeated [default: parallel lights]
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
        if self.pictures.range.is_some() && shown == Shown::Reflection {
            return Err(Fatal("--range needs a field with a colour scale, not reflection lines".into()));
        }
        Ok(shown)
    }

    pub fn write(&self, analyzed: &[(&DocumentItem, &Analysis)], common: &CommonFlags) -> Fallible<()> {
        let (shown, analyzed, mut style) = (self.shown()?, self.pictures.drawn(analyzed), self.pictures.style());
        (style.eye, style.lights) = (self.eye, self.light.clone());
        let (title, source) = shown.source();
        let fields = common.context().map(analyzed, |cx, (item, _)| match source {
            Source::Form(kind) => item.geometry()?.field(kind, cx).map(Some),
            _ => Ok(None),
        })?;
        let panels = analyzed.iter().zip(&fields).map(|((item, analysis), field)| {
            let subject = match (source, field) {
                (Source::Curvature(kind), _) => Subject::Curvature(kind),
                (_, Some(field)) => Subject::Field(field),
                _ => Subject::Reflection,
            };
            let mut panel = Panel::new(item.geometry()?, subject);
            (panel.extremes, panel.umbilics) = (shown.extremes(analysis), analysis.umbilics.clone());
            Ok((format!("{}: {title}", item.name), panel))
        });
        self.pictures.write(panels, &style, common)
    }
}

/// Where the values of a picture come from.
#[derive(Clone, Copy)]
enum Source {
    Curvature(Curvature),
    Form(SurfaceField),
    Reflection,
}

impl Shown {
    /// The title of the picture, and where its values come from.
    fn source(self) -> (&'static str, Source) {
        match self {
            Self::Gaussian => ("Gaussian curvature", Source::Curvature(Curvature::Gaussian)),
            Self::Mean => ("mean curvature", Source::Curvature(Curvature::Mean)),
            Self::MinCurvature => ("lower principal curvature", Source::Curvature(Curvature::Lower)),
            Self::MaxCurvature => ("higher principal curvature", Source::Curvature(Curvature::Higher)),
            Self::Umbilic => ("(κ1 − κ2)²", Source::Curvature(Curvature::Umbilic)),
            Self::Flat => ("κ1² + κ2²", Source::Curvature(Curvature::Flat)),
            Self::E => ("E", Source::Form(SurfaceField::E)),
            Self::F => ("F", Source::Form(SurfaceField::F)),
            Self::G => ("G", Source::Form(SurfaceField::G)),
            Self::L => ("L", Source::Form(SurfaceField::L)),
            Self::M => ("M", Source::Form(SurfaceField::M)),
            Self::N => ("N", Source::Form(SurfaceField::N)),
            Self::Reflection => ("reflection lines", Source::Reflection),
        }
    }

    /// The places at which an analysis found the extremes of what is shown.
    fn extremes(self, analysis: &Analysis) -> Vec<[f64; 2]> {
        let both = |range: &CurvatureRange| vec![range.regular.low_at, range.regular.high_at];
        let mut places = match self {
            Self::Gaussian => both(&analysis.gaussian),
            Self::Mean => both(&analysis.mean),
            Self::MinCurvature => vec![analysis.principal.regular.low_at],
            Self::MaxCurvature => vec![analysis.principal.regular.high_at],
            _ => Vec::new(),
        };
        places.retain(|at| at[0].is_finite());
        places
    }
}
