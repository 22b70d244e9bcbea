//! What each entity is to the model, and whether it stands on its own.

use super::faces::SINGLE_PARENT;
use super::file::IgesFile;
use super::kind;
use super::tokens::string;
use crate::model::{EntityId, ModelFile, unless_malformed};
use crate::{Context, Error, Result};

/// What an entity is to the model.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Face,
    Shell,
    Solid,
    Group,
    Definition,
    Copies,
    Unreadable,
    Other,
}

/// The strongest claim that others have on an entity.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Claim {
    Free,
    Grouped,
    /// It belongs to a subfigure.
    Defined,
    /// Another shape is made of it, or places it.
    Used,
}

impl IgesFile<'_> {
    pub(super) fn class(&self, node: EntityId) -> Class {
        match (self.entries[node].kind, self.entries[node].form) {
            _ if self.is_face(node) => Class::Face,
            (kind::SHELL, _) => Class::Shell,
            (kind::SOLID, _) => Class::Solid,
            (kind::GROUP, 1 | 7 | SINGLE_PARENT | 14 | 15) => Class::Group,
            (kind::SUBFIGURE | kind::NETWORK, _) => Class::Definition,
            (kind::INSTANCE | kind::NETWORK_INSTANCE | kind::SOLID_INSTANCE | kind::SOLID_ASSEMBLY, _) => Class::Copies,
            (kind::RECTANGULAR_ARRAY | kind::CIRCULAR_ARRAY, _) => Class::Copies,
            (kind::BLOCK..=kind::ELLIPSOID | kind::BOOLEAN_TREE | kind::COMPONENT | kind::EXTERNAL, _) => {
                Class::Unreadable
            }
            _ => Class::Other,
        }
    }

    pub(super) fn claims(&self, classes: &[Class], cx: &Context) -> Result<Vec<Claim>> {
        let (graph, mut claims) = (&self.outline.graph, cx.filled(classes.len(), Claim::Free)?);
        for node in graph.parents_first() {
            let claim = match classes[node] {
                Class::Group if claims[node] <= Claim::Grouped => Claim::Grouped,
                Class::Group | Class::Definition => Claim::Defined,
                // Other associations only say something about their members.
                Class::Other if self.entries[node].kind == kind::GROUP => Claim::Free,
                _ => Claim::Used,
            };
            for child in graph.children(node) {
                cx.tick(4)?;
                if claims[child] < claim {
                    claims[child] = claim;
                }
            }
        }
        Ok(claims)
    }

    pub(super) fn omission(&self, node: EntityId, cx: &Context) -> Result<(String, Error)> {
        let (name, kind) = (self.name(node), self.entries[node].kind);
        let cause = if kind == kind::EXTERNAL {
            let parameters = self.parameters(node, cx)?;
            let word = unless_malformed(parameters.reader())?.and_then(|mut reader| reader.words.next());
            format!("it is missing, since it refers to \"{}\" outside this file", string(word.unwrap_or_default()))
        } else {
            format!("it is constructive solid geometry (type {kind}), which has no faces to read")
        };
        Ok((name, Error::Unsupported(cause.into())))
    }
}
