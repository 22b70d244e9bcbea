//! Each binding wraps every C function, or says in `left_out/` why it does not, as a line `name: reason`.

use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::path::Path;

use crate::HEADER;
use crate::toolchain::{ROOT, assert_all_pass, files_under};

/// What opens and what closes a comment or a string, in which a name calls nothing.
type Quotes = &'static [(&'static str, &'static str)];
const C_QUOTES: Quotes = &[("//", "\n"), ("/*", "*/"), ("'\"", "'"), ("\"", "\"")];
const PYTHON_QUOTES: Quotes = &[("#", "\n"), ("\"\"\"", "\"\"\""), ("\"", "\"")];

#[test]
fn cpp_wraps_every_function() {
    check("cpp", "include", ".hpp", C_QUOTES);
}

#[test]
fn python_wraps_every_function() {
    check("python", "python/src/bezkit", ".py", PYTHON_QUOTES);
}

#[test]
fn dotnet_wraps_every_function() {
    check("dotnet", "dotnet/Bezkit", ".cs", C_QUOTES);
}

#[test]
fn a_missing_function_and_a_stale_excuse_are_both_found() {
    let code = code_of("a(); // b()\n/* b */ say(\"b\"); c_too(); d();", C_QUOTES);
    let faults = faults(&["a", "b", "c", "d", "e", "f"], &code, "# Why.\nd: Unused.\ne: Unused.\nf:\ng: Gone.\n");
    assert_eq!(faults.iter().map(|fault| &fault[..1]).collect::<String>(), "bcdfg");
}

fn check(binding: &str, folder: &str, extension: &str, quotes: Quotes) {
    let declarations = HEADER.split("\nBEZKIT_API").skip(1).map(|declaration| declaration.split('(').next().unwrap());
    let functions: Vec<_> = declarations.map(|start| words(start).last().unwrap()).collect();
    assert!(functions.contains(&"bezkit_geometry_reduce"));
    // The generated declarations name every function, and wrap none.
    let is_wrapper =
        |name: &str| name.ends_with(extension) && !name.ends_with(".g.cs") && !name.ends_with("_declarations.py");
    let files =
        files_under(&Path::new(ROOT).join(folder)).into_iter().filter(|path| is_wrapper(&path.to_string_lossy()));
    let code: String = files.map(|path| code_of(&read_to_string(path).unwrap(), quotes)).collect();
    let list = format!("tests/c/left_out/{binding}.txt");
    let faults = faults(&functions, &code, &read_to_string(Path::new(ROOT).join(&list)).unwrap());
    assert_all_pass(faults.into_iter().map(|fault| Err(format!("{fault}: see {list}"))));
}

fn faults(functions: &[&str], code: &str, list: &str) -> Vec<String> {
    let entries = list.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(':'));
    let listed: BTreeSet<_> = entries.filter(|(_, reason)| !reason.trim().is_empty()).map(|(name, _)| name).collect();
    let wrapped: BTreeSet<_> = words(code).collect();
    let wrong = functions.iter().filter_map(|name| match (wrapped.contains(name), listed.contains(name)) {
        (false, false) => Some(format!("{name} is neither wrapped nor listed with a reason")),
        (true, true) => Some(format!("{name} is wrapped, but also listed")),
        _ => None,
    });
    let unknown = listed.iter().filter(|name| !functions.contains(name));
    wrong.chain(unknown.map(|name| format!("{name} is listed, but is no C function"))).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The source without its comments and strings.
fn code_of(mut source: &str, quotes: Quotes) -> String {
    let mut code = String::new();
    let opening = |source: &str| {
        let found = quotes.iter().filter_map(|&(open, close)| Some((source.find(open)?, open, close)));
        found.min_by_key(|&(at, ..)| at)
    };
    while let Some((at, open, close)) = opening(source) {
        code.extend([&source[..at], " "]);
        source = source[at + open.len()..].split_once(close).map_or("", |(_, rest)| rest);
    }
    code + source
}
