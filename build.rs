//! Generates the C header into `OUT_DIR`, where a test compares it with the committed one, and names the library.

use std::env;
use std::error::Error;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rustc-env=BEZKIT_TARGET={}", env::var("TARGET")?);

    let mut config = cbindgen::Config::from_file("cbindgen.toml")?;
    let release = format!("\n\n#define BEZKIT_VERSION \"{}\"", env::var("CARGO_PKG_VERSION")?);
    config.after_includes.get_or_insert_default().push_str(&release);
    let header = PathBuf::from(env::var("OUT_DIR")?).join("bezkit.h");
    let mut text = Vec::new();
    match cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate() {
        Ok(bindings) => bindings.write(&mut text),
        // The compiler explains a syntax error better, so let it run.
        Err(error) => text.extend(format!("#error {error}\n").bytes()),
    }
    // Rust shares a context and locks it inside. To C, it is simply changed by the calls that report through it.
    let text = String::from_utf8(text)?.replace("const bezkit_context *context,", "bezkit_context *context,");
    std::fs::write(header, text)?;

    let source = std::fs::read_to_string("src/ffi/version.rs")?;
    let abi = source.lines().find_map(|line| line.strip_prefix("pub const BEZKIT_ABI_VERSION: u32 = "));
    let abi = abi.ok_or("src/ffi/version.rs defines no BEZKIT_ABI_VERSION")?.trim_end_matches(';');
    // Cargo passes `rustc-link-arg-cdylib` on to every shared library that depends on this crate (cargo issue 9562).
    // `rustc-link-arg` stays within the package, but reaches its programs too. Apple's linker ignores an install name
    // there. An ELF linker takes the last soname, so the command gets one that no library has.
    if env::var("CARGO_CFG_TARGET_VENDOR")? == "apple" {
        println!("cargo::rustc-link-arg=-Wl,-install_name,@rpath/libbezkit.{abi}.dylib");
    } else if env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "unix") {
        println!("cargo::rustc-link-arg=-Wl,-soname,libbezkit.so.{abi}");
        println!("cargo::rustc-link-arg-bins=-Wl,-soname,bezkit");
    }
    Ok(())
}
