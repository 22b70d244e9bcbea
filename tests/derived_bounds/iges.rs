//! Writing a case as an IGES file, and finding the new splines in the converted one.

use crate::cases::Case;
use crate::shape::{Nurbs, Step};

struct Entity {
    kind: u32,
    form: u32,
    words: Vec<String>,
    matrix: usize,
}

/// The entities are D1, D3 and so on.
struct Writer(Vec<Entity>);

fn reals(values: impl IntoIterator<Item = f64>) -> String {
    values.into_iter().map(|value| format!("{value:.17E}")).collect::<Vec<_>>().join(",")
}

impl Writer {
    fn add(&mut self, kind: u32, form: u32, parameters: String) -> usize {
        let words = format!("{kind},{parameters};").split_inclusive(',').map(String::from).collect();
        self.0.push(Entity { kind, form, words, matrix: 0 });
        2 * self.0.len() - 1
    }

    fn spline(&mut self, spline: &Nurbs, range: [f64; 2]) -> usize {
        let ([rows, columns], [p, q]) = (spline.counts(), spline.degrees);
        let order = (0..columns).flat_map(|j| (0..rows).map(move |i| i * columns + j));
        let (weights, points) =
            (order.clone().map(|index| spline.weights[index]), order.flat_map(|index| spline.points[index]));
        let (u, net) = (reals(spline.knots[0].clone()), reals(weights.chain(points).chain(range)));
        if spline.is_curve() {
            return self.add(126, 0, format!("{},{p},0,0,0,0,{u},{net},0.,0.,0.", rows - 1));
        }
        self.add(
            128,
            0,
            format!(
                "{},{},{p},{q},0,0,0,0,0,{u},{},{net},0.,1.",
                rows - 1,
                columns - 1,
                reals(spline.knots[1].clone())
            ),
        )
    }

    fn step(&mut self, step: Step, basis: usize, range: [f64; 2]) -> usize {
        match step {
            Step::Place { rows, shift } => {
                self.0[basis / 2].matrix =
                    self.add(124, 0, reals((0..3).flat_map(|k| rows[k].into_iter().chain([shift[k]]))));
                basis
            }
            Step::OffsetCurve { distance, across } => self.add(
                130,
                0,
                format!("{basis},1,0,0,0,{}", reals([distance, 0.0, 0.0, 0.0].into_iter().chain(across).chain(range))),
            ),
            Step::OffsetSurface(distance) => self.add(140, 0, format!("0.,0.,1.,{},{basis}", reals([distance]))),
            Step::ExtrudeTo { to, .. } => self.add(122, 0, format!("{basis},{}", reals(to))),
            Step::Revolve => {
                let axis = self.add(110, 0, "0.,0.,0.,0.,0.,1.".into());
                self.add(120, 0, format!("{axis},{basis},-1.,2."))
            }
            Step::Extrude(_) => unreachable!("IGES extrudes to a point"),
        }
    }

    /// Shows `part` at `scale`.
    fn instance(&mut self, part: usize, (scale, way): (f64, usize)) -> usize {
        let member = if way % 2 == 1 { self.add(402, 7, format!("1,{part}")) } else { part };
        let figure = self.add(308, 0, format!("0,1HA,1,{member}"));
        if way < 2 {
            return self.add(408, 0, format!("{figure},0.,0.,0.,{}", reals([scale])));
        }
        let instance = self.add(408, 0, format!("{figure},0.,0.,0.,{}", reals([scale / 2.0])));
        self.add(412, 0, format!("{instance},2.,0.,0.,0.,1,1,0.,0.,0.,0,0"))
    }
}

/// The base comes before the trimming curve.
pub fn write(case: &Case) -> String {
    let mut writer = Writer(Vec::new());
    let mut top = writer.spline(&case.base, case.range);
    for level in 0..=case.steps.len() {
        if let Some((trim, _)) = case.trim.as_ref().filter(|trim| trim.1 == level) {
            let curve = writer.spline(trim, [0.0, 1.0]);
            let boundary = writer.add(142, 0, format!("0,{top},{curve},0,1"));
            top = writer.add(144, 0, format!("{top},1,0,{boundary}"));
        }
        top = case.steps.get(level).map_or(top, |&step| writer.step(step, top, case.range));
    }
    top = case.instance.map_or(top, |instance| writer.instance(top, instance));
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for (Entity { kind, form, words, matrix }, number) in writer.0.iter().zip((1..).step_by(2)) {
        let (lines, status) = (words.chunks(2), if number == top { "00000000" } else { "00010000" });
        directory.push(format!("{kind:8}{:8}{:32}{matrix:8}{:8}{status}", data.len() + 1, "", 0));
        directory.push(format!("{kind:8}{:16}{:8}{form:8}", "", lines.len()));
        data.extend(lines.map(|line| format!("{:64}{number:8}", line.concat())));
    }
    let unit = if case.unit == 1.0 { "2,2HMM" } else { "1,2HIN" };
    let global = vec![
        format!(",,1HA,1HA,1HA,1HA,32,38,6,308,15,1HA,1.,{unit},1,1.,"),
        "13H260101.000000,0.01,0.,,,11,0;".into(),
    ];
    let counts = format!("S{:7}G{:7}D{:7}P{:7}", 1, global.len(), directory.len(), data.len());
    let sections = [('S', vec![String::new()]), ('G', global), ('D', directory), ('P', data), ('T', vec![counts])];
    let numbered = |(letter, lines): (char, Vec<String>)| {
        lines.into_iter().zip(1..).map(move |(line, number)| format!("{line:72}{letter}{number:7}\n"))
    };
    sections.into_iter().flat_map(numbered).collect()
}

/// The spline with this directory entry.
pub fn read(file: &str, number: u64) -> Nurbs {
    let is_own = |line: &&str| &line[72..73] == "P" && line[64..72].trim().parse() == Ok(number);
    let text: String = file.lines().filter(is_own).map(|line| &line[..64]).collect();
    let mut values = text.split([',', ';']).map(|word| word.trim().parse::<f64>().unwrap());
    let mut take = |count: usize| values.by_ref().take(count).collect::<Vec<_>>();
    let is_curve = take(1) == [126.0];
    let head = take(if is_curve { 6 } else { 9 });
    let [rows, columns, p, q] =
        if is_curve { [head[0] + 1.0, 1.0, head[1], 0.0] } else { [head[0] + 1.0, head[1] + 1.0, head[2], head[3]] }
            .map(|value| value as usize);
    let knots = [take(rows + p + 1), if is_curve { vec![0.0, 1.0] } else { take(columns + q + 1) }];
    let (weights, points) = (take(rows * columns), take(3 * rows * columns));
    let order = (0..rows).flat_map(|i| (0..columns).map(move |j| j * rows + i));
    let points = order.clone().map(|index| points.as_chunks().0[index]).collect();
    Nurbs { degrees: [p, q], knots, points, weights: order.map(|index| weights[index]).collect() }
}
