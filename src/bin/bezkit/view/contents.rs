//! Reading one or two files in the way in which a page shows them: as models, or else as single items.

use bezkit::cad::{Document, Format, Model, ModelOptions};

use super::arguments::{Arguments, MAX_VERTICES};
use super::scene::Scene;
use super::{items, parts, sampling};
use crate::compare::distance::is_placed;
use crate::compare::pairing::Counterparts;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;

/// What the files hold. The last of them is the one that is shown.
pub struct Contents {
    /// One for each file. That of a text file is empty.
    pub models: Vec<Model>,
    /// One for each file, or none if they are shown as models.
    pub documents: Vec<Document>,
}

impl Contents {
    pub fn read(inputs: &[InputFile], Arguments { edges, common, .. }: &Arguments) -> Fallible<Self> {
        let mut options = ModelOptions::default();
        options.sewing = edges.options().sewing;
        let model = |input: &InputFile| match input.format {
            Format::Text => Ok(Model::default()),
            _ => Model::read(&input.bytes, &options, &common.context()).map_err(|error| Fatal::at(input.path, error)),
        };
        let models = inputs.iter().map(model).collect::<Fallible<Vec<_>>>()?;
        // Faces are paired by their entities, which mean nothing in another format.
        let is_one_format = inputs.iter().all(|input| input.format == inputs[0].format);
        let as_models = is_one_format && models.last().is_some_and(|model| model.counts().faces > 0);
        let documents = inputs.iter().filter(|_| !as_models).map(|input| input.shapes(&common.context()));
        Ok(Self { models, documents: documents.collect::<Fallible<_>>()? })
    }

    pub fn model(&self) -> &Model {
        &self.models[self.models.len() - 1]
    }

    /// The sampled scene. `pairs` are those of the documents, if there are two.
    pub fn scene<'a>(&'a self, pairs: &'a [Counterparts<'a>], arguments: &Arguments) -> bezkit::Result<Scene<'a>> {
        let (cx, max_vertices) = (&arguments.common.context(), arguments.max_vertices as usize);
        // A low limit makes a face coarse, but never makes it fail.
        let for_each = max_vertices.max(MAX_VERTICES);
        let mut scene = if self.documents.is_empty() {
            let (model, source) = (self.model(), self.models.first().filter(|_| self.models.len() > 1));
            // If no face can be meshed there is no size, and any tolerance gives their errors.
            let size = Some(parts::largest_part(model, for_each, cx)?).filter(|size| size.is_normal()).unwrap_or(1.0);
            Scene::within(max_vertices, |share| {
                Ok(parts::scene(model, &model.mesh(share * size, for_each, cx)?, source))
            })
        } else {
            let subjects =
                if let [only] = &self.documents[..] { items::alone(&only.items) } else { items::paired(pairs) };
            Scene::within(max_vertices, |share| items::scene(&subjects, share, for_each, cx))
        }?;
        if self.documents.len() == 2 {
            scene.unpaired = self.faces_without_items();
        }
        sampling::sample(&mut scene, max_vertices, cx)?;
        Ok(scene)
    }

    /// The faces that are not compared if only the splines of two files are, each with the cause.
    fn faces_without_items(&self) -> Vec<(String, String)> {
        let files = self.models.iter().zip(["first", "second"]).flat_map(|(model, file)| {
            let faces = model.parts().iter().flat_map(|part| part.faces()).filter(|face| face.kind() != "spline");
            let cause = format!("this face of the {file} file is no spline, and only the splines can be paired");
            faces.map(move |face| (face.name().to_owned(), cause.clone()))
        });
        files.collect()
    }

    /// What the reader of a page must know about how the file is drawn.
    pub fn remark(&self) -> Option<String> {
        let Some(document) = self.documents.last() else {
            return Some("Wireframes, annotations and construction geometry are not drawn.".into());
        };
        let mut remark = "Only splines are drawn, and no lines, arcs or other analytic shapes.".to_owned();
        if self.models.iter().any(|model| model.counts().faces > 0) {
            remark += " The faces of the two files cannot be paired, so surfaces are not trimmed.";
        }
        if document.items.iter().any(is_placed) {
            remark += " The placements of assemblies, offsets and parameter ranges are not applied.";
        }
        (document.format != Format::Text).then_some(remark)
    }
}
