//! Products whose shapes lie in other files, as the CAx-IF's practice for external references writes them.

use super::catalogue::{Catalogue, Table};
use super::entity::{Entity, meaningful};
use crate::model::EntityId;
use crate::{Context, Result};

pub(super) struct Documents {
    /// The documents of each product's definition.
    documents: Table,
    /// The assignments that name the file of each document.
    names: Table,
}

impl Documents {
    pub(super) fn new(catalogue: &Catalogue, cx: &Context) -> Result<Self> {
        let (file, mut documents, mut names) = (catalogue.file, Vec::new(), Vec::new());
        let is_document = |&node: &EntityId| matches!(catalogue.entity(node), Entity::Document | Entity::DocumentFile);
        // AP203 lists the documents in the definition, and AP214 and AP242 assign them to it or to its shape.
        for definition in catalogue.all(Entity::Definition) {
            file.children(definition)
                .filter(is_document)
                .try_for_each(|at| cx.push(&mut documents, (definition, at)))?;
        }
        for reference in catalogue.all(Entity::DocumentReference) {
            let Some(document) = file.children(reference).find(is_document) else { continue };
            cx.extend(&mut documents, file.children(reference).map(|item| (catalogue.subject(item), document)))?;
        }
        for [property, shape] in catalogue.all(Entity::PropertyLink).filter_map(|link| catalogue.pair(link)) {
            let Some(document) = Some(catalogue.subject(property)).filter(is_document) else { continue };
            cx.extend(&mut documents, catalogue.owners.of(shape).map(|owner| (owner, document)))?;
        }
        for name in catalogue.all(Entity::FileName) {
            cx.extend(&mut names, file.children(name).map(|document| (document, name)))?;
        }
        Ok(Self { documents: Table::new(documents, cx)?, names: Table::new(names, cx)? })
    }

    /// The name of the file that holds a product which has no shape here. Any document will do for a component of an
    /// assembly, but a product that stands alone may well be a material with its specification.
    pub(super) fn file_of(
        &self,
        definition: EntityId,
        is_component: bool,
        catalogue: &Catalogue,
        cx: &Context,
    ) -> Result<Option<String>> {
        let as_file = self.documents.of(definition).find(|&document| catalogue.is(document, Entity::DocumentFile));
        let Some(document) = as_file.or(self.documents.of(definition).next().filter(|_| is_component)) else {
            return Ok(None);
        };
        let assigned = self.names.of(document).map(|name| catalogue.file.label(name));
        let record = catalogue.file.record(document, cx)?;
        let mut names = assigned.chain(record.attributes().map(|value| meaningful(value.text())));
        Ok(Some(names.find(|name| !name.is_empty()).unwrap_or_else(|| catalogue.file.title(document))))
    }
}
