//! Writing DXF drawings from a shorthand, in which `70=8` is the group 70 with the value 8.
#![allow(dead_code, reason = "each test program uses a part of it")]

/// The knots and the control points of a plane quartic, whose middle is (2, 18 / 16).
pub const KNOTS: &str = "40=0 40=0 40=0 40=0 40=0 40=1 40=1 40=1 40=1 40=1";
pub const POINTS: &str = "10=0 20=0 10=1 20=3 10=2 20=-1 10=3 20=3 10=4 20=0";

pub fn text(shorthand: &str) -> String {
    let groups = shorthand.split_whitespace().map(|group| group.split_once('=').unwrap());
    groups.map(|(code, value)| format!("{code:>3}\n{value}\n")).collect()
}

/// The shorthand of a text drawing.
pub fn shorthand(file: &[u8]) -> String {
    let text = String::from_utf8_lossy(file);
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    lines.chunks(2).map(|group| group.join("=")).collect::<Vec<_>>().join(" ")
}

/// A drawing with the code of a unit.
pub fn drawing_in(unit: usize, blocks: &str, entities: &str) -> String {
    text(&format!(
        "0=SECTION 2=HEADER 9=$ACADVER 1=AC1027 9=$INSUNITS 70={unit} 0=ENDSEC 0=SECTION 2=BLOCKS {blocks} 0=ENDSEC
         0=SECTION 2=ENTITIES {entities} 0=ENDSEC 0=EOF"
    ))
}

/// A drawing in millimetres.
pub fn drawing(blocks: &str, entities: &str) -> String {
    drawing_in(4, blocks, entities)
}

pub fn block(name: &str, entities: &str) -> String {
    format!("0=BLOCK 2={name} {entities} 0=ENDBLK ")
}

/// The entity `#A1` with these groups.
pub fn spline(groups: &str) -> String {
    format!("0=SPLINE 5=A1 100=AcDbEntity 8=arch 100=AcDbSpline {groups} ")
}

/// That entity as the quartic.
pub fn arch() -> String {
    spline(&format!("70=8 71=4 72=10 73=5 74=0 {KNOTS} {POINTS}"))
}

/// A text drawing in the binary form, whose codes take two bytes if it `is_wide`. Only the tests' codes are known here.
pub fn binary(text: &str, is_wide: bool) -> Vec<u8> {
    let (mut bytes, mut lines) = (b"AutoCAD Binary DXF\r\n\x1a\0".to_vec(), text.lines());
    while let (Some(code), Some(value)) = (lines.next(), lines.next()) {
        let code: u16 = code.trim().parse().unwrap();
        bytes.extend((!is_wide && code >= 255).then_some(255));
        bytes.extend(&code.to_le_bytes()[..if is_wide || code >= 255 { 2 } else { 1 }]);
        match code {
            10..=59 | 210..=230 | 1010..=1059 => bytes.extend(value.parse::<f64>().unwrap().to_le_bytes()),
            60..=79 | 280 | 1070 => bytes.extend(value.parse::<i16>().unwrap().to_le_bytes()),
            90..=99 => bytes.extend(value.parse::<i32>().unwrap().to_le_bytes()),
            290 => bytes.push(value.parse().unwrap()),
            310 => bytes.extend([value.len() as u8 / 2].into_iter().chain(vec![0; value.len() / 2])),
            _ => bytes.extend(value.bytes().chain([0])),
        }
    }
    bytes
}
