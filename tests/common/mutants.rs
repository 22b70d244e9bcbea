//! Seeded mutations of valid files.
//!
//! `BEZKIT_CASES` sets the number of mutants, `BEZKIT_SEED` the first seed, and `BEZKIT_SAMPLES` a folder of more files.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use bezkit::Context;
use bezkit::cad::Format;
use fastrand::Rng;

use super::setting;

const ODD_NUMBERS: &str = "0 1 2 3 5 -1 0. -0. 1E-320 1E-160 1E160 1E300 1E999 nan 500 501 4294967295 4294967296 \
    9223372036854775807 18446744073709551615 99999999999999999999999";
const PUNCTUATION: &[u8] = b"#(),;'=$*./H\n\r \\\"-+E\0\xff";

pub fn number_at(file: &[u8], at: usize) -> std::ops::Range<usize> {
    let is_other = |byte: &u8| !byte.is_ascii_digit() && *byte != b'.';
    let inside = file[at..].iter().position(|byte| !is_other(byte)).map_or(at, |offset| at + offset);
    let start = file[..inside].iter().rposition(is_other).map_or(0, |before| before + 1);
    start..file[inside..].iter().position(is_other).map_or(file.len(), |length| inside + length)
}

/// Replaces a part of the file. Blanks further on make up for the change in length, so that IGES keeps its columns.
pub fn replace(file: &mut Vec<u8>, old: std::ops::Range<usize>, new: &[u8]) {
    let (longer, shorter) = (new.len().saturating_sub(old.len()), old.len().saturating_sub(new.len()));
    let rest = file[old.end..].iter().position(|&byte| byte == b' ').map_or(file.len(), |offset| old.end + offset);
    let blanks = file[rest..].iter().take(longer).take_while(|&&byte| byte == b' ').count();
    file.splice(rest..rest + blanks, vec![b' '; shorter]);
    file.splice(old, new.iter().copied());
}

pub fn mutate(file: &mut Vec<u8>, rng: &mut Rng) {
    let [at, other] = [0; 2].map(|_| rng.usize(..=file.len()));
    let [part, elsewhere] = [at, other].map(|start| start..file.len().min(start + rng.usize(..200)));
    match rng.usize(..12) {
        0 => drop(file.drain(part)),
        1 => drop(file.splice(at..at, file[elsewhere].to_vec())),
        2 => file.insert(at, rng.u8(..)),
        3 | 4 => drop(file.splice(at..file.len().min(at + 1), rng.choice(PUNCTUATION).copied())),
        5..=8 => {
            let (old, new) = (number_at(file, at), file[number_at(file, other)].to_vec());
            replace(file, old, &new);
        }
        _ => {
            let (old, words) = (number_at(file, at), ODD_NUMBERS.split_whitespace().collect::<Vec<_>>());
            replace(file, old, rng.choice(words).unwrap().as_bytes());
        }
    }
}

/// Cancels after some amount of work, since a mutant may rightly ask for millions of points.
pub fn impatient(most_polls: usize) -> Context {
    let (mut cx, polls) = (Context::new(), Cell::new(0));
    cx.set_memory_limit(16 << 20);
    cx.set_progress(Some(Box::new(move |_| polls.replace(polls.get() + 1) < most_polls)));
    cx
}

/// `exercise` mutates a sample and tells whether that was accepted. Some must be and some not, or they test little.
pub fn try_mutants(format: Format, mut samples: Vec<Vec<u8>>, exercise: impl Fn(&mut Vec<u8>, &mut Rng) -> bool) {
    let more = std::env::var_os("BEZKIT_SAMPLES").into_iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let more = more.map(|entry| std::fs::read(entry.unwrap().path()).unwrap());
    samples.extend(more.filter(|file| Format::of(file).is_ok_and(|found| found == format)));
    let (first, cases) = (setting("BEZKIT_SEED", 0), setting("BEZKIT_CASES", 2000));
    let accepted = (first..first + cases).filter(|&seed| {
        let mut rng = Rng::with_seed(seed);
        let mut file = rng.choice(&samples).unwrap().clone();
        let outcome = catch_unwind(AssertUnwindSafe(|| exercise(&mut file, &mut rng)));
        outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{}", String::from_utf8_lossy(&file[..file.len().min(9000)])))
    });
    let accepted = accepted.count() as u64;
    assert!(cases < 100 || (cases / 20..cases).contains(&accepted), "{accepted} of {cases} were accepted");
}
