//! The bounds that hold under a map of the parameters. A case counts only if its parameters have moved.

use bezkit::{Context, Effort, Error, Geometry, Knots, Options, ParameterMap, Result, Shape, Spline};

use crate::cases::Case;
use crate::exact::Difference;
use crate::{assert_bound, run};

/// A surface has hundreds of cells of degree 12 by 12, so only this many of them are decided.
const CELLS_OF_SURFACE: usize = 3;

fn assert_mapped_bound(
    case: &mut Case,
    splines: [&Spline; 2],
    maps: &[ParameterMap],
    bound: f64,
    tolerance: Option<f64>,
) {
    for ((map, source), result) in maps.iter().zip(splines[0].knots()).zip(splines[1].knots()) {
        let (values, [start, end]) = (map.spline().points(), map.spline().knots()[0].domain());
        assert!(values.is_sorted() && [values[0], values[values.len() - 1]] == result.domain());
        assert!(source.domain()[0] <= start && end <= source.domain()[1]);
    }
    let mut cells = Difference::cells(splines, maps);
    case.rng.shuffle(&mut cells);
    cells.truncate(if maps.len() == 2 { CELLS_OF_SURFACE } else { usize::MAX });
    assert_bound(&Difference::of_mapped(splines, maps, &cells), bound, tolerance);
}

fn unless_identity<'a>(maps: impl IntoIterator<Item = &'a ParameterMap>) -> Result<()> {
    match maps.into_iter().all(ParameterMap::is_identity) {
        true => Err(Error::Unattainable("the parameters have stayed".into())),
        false => Ok(()),
    }
}

/// A source that sliding suits, since it bends gently and runs at an uneven speed, and a request for it.
fn request(case: &mut Case) -> Result<(Spline, Options)> {
    let directions = if case.rng.usize(..12) == 0 { 2 } else { 1 };
    let degrees = [case.rng.usize(4..=[9, 5][directions - 1]), case.rng.usize(1..=4)];
    case.decades = case.decades.map(|decades| decades.min(0.5));
    let domain: Vec<_> = (0..directions).map(|_| case.domain()).collect();
    let source = case.continuous_spline(degrees, &domain)?;
    let source = case.drawn_out(&source)?;
    let tolerance =
        (case.size * case.power_of_ten([-5.0, -2.5][directions - 1], -2.0)).max(1e-13 * source.points()[0].abs());
    let mut options =
        Options::new(case.pick(&[1, 2, 3, 3, 3, 3, 3, 4]).min(degrees[0] - 1), Some(tolerance.max(f64::from_bits(1))));
    (options.geometric, options.polynomial, options.max_points) = (true, case.rng.bool(), Some(400));
    options.effort = if case.rng.usize(..[8, 32][directions - 1]) == 0 { Effort::High } else { Effort::Fast };
    Ok((source, options))
}

/// The same shape over another domain. If it is one piece, weights also change its speed.
fn reparameterised(case: &mut Case, spline: &Spline) -> Result<Spline> {
    let mut move_knots = |knots: &Knots| {
        let ([start, end], [low, high]) = (knots.domain(), case.domain());
        let moved = knots.values().iter().map(|t| low + (t - start) / (end - start) * (high - low));
        Knots::new(knots.degree(), moved.collect()).map_err(|error| Error::Unattainable(error.to_string().into()))
    };
    let knots = spline.knots().iter().map(&mut move_knots).collect::<Result<Vec<_>>>()?;
    let (ratio, mut weights) = (case.power_of_ten(-0.2, 0.2), spline.weights().map(Vec::from));
    if let [only] = &knots[..]
        && only.values().chunk_by(|a, b| a == b).count() == 2
    {
        let powers = (0..only.count()).map(|i| weights.as_ref().map_or(1.0, |old| old[i]) * ratio.powi(i as i32));
        weights = Some(powers.collect());
    }
    Spline::new(knots, spline.dimension(), spline.points().to_vec(), weights)
}

#[test]
fn the_exact_check_follows_a_map() {
    // Under s = 2 t − 10, the parabola (s, s²) is the second one, apart from a bump of height 3 at t = 5.5.
    let parabola = |domain: [f64; 2], lift: f64| {
        let knots = Knots::new(2, [[domain[0]; 3], [domain[1]; 3]].concat()).unwrap();
        Spline::new(vec![knots], 3, vec![0.0, 0.0, 0.0, 1.0, 0.0, lift, 2.0, 4.0, 0.0], None).unwrap()
    };
    let (bent, flat) = (parabola([5.0, 6.0], 6.0), parabola([0.0, 2.0], 0.0));
    let maps = parabola([5.0, 6.0], 0.0).matching(&flat, None, &Context::new()).unwrap().maps;
    let difference = Difference::of_mapped([&bent, &flat], &maps, &Difference::cells([&bent, &flat], &maps));
    assert!(difference.exceeds(3.0_f64.next_down()) && !difference.exceeds(3.0_f64.next_up()));
}

/// Matches a spline with a copy that is reparameterised, and shaken by an `amount`. It counts if its map has at `most` so
/// many coefficients.
fn check_matching(case: &mut Case, a: &Spline, amount: f64, most: usize, cx: &Context) -> Result<()> {
    let b = reparameterised(case, a)?;
    let b = case.shaken_spline(&b, amount)?;
    let found = a.matching(&b, None, cx)?;
    unless_identity(&found.maps)?;
    if found.maps[0].spline().count() > most {
        return Err(Error::LimitExceeded("the map is too fine for this test".into()));
    }
    assert_mapped_bound(case, [a, &b], &found.maps, found.bound, None);
    Ok(())
}

#[test]
fn matchings() {
    run(|case, cx| {
        let ((degrees, domain), amount) = (case.layout(0), case.small());
        let a = case.spline(degrees.map(|degree| degree.min(if domain.len() == 1 { 8 } else { 2 })), &domain)?;
        check_matching(case, &a, amount, usize::MAX, cx)
    });
}

/// Single pieces under coarse maps are quick to decide, so these can be run in bulk. A far origin still makes rounding count.
#[test]
fn coarse_matchings_of_pieces() {
    run(|case, cx| {
        case.decades = case.decades.map(|decades| decades.min(0.5));
        let (degree, domain, amount) = (case.rng.usize(1..=4), case.domain(), case.small().max(1e-5 * case.size));
        let a = Spline::from_bezier(&case.bezier(Shape::Curve(degree))?, &[domain])?;
        check_matching(case, &a, amount, 256, cx)
    });
}

#[test]
fn reductions_to_a_spline() {
    run(|case, cx| {
        let (source, options) = request(case)?;
        let result = source.reduce(&options, cx)?;
        unless_identity(&result.maps)?;
        assert_mapped_bound(case, [&source, &result.spline], &result.maps, result.bound, options.tolerance);
        Ok(())
    });
}

#[test]
fn reductions_to_pieces() {
    run(|case, cx| {
        let (source, options) = request(case)?;
        let mut pieces = Geometry::from(source.clone()).reduce_to_pieces(&options, cx)?;
        unless_identity(pieces.iter().flat_map(|piece| &piece.maps))?;
        case.rng.shuffle(&mut pieces);
        for piece in pieces.iter().take(if source.knots().len() == 1 { 4 } else { 1 }) {
            let result = Spline::from_bezier(&piece.bezier, &piece.domain)?;
            assert_mapped_bound(case, [&source, &result], &piece.maps, piece.bound, options.tolerance);
        }
        Ok(())
    });
}
