//! Joining the page's own files and the data into one HTML file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bezkit::text::printable;
use miniz_oxide::deflate::compress_to_vec_zlib;
use serde_json::Value;
use sha2::{Digest, Sha256};

const TEMPLATE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
/// The modules of the script, each after those that it imports.
const MODULES: [&str; 14] = [
    include_str!("page/dom.js"),
    include_str!("page/vectors.js"),
    include_str!("page/scene.js"),
    include_str!("page/camera.js"),
    include_str!("page/colouring.js"),
    include_str!("page/extras.js"),
    include_str!("page/shaders.js"),
    include_str!("page/painter.js"),
    include_str!("page/overlay.js"),
    include_str!("page/picking.js"),
    include_str!("page/walls.js"),
    include_str!("page/details.js"),
    include_str!("page/lists.js"),
    include_str!("page/main.js"),
];
/// Higher levels of deflate take much longer over coordinates, and save next to nothing.
const COMPRESSION: u8 = 3;

/// The page. All data are in base64, so no name from a file can end an element or start one.
pub fn page(mut facts: Value, arrays: &[(&str, Vec<u8>)]) -> String {
    spell_out(&mut facts);
    let facts = ("facts", facts.to_string().into_bytes());
    let block = |(name, bytes): &(&str, Vec<u8>)| {
        let text = STANDARD.encode(compress_to_vec_zlib(bytes, COMPRESSION));
        format!("<script type=\"application/octet-stream\" id=\"{name}\">{text}</script>\n")
    };
    let data: String = std::iter::once(&facts).chain(arrays).map(block).collect();
    // A browser hashes a text with Unix line ends, whatever it has.
    let (style, script) = (STYLE.replace('\r', ""), MODULES.map(without_imports).concat().replace('\r', ""));
    let [style_hash, script_hash] = [&style, &script].map(|text| STANDARD.encode(Sha256::digest(text)));
    let policy = format!(
        "default-src 'none'; script-src 'sha256-{script_hash}'; style-src 'sha256-{style_hash}'; img-src data:; \
         base-uri 'none'; form-action 'none'"
    );
    TEMPLATE
        .replace("{policy}", &policy)
        .replace("<!-- style -->", &format!("<style>{style}</style>"))
        .replace("<!-- script -->", &format!("{data}<script type=\"module\">{script}</script>"))
}

/// The modules become one, which needs no imports.
fn without_imports(module: &str) -> String {
    let mut parts = module.split("\nimport ");
    let head = parts.next().unwrap_or_default();
    std::iter::once(head).chain(parts.filter_map(|part| Some(part.split_once(';')?.1))).collect()
}

/// The checksum by which the reader of a page can tell that it shows the file which was delivered.
pub fn checksum(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Spells out the control characters in all texts, so that none can reorder or hide what stands beside it.
fn spell_out(value: &mut Value) {
    match value {
        Value::String(text) => *text = printable(text),
        Value::Array(values) => values.iter_mut().for_each(spell_out),
        Value::Object(fields) => fields.values_mut().for_each(spell_out),
        _ => (),
    }
}
