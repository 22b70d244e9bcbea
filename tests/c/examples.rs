//! Runs the examples in README.md and docs/. The blocks of a page run in order, in one scratch directory with copies
//! of `samples/` and `tests/data/`. What follows the opening fence decides what happens to a block:
//!
//! - `c`, `cpp`, `rust`, `python`: it is built and run. A `text output` block after it is what it must print.
//! - `console`: the lines after `$ ` are run by `sh`, and must print the other lines.
//! - `sh`: each line must stand in a CI script. `cmake`: each line must stand in a project under `examples/`.
//! - any language and `file=NAME`: it is written to that file.
//! - `csharp`: nothing here. The CI step `71-dotnet` runs it in the same way.
//! - `text`, `json`, `toml`, `xml`: nothing.
//!
//! In expected output, `...` matches anything.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::toolchain::{ROOT, Toolchain, assert_all_pass, files_in, files_under};

const LANGUAGES: &str = "c cpp csharp rust python console sh cmake text json toml xml";

#[test]
#[cfg(feature = "cli")]
fn examples_run() {
    run_pages(&["c", "rust", "console", "sh", "cmake"]);
}

#[test]
#[ignore = "needs a C++ compiler"]
fn cpp_examples_run() {
    run_pages(&["cpp"]);
}

#[test]
#[ignore = "needs the Python package"]
fn python_examples_run() {
    run_pages(&["python"]);
}

#[test]
fn dots_match_anything_and_the_rest_must_match() {
    assert!(matches("a ... s\n...\nend", "a 0.25 s  \nb\nc\nend\n"));
    assert!(!matches("a ... s", "a 0.25 s, and more") && !matches("a", "ab") && !matches("ab...ba", "aba"));
}

struct Block<'a> {
    line: usize,
    language: &'a str,
    attribute: &'a str,
    text: String,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let (mut lines, mut blocks) = (page.lines().zip(1..), Vec::new());
    while let Some((opening, line)) = lines.next() {
        let Some((indent, info)) = opening.split_once("```").filter(|(indent, _)| indent.trim().is_empty()) else {
            continue;
        };
        let (language, attribute) = info.split_once(' ').unwrap_or((info, ""));
        let body = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != "```");
        let text = body.flat_map(|text| [text.strip_prefix(indent).unwrap_or(text), "\n"]).collect();
        blocks.push(Block { line, language, attribute, text });
    }
    blocks
}

fn run_pages(languages: &[&str]) {
    let toolchain = Toolchain::new();
    let mut outcomes = Vec::new();
    for path in [files_in("", "md"), files_in("docs", "md")].concat() {
        let scratch = tempfile::tempdir().unwrap();
        for file in ["samples", "tests/data"].into_iter().flat_map(|data| files_under(&Path::new(ROOT).join(data))) {
            write(&scratch.path().join(file.strip_prefix(ROOT).unwrap()), &fs::read(&file).unwrap());
        }
        let page = fs::read_to_string(&path).unwrap();
        let blocks = blocks(&page);
        for (index, block) in blocks.iter().enumerate() {
            let outcome = if let Some(name) = block.attribute.strip_prefix("file=") {
                write(&scratch.path().join(name), block.text.as_bytes());
                continue;
            } else if languages.contains(&block.language) {
                let expected = blocks.get(index + 1).filter(|next| next.attribute == "output");
                run_block(&toolchain, block, expected.map_or("...", |next| &next.text), scratch.path())
            } else if LANGUAGES.split(' ').any(|known| known == block.language) {
                continue;
            } else {
                Err(format!("no test runs a block marked {:?}", block.language))
            };
            outcomes.push(outcome.map_err(|error| format!("{}:{}: {error}", path.display(), block.line)));
        }
    }
    assert_all_pass(outcomes);
}

fn run_block(toolchain: &Toolchain, block: &Block, expected: &str, scratch: &Path) -> Result<(), String> {
    let source = |extension: &str, text: &str| {
        let path = scratch.join(format!("example{}.{extension}", block.line));
        write(&path, text.as_bytes());
        path
    };
    let mut program = match block.language {
        "sh" => return lines_stand_in(".ci", &block.text),
        "cmake" => return lines_stand_in("examples", &block.text),
        "console" => return run_console(toolchain, &block.text, scratch),
        "rust" => {
            let main = format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{}Ok(()) }}", block.text);
            toolchain.compile_rust(&source("rs", &main))?
        }
        "python" => {
            let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
            python.arg(source("py", &block.text));
            python
        }
        language => toolchain.compile(&source(language, &block.text))?,
    };
    compare(expected, &toolchain.run(&mut program, scratch)?)
}

fn run_console(toolchain: &Toolchain, transcript: &str, scratch: &Path) -> Result<(), String> {
    let directory = option_env!("CARGO_BIN_EXE_bezkit").and_then(|command| Path::new(command).parent());
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths(directory.map(Path::to_owned).into_iter().chain(std::env::split_paths(&others)));
    let (path, transcript) = (path.unwrap(), format!("\n{}", transcript.replace("\\\n", "")));
    let mut steps = transcript.split("\n$ ");
    if steps.next() != Some("") {
        return Err("a console block starts with `$ `".into());
    }
    steps.try_for_each(|step| {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(format!("exec 2>&1; {command}")).env("PATH", &path);
        let outcome = toolchain.run(&mut shell, scratch).and_then(|printed| compare(expected, &printed));
        outcome.map_err(|error| format!("$ {command}\n{error}"))
    })
}

/// Checks that the files under `directory`, which CI runs, have each line of `text`.
fn lines_stand_in(directory: &str, text: &str) -> Result<(), String> {
    let files = files_under(&Path::new(ROOT).join(directory));
    let known: String = files.iter().filter_map(|file| fs::read_to_string(file).ok()).collect();
    let mut lines = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    lines.find(|line| !known.contains(line)).map_or(Ok(()), |line| Err(format!("nothing in {directory} has `{line}`")))
}

fn compare(expected: &str, printed: &str) -> Result<(), String> {
    if matches(expected, printed) { Ok(()) } else { Err(format!("expected:\n{expected}\nprinted:\n{printed}")) }
}

fn matches(pattern: &str, text: &str) -> bool {
    let tidy = |text: &str| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    let (pattern, text) = (tidy(pattern), tidy(text));
    let parts: Vec<_> = pattern.split("...").collect();
    let [first, middle @ .., last] = &parts[..] else { return pattern == text };
    let rest = text.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    rest.and_then(|rest| middle.iter().try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}

fn write(path: &Path, contents: &[u8]) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, contents).unwrap();
}
