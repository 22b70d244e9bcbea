//! Writing a case as an IGES file, and finding the new splines in the converted one.

use crate::cases::Case;
use crate::common::iges::{Writer, reals};
use crate::shape::{Nurbs, Step};

impl Writer {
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
                self.entity(basis).matrix = self.matrix(rows, shift);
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
    let mut writer = Writer::default();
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
    writer.0.iter_mut().for_each(|entity| entity.is_dependent = true);
    writer.entity(top).is_dependent = false;
    writer.file(if case.unit == 1.0 { "1.,2,2HMM" } else { "1.,1,2HIN" }, 0.01)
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
