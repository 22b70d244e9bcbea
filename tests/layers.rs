//! The source can be read from the bottom up: each module uses only those that `lib.rs` lists before it, and no file
//! depends on itself through others.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use syn::visit::{self, Visit};
use syn::{Item, UseTree, Visibility};

/// A module or an item, as the names that lead to it from the root of its crate.
type Route = Vec<String>;

/// One source file, without its unit tests.
#[derive(Default)]
struct Source {
    file: PathBuf,
    children: Vec<String>,
    /// The path behind each name that a `use` brings in.
    imports: BTreeMap<String, Route>,
    /// The paths that its code spells out or imports. What it only exports again is not among them.
    mentions: Vec<Route>,
}

fn is_test(attributes: &[syn::Attribute]) -> bool {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.filter(|list| list.path.is_ident("cfg")).any(|list| list.tokens.to_string() == "test")
}

/// Each name that `tree` brings in, with its path.
fn leaves(tree: &UseTree, start: &[String]) -> Vec<(String, Route)> {
    let with = |name: &syn::Ident| [start, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, start)).collect(),
        UseTree::Name(name) if name.ident == "self" => vec![(start.last().unwrap().clone(), start.to_vec())],
        UseTree::Name(name) => vec![(name.ident.to_string(), with(&name.ident))],
        UseTree::Rename(rename) => vec![(rename.rename.to_string(), with(&rename.ident))],
        UseTree::Glob(_) => vec![("*".into(), start.to_vec())],
    }
}

impl Visit<'_> for Source {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(module) if is_test(&module.attrs) => {}
            Item::Fn(function) if is_test(&function.attrs) => {}
            Item::Mod(module) if module.content.is_none() => self.children.push(module.ident.to_string()),
            Item::Use(import) => {
                for (name, path) in leaves(&import.tree, &[]) {
                    self.mentions.extend(matches!(import.vis, Visibility::Inherited).then(|| path.clone()));
                    self.imports.insert(name, path);
                }
            }
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.mentions.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

/// The files of the library or of the command.
struct Crate(BTreeMap<Route, Source>);

impl Crate {
    fn read(root: &str) -> Self {
        let root = PathBuf::from(root);
        let (mut sources, mut waiting) = (BTreeMap::new(), vec![(Route::new(), root.clone())]);
        while let Some((module, file)) = waiting.pop() {
            let mut source = Source::default();
            source.visit_file(&syn::parse_file(&std::fs::read_to_string(&file).unwrap()).unwrap());
            for child in &source.children {
                let child = [&module[..], std::slice::from_ref(child)].concat();
                let place = root.with_file_name(child.join("/"));
                let flat = place.with_extension("rs");
                waiting.push((child, if flat.exists() { flat } else { place.join("mod.rs") }));
            }
            sources.insert(module, Source { file, ..source });
        }
        Self(sources)
    }

    /// The module that defines what `path` names when it is written in `module`.
    fn home(&self, module: &[String], path: &[String]) -> Route {
        let Some((name, rest)) = path.split_first() else { return module.to_vec() };
        let source = &self.0[module];
        match (name.as_str(), source.imports.get(name)) {
            ("crate", _) => self.home(&[], rest),
            ("super", _) => self.home(&module[..module.len() - 1], rest),
            ("self", _) => self.home(module, rest),
            _ if source.children.contains(name) => self.home(&[module, std::slice::from_ref(name)].concat(), rest),
            (_, Some(import)) if import[0] != *name => self.home(module, &[import, rest].concat()),
            _ => module.to_vec(),
        }
    }

    fn dependencies(&self, module: &[String]) -> BTreeSet<Route> {
        let homes = self.0[module].mentions.iter().map(|path| self.home(module, path));
        homes.filter(|home| home != module).collect()
    }

    /// A shortest chain of files that leads from `start` back to it.
    fn cycle(&self, start: &Route) -> Option<Vec<&Path>> {
        let (mut seen, mut chains) = (BTreeSet::new(), std::collections::VecDeque::from([vec![start.clone()]]));
        while let Some(chain) = chains.pop_front() {
            for next in self.dependencies(chain.last().unwrap()) {
                if next == *start {
                    return Some(chain.iter().map(|module| self.0[module].file.as_path()).collect());
                } else if seen.insert(next.clone()) {
                    chains.push_back([&chain[..], &[next]].concat());
                }
            }
        }
        None
    }
}

#[test]
fn no_module_uses_a_later_one() {
    let library = Crate::read("src/lib.rs");
    let layers = &library.0[&Route::new()].children;
    let level = |module: &Route| layers.iter().position(|layer| module.first() == Some(layer));
    assert!(layers.len() > 10);
    for (module, source) in library.0.iter().filter(|(module, _)| !module.is_empty()) {
        for used in library.dependencies(module) {
            assert!(level(&used) <= level(module), "{} uses {}", source.file.display(), used.join("::"));
        }
    }
}

#[test]
fn no_file_depends_on_itself() {
    let crates = ["src/lib.rs", "src/bin/bezkit/main.rs"].map(Crate::read);
    let mut cycles: Vec<_> =
        crates.iter().flat_map(|files| files.0.keys().filter_map(|key| files.cycle(key))).collect();
    cycles.iter_mut().for_each(|cycle| cycle.sort());
    let lines: BTreeSet<_> = cycles.iter().map(|cycle| format!("{cycle:?}\n")).collect();
    assert!(lines.is_empty(), "these files depend on each other:\n{}", String::from_iter(lines));
}

#[test]
fn a_cycle_through_an_export_is_found() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let root = folder.path().join("lib.rs");
    let has_cycle = || Crate::read(root.to_str().unwrap()).cycle(&vec!["low".into()]).is_some();
    write("lib.rs", "mod low; mod high; pub use high::High;");
    write("high.rs", "pub struct High(super::low::Low);");
    write("low.rs", "pub struct Low;");
    assert!(!has_cycle());
    write("low.rs", "use crate::High; pub struct Low(Box<High>);");
    assert!(has_cycle());
}
