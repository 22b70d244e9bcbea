//! The methods side by side on the corpus. With `BEZKIT_UPDATE=1`, it also redraws `docs/methods.svg`.

use std::fmt::Write;

use bezkit::{Bezier, Context, End, Geometry, Method, Options, Shape, text};

use crate::inputs::corpus;
use crate::measure::best_of;

const DEGREE: usize = 4;
const METHODS: [Method; 8] = [
    Method::Optimal,
    Method::Minimax,
    Method::Chebyshev,
    Method::PseudoInverse,
    Method::Perturbation,
    Method::Farin,
    Method::Forrest,
    Method::Hermite,
];

fn options(method: Method, end: Option<End>) -> Options {
    let mut options = Options::new(DEGREE, None);
    (options.method, options.ends) = (method, end.map(|end| [end; 2]));
    options
}

/// The polynomial spans of the corpus's curves that are above the degree by more than their printed digits.
fn spans(cx: &Context) -> Vec<Bezier> {
    let items = text::read(&std::fs::read(corpus("curves.txt")).unwrap(), cx).unwrap();
    let pieces = items.into_iter().flat_map(|item| match item.geometry {
        Geometry::Spline(spline) if spline.weights().is_none() => spline.decompose(cx).unwrap(),
        _ => Vec::new(),
    });
    let above = |span: &Bezier| span.reduce(&options(Method::Optimal, Some(End::Free)), cx).unwrap().bound > 1e-8;
    pieces.map(|(span, _)| span).filter(above).collect()
}

/// The largest error, the L2 error and the time of each span's reduction, each as a geometric mean.
fn means(spans: &[Bezier], options: &Options, cx: &Context) -> [f64; 3] {
    let logarithms = spans.iter().map(|span| {
        let result = span.reduce(options, cx).unwrap();
        let integral = span.squared_error(&result.bezier, cx).unwrap().integral;
        [result.bound, integral.sqrt(), best_of(3, || span.reduce(options, cx))].map(f64::ln)
    });
    let sums = logarithms.fold([0.0; 3], |sums, terms| [0, 1, 2].map(|i| sums[i] + terms[i]));
    sums.map(|sum| (sum / spans.len() as f64).exp())
}

/// A panel for each method, with the source, the result, and the distance between them along the parameter.
fn picture(cx: &Context) -> String {
    let points = [10, 130, 20, 40, 70, 10, 80, 120, 130, 150, 140, 30, 190, 20, 190, 110].map(f64::from);
    let source = Bezier::new(Shape::Curve(7), 2, points.to_vec(), None).unwrap();
    let line = |style: &str, point: &dyn Fn(f64) -> [f64; 2]| {
        let points = (0..=80).map(|i| point(f64::from(i) / 80.0)).map(|[x, y]| format!("{x:.1},{y:.1}"));
        format!("<polyline {style} points=\"{}\"/>", points.collect::<Vec<_>>().join(" "))
    };
    let at = |curve: &Bezier, t: f64| <[f64; 2]>::try_from(curve.evaluate(&[t]).unwrap()).unwrap();
    let mut svg = String::from(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 860 460\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"860\" height=\"460\" fill=\"white\"/>\n",
    );
    for (i, method) in METHODS.into_iter().enumerate() {
        let result = source.reduce(&options(method, None), cx).unwrap();
        let error = |t: f64| {
            let (a, b) = (at(&source, t), at(&result.bezier, t));
            [10.0 + 180.0 * t, 205.0 - 1.5 * (a[0] - b[0]).hypot(a[1] - b[1])]
        };
        let lines = [
            line("fill=\"none\" stroke=\"#999\" stroke-width=\"4\"", &|t| at(&source, t)),
            line("fill=\"none\" stroke=\"#0057b8\" stroke-width=\"1.5\"", &|t| at(&result.bezier, t)),
            line("fill=\"#e8710a\"", &error),
        ];
        let (x, y, bound) = (10 + 213 * (i % 4), 10 + 225 * (i / 4), result.bound);
        let title = format!("<text x=\"10\" y=\"12\">{method}: {bound:.1}</text>");
        writeln!(svg, "<g transform=\"translate({x} {y})\">{title}\n{}\n</g>", lines.join("\n")).unwrap();
    }
    svg + "</svg>\n"
}

pub fn run() {
    let cx = &Context::new();
    let spans = spans(cx);
    let base = means(&spans, &options(Method::Optimal, None), cx);
    println!("{} spans to degree {DEGREE}, over optimal with g1, which takes {:.1} µs\n", spans.len(), 1e6 * base[2]);
    println!("| Method | Ends | Largest error | L2 error | Time |\n|---|---|---|---|---|");
    for end in [Some(End::G1), Some(End::C(1)), Some(End::C(0)), Some(End::Free), None] {
        let wanted = |method: &Method| end.is_some() != (*method == Method::Hermite);
        for method in
            METHODS.into_iter().filter(wanted).filter(|&method| spans[0].reduce(&options(method, end), cx).is_ok())
        {
            let own = means(&spans, &options(method, end), cx);
            let [largest, l2, time] = [0, 1, 2].map(|i| own[i] / base[i]);
            let ends = end.map_or("c2,c1".into(), |end| end.to_string());
            println!("| `{method}` | `{ends}` | {largest:.2} | {l2:.2} | {time:.1} |");
        }
    }
    if std::env::var_os("BEZKIT_UPDATE").is_some() {
        std::fs::write("docs/methods.svg", picture(cx)).unwrap();
    }
}
