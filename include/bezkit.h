/* bezkit: Bezier and NURBS geometry at a lower degree, within a proved tolerance. MIT OR Apache-2.0.
 * Generated from src/ffi. After a change there, run: BEZKIT_UPDATE=1 cargo test --test c header
 *
 * These rules hold for every function; docs/c.md has examples.
 *
 * Errors   A call returns BEZKIT_OK or an error, and bezkit_context_message() names the argument, the index and the
 *          value at fault. A failed call writes no output, except the size that a short buffer needs. Each function
 *          lists its own errors. Any may also return BEZKIT_INVALID_INPUT for a NULL or misaligned pointer,
 *          BEZKIT_LIMIT_EXCEEDED, BEZKIT_CANCELLED if there is a progress callback, BEZKIT_BUSY or
 *          BEZKIT_INTERNAL_ERROR.
 * Context  It comes first, and serves one call at a time. NULL means default settings and no message.
 * Inputs   They are borrowed for the call. The library copies what it keeps.
 * Handles  One that comes back through `T **` is yours, to release with its _free function, which accepts NULL. One
 *          that comes back through `const T **` is borrowed from its container. Any number of threads may pass the
 *          same handle as `const`.
 * Buffers  Arrays and strings come back through `buffer, capacity, size`, counted in elements. A string's size
 *          includes its final NUL. A NULL buffer asks for the size alone. A short one gives BEZKIT_BUFFER_TOO_SMALL
 *          and the size needed. `size` may be NULL if the buffer is not.
 * Host     The library never prints or exits, keeps no thread, and leaves the floating-point environment as it was.
 */

#ifndef BEZKIT_H
#define BEZKIT_H

#include <stddef.h>
#include <stdint.h>

/* Define BEZKIT_STATIC when you link the static library. The CMake target does so. */
#if defined(BEZKIT_STATIC) || !defined(_WIN32)
#define BEZKIT_API
#elif defined(BEZKIT_EXPORTS)
#define BEZKIT_API __declspec(dllexport)
#else
#define BEZKIT_API __declspec(dllimport)
#endif

#define BEZKIT_VERSION "0.1.0"

/// The version of the binary interface, and the number in the soname. It changes only if old programs would break.
#define BEZKIT_ABI_VERSION 1

/// What an analysis has found out about one surface. It never changes.
typedef struct bezkit_analysis bezkit_analysis;

/// The measurements of a model's edges, and the faults that were found, worst first. It never changes.
typedef struct bezkit_check bezkit_check;

/// What has become of a model in a second file, measured by sampling. Lengths are in millimetres. A part counts once,
/// however often it is placed, and places are in the coordinates of the whole model, at the first instance of their
/// part. It never changes.
typedef struct bezkit_comparison bezkit_comparison;

/// The settings of calls, the message of the last one, and the operators that they have built. It serves one call at
/// a time, so give each thread its own. No setting changes the bits of a result.
typedef struct bezkit_context bezkit_context;

/// A converted STEP, IGES or DXF file with its report. It never changes.
typedef struct bezkit_conversion bezkit_conversion;

/// What an analysis has found out about one curve. It never changes.
typedef struct bezkit_curve_analysis bezkit_curve_analysis;

/// A computed function: a numerator of any dimension over a scalar denominator, whose coefficients may be zero or
/// negative. A field of a spline has a piece for each span. It never changes.
///
/// Two operands may have different knots and degrees, but they must have the same domain, unless one is a constant.
/// Derivatives and integrals are by the spline's own parameters. A result above degree 500, or beyond 1e300, is
/// BEZKIT_LIMIT_EXCEEDED.
typedef struct bezkit_field bezkit_field;

/// The named geometries of a text, STEP, IGES or DXF file. Only bezkit_file_add() changes it.
typedef struct bezkit_file bezkit_file;

/// A Bezier curve, patch or triangle, or a NURBS curve or surface: polynomial or rational, with values of any
/// dimension. It never changes. Control points are Cartesian, not multiplied by their weights, and lie one after the
/// other, each with `dimension` numbers.
typedef struct bezkit_geometry bezkit_geometry;

/// Polylines in the domain of a surface. A closed one ends with its first vertex. They never change.
typedef struct bezkit_level_curves bezkit_level_curves;

/// A continuous rising map phi from the parameters of a source onto those of a result, in one direction. The result at
/// phi(t) stands for the source at t. It never changes.
///
/// A call returns maps through `map_u` and `map_v`, and you may pass NULL for either. It writes NULL where there is no
/// map, as for v on a curve. Without a map, the parameters have stayed as they were.
typedef struct bezkit_map bezkit_map;

/// The triangles of a surface, or the polyline of a curve. It never changes. As in an OBJ file, the corners of
/// triangles have two kinds of index: a place in space is one vertex, but on a seam, a crease or a pole it has several
/// pairs of parameters and several normals.
typedef struct bezkit_mesh bezkit_mesh;

/// The parts, assemblies, faces and edges of a STEP or IGES file, in millimetres. It never changes.
typedef struct bezkit_model bezkit_model;

/// What is proved about each face of a model. It never changes.
typedef struct bezkit_model_analysis bezkit_model_analysis;

/// The meshes of a model's parts, each once and in its own coordinates. It never changes.
typedef struct bezkit_model_mesh bezkit_model_mesh;

/// A list of Bezier functions that together cover a geometry. It never changes.
typedef struct bezkit_pieces bezkit_pieces;

/// The prepared reduction of polynomial Bezier functions of one shape, degree and dimension. It never changes.
typedef struct bezkit_plan bezkit_plan;

/// BEZKIT_OK or one of the errors that follow it. Treat a value that you do not know as an error.
typedef int32_t bezkit_status;

/// A progress callback. It is called on the calling thread with the fraction done, from 0 to 1, and returns 0 to go on
/// or anything else to cancel. It must not throw or longjmp, nor free or change an argument of the running call.
typedef int32_t (*bezkit_progress)(void *user_data, double fraction);

/// The kind of domain: one of BEZKIT_SHAPE_*.
typedef int32_t bezkit_shape;

/// What a geometry is. Each array has an entry for u, then one for v.
typedef struct {
    /// The kind of domain.
    bezkit_shape shape;
    /// 1 for a NURBS curve or surface, 0 for a Bezier function.
    int32_t is_spline;
    /// 1 if there are weights.
    int32_t is_rational;
    /// The number of parameters: 1 for a curve, otherwise 2.
    int32_t directions;
    /// The number of coordinates of a value.
    size_t dimension;
    /// The number of control points.
    size_t point_count;
    /// The degrees. A curve has 0 in v, and a triangle has its degree in both.
    size_t degree[2];
    /// The number of control points along each direction. A curve has 1 in v.
    size_t count[2];
    /// The first and the last parameter. A curve has {0, 0} in v.
    double domain[2][2];
} bezkit_geometry_info;

/// What to evaluate: one of BEZKIT_QUANTITY_*, or an order above 0 for the value and all derivatives up to that
/// order. A curve then gives `order + 1` vectors: C, C', C'' and so on. A surface or triangle gives
/// `(order + 1) * (order + 2) / 2`: S, Su, Sv, Suu, Suv, Svv and so on. At a knot they are those of the span after it,
/// except at the end of the domain.
typedef int32_t bezkit_quantity;

/// Where a piece lies in its source, and how far from it.
typedef struct {
    /// For a curve or patch: the first and the last parameter in u, then in v. Otherwise zeros.
    double domain[2][2];
    /// For a triangle: the (u, v) of its corners, as bezkit_geometry_sub_triangle() takes them. Otherwise zeros.
    double corners[3][2];
    /// The proved bound on its distance from the source. A decomposition proves none, and has 0.
    double bound;
} bezkit_piece_info;

/// Proved bounds on the largest distance at equal parameters, rounding included.
typedef struct {
    /// The two are at least this far apart somewhere.
    double lower;
    /// They are nowhere further apart.
    double upper;
} bezkit_distance_info;

/// What a result shares with its source at one end: one of BEZKIT_END_*, or any order k >= 0 for the point and the
/// first k derivatives.
typedef int32_t bezkit_end;

/// How one Bezier piece is reduced: one of BEZKIT_METHOD_*.
typedef int32_t bezkit_method;

/// Where a reduction to Bezier pieces splits: one of BEZKIT_SPLITTING_*.
typedef int32_t bezkit_splitting;

/// How long a reduction to one spline searches for few control points: one of BEZKIT_EFFORT_*.
typedef int32_t bezkit_effort;

/// The request of a reduction. Call bezkit_options_init(), then set `tolerance`, `no_split` or `points`, and what else
/// you need.
typedef struct {
    /// Set by bezkit_options_init().
    size_t size;
    /// The highest degree in u and in v, by default 3. Curves and triangles use the first entry.
    size_t degree[2];
    /// The most control points that the result may have, or 0 for no cap.
    size_t max_points;
    /// The largest distance from the source, at equal parameters unless `geometric` is set. It has no default.
    double tolerance;
    /// The largest angle, in radians, between tangents of curves or normals of surfaces, or 0 for none. It is proved.
    double max_angle;
    /// If not 0, nothing is split and no knot is added, and the bound tells the error. `tolerance` must then be 0.
    int32_t no_split;
    /// If not 0, the result has no weights.
    int32_t polynomial;
    /// If not 0, the result has exactly `degree`, rather than at most that.
    int32_t exact_degree;
    /// If not 0, each boundary of a surface is reduced from that boundary alone, so that neighbours still meet.
    int32_t watertight;
    /// The conditions at the start and the end of each direction. Set both or neither.
    bezkit_end ends[2];
    /// How one Bezier piece is reduced.
    bezkit_method method;
    /// Where a reduction to Bezier pieces splits.
    bezkit_splitting splitting;
    /// The order of continuity that a spline result must have at every knot, or -1 (the default) to follow the source.
    int32_t continuity;
    /// Must be 0.
    int32_t reserved;
    /// The numbers of control points in u and in v that the result must have, or two zeros. The bound then tells the
    /// error, and `tolerance` must be 0. A curve uses the first entry. If only that is set, it stands for both.
    size_t points[2];
    /// How long to search for a spline with few control points.
    bezkit_effort effort;
    /// If not 0, what conforms already is refitted too, wherever that saves control points. It needs a tolerance.
    int32_t simplify;
    /// If not 0, a planar curve gains no inflection. It is proved.
    int32_t keep_convex;
    /// Must be 0.
    int32_t reserved_2;
    /// If not 0, the parameters slide along the shape, wherever that saves control points. The bound then holds between
    /// the source at t and the result at phi(t): see bezkit_map.
    int32_t geometric;
    /// Must be 0.
    int32_t reserved_3;
} bezkit_options;

/// How a result relates to its source.
typedef struct {
    /// The result is proved to be nowhere further from the source at equal parameters, rounding included. After a
    /// `geometric` reduction, that holds under its maps instead.
    double bound;
    /// 0 if the source already conformed, and the result is a copy of it. Otherwise 1.
    int32_t changed;
} bezkit_reduction_info;

/// The sizes of a plan's input and output.
typedef struct {
    /// The degrees of each result in u and v. A curve has 0 in v, and a triangle its degree in both.
    size_t degree[2];
    /// How many numbers each source has: its control points times the dimension.
    size_t input_length;
    /// How many numbers each result has.
    size_t output_length;
} bezkit_plan_info;

/// A basis for a polynomial over [0, 1]: one of BEZKIT_FORM_*.
typedef int32_t bezkit_form;

/// How far the parameter advances from one interpolated point to the next: one of BEZKIT_SPACING_*.
typedef int32_t bezkit_spacing;

/// How to interpolate along one direction. With only `count` set, it is the open C2 spline by chord length.
typedef struct {
    /// The number of points.
    size_t count;
    /// If not 0, each point takes the slope of the chord between its neighbours, which gives C1 instead of C2.
    int32_t local;
    /// If not 0, the spline returns smoothly to the first point. The list may end with that point, or leave it out.
    int32_t closed;
    /// The parameters of the points, which start at 0 and become the knots.
    bezkit_spacing spacing;
    /// Must be 0.
    int32_t reserved;
} bezkit_interpolation;

/// A kind of conic: one of BEZKIT_CONIC_*.
typedef int32_t bezkit_conic;

/// An end of a curve or an edge of a surface: one of BEZKIT_EDGE_*.
typedef int32_t bezkit_edge;

/// One of BEZKIT_CONTINUITY_*. Each class includes those below it, except that a G2 joint need not be C1.
typedef int32_t bezkit_continuity;

/// The class of a joint, and the largest differences that were found along it.
typedef struct {
    /// The distance between the points.
    double gap;
    /// The angle between the directions in which the joint is crossed, from 0 to pi.
    double angle;
    /// The relative difference of the first derivatives.
    double first_derivative;
    /// The relative difference of the curvature vectors. It is infinite if one of them is not defined.
    double curvature;
    /// The relative difference of the second derivatives.
    double second_derivative;
    /// The highest class that holds.
    bezkit_continuity continuity;
    /// Always 0.
    int32_t reserved;
} bezkit_joint_info;

/// The sizes of a mesh.
typedef struct {
    /// The number of coordinates of a vertex.
    size_t dimension;
    /// The number of vertices.
    size_t vertex_count;
    /// The number of pairs (u, v), each with a normal. A polyline has one t for each vertex, and no normals.
    size_t parameter_count;
    /// The number of triangles. A polyline has none, and its vertices are in order along the curve.
    size_t triangle_count;
    /// A proved bound on the distance from the geometry at equal parameters, at most the tolerance. For a part
    /// of a model, it is the largest bound of its faces.
    double bound;
} bezkit_mesh_info;

/// What a field is.
typedef struct {
    /// The kind of domain.
    bezkit_shape shape;
    /// 1 if some piece has a denominator.
    int32_t is_rational;
    /// The number of coordinates of a value.
    size_t dimension;
    /// The number of pieces.
    size_t piece_count;
    /// The highest degree in u and v of any numerator or denominator.
    size_t degree[2];
} bezkit_field_info;

/// An operation on two fields: one of BEZKIT_OPERATION_*.
typedef int32_t bezkit_operation;

/// The geometry to make of a field: one of BEZKIT_OUTPUT_*.
typedef int32_t bezkit_field_output;

/// Proved bounds on a scalar function, rounding included.
typedef struct {
    /// No value is lower.
    double low;
    /// No value is higher.
    double high;
    /// The parameters of the lowest value found. A curve has only the first.
    double low_at[2];
    /// The parameters of the highest value found.
    double high_at[2];
} bezkit_range_info;

/// The proved sign of a scalar function: one of BEZKIT_SIGN_*.
typedef int32_t bezkit_sign;

/// A function of a surface X(u, v): one of BEZKIT_FIELD_*.
typedef int32_t bezkit_surface_field;

/// How closely an analysis looks. Call bezkit_analysis_options_init() first.
typedef struct {
    /// Set by bezkit_analysis_options_init().
    size_t size;
    /// A Gaussian curvature below this in magnitude counts as zero, and so does a principal curvature below its square
    /// root. The default of 0 stands for 1e-6 over the squared diagonal of the box around the control points.
    double tolerance;
    /// How near the ranges are to the true ones, as a fraction of their largest magnitude. The default is 0.01.
    double accuracy;
} bezkit_analysis_options;

/// The kind of all regular points of a surface: one of BEZKIT_CLASS_*.
typedef int32_t bezkit_class;

/// Whether a surface is locally convex, so that it bends to one side only, creases included: one of BEZKIT_CONVEX_*.
typedef int32_t bezkit_convexity;

/// Proved bounds on a curvature.
typedef struct {
    /// The lower and upper bound over the whole surface. One is infinite if there is none near a singular place.
    double bounds[2];
    /// The bounds outside the singular regions.
    bezkit_range_info regular;
    /// 1 if `regular` has the accuracy that was asked for. It is a true bound in any case.
    int32_t is_accurate;
    /// Always 0.
    int32_t reserved;
} bezkit_curvature_info;

/// What an analysis has proved. Curvature is positive where the surface bends towards Xu x Xv.
typedef struct {
    /// The kind of the points outside the singular regions.
    bezkit_class point_class;
    /// Whether the surface is convex.
    bezkit_convexity convexity;
    /// If it is not convex, the (u, v) of a saddle or of a point that bends against the rest. Otherwise zeros.
    double witness[2];
    /// The curvature tolerance that was used.
    double tolerance;
    /// No radius of curvature outside the singular regions is smaller. Creases do not count.
    double smallest_radius;
    /// The Gaussian curvature.
    bezkit_curvature_info gaussian;
    /// The mean curvature.
    bezkit_curvature_info mean;
    /// From the least of the lower principal curvature to the greatest of the higher.
    bezkit_curvature_info principal;
} bezkit_analysis_info;

/// A smallest radius or an extreme angle: proved bounds on it, and where it was found.
typedef struct {
    /// The true figure is at least this.
    double low;
    /// The true figure is at most this. It is infinite for a radius if nothing is proved to bend.
    double high;
    /// The (u, v) of a place whose figure lies between the two bounds.
    double parameters[2];
    /// The point there.
    double point[3];
    /// 0 if there is no such figure. All else is then 0 too.
    int32_t is_present;
    /// 1 if the place is next to a singular one, such as the apex of a cone. The figure may go on changing towards that.
    int32_t is_beside_singular;
} bezkit_extremum_info;

/// A list of boxes in (u, v) that an analysis has found: one of BEZKIT_REGIONS_*.
typedef int32_t bezkit_regions;

/// How many roots an interval is proved to hold: one of BEZKIT_ROOT_*.
typedef int32_t bezkit_root_kind;

/// An interval of parameters in which a field is zero, or may be.
typedef struct {
    /// The first and the last parameter. They are equal if the root is known exactly.
    double interval[2];
    /// What is proved about the interval.
    bezkit_root_kind kind;
    /// Always 0.
    int32_t reserved;
} bezkit_root_info;

/// What is proved about a curve outside its singular intervals. Corners at knots do not count as curvature.
typedef struct {
    /// The unit normal of the curve's plane, whose largest coordinate is positive. NaN if the curve is not planar.
    double normal[3];
    /// The curvature. For a planar curve it is signed, and positive where that turns anticlockwise around the normal.
    bezkit_range_info curvature;
    /// A lower and an upper bound on the smallest radius of curvature. The upper one is infinite if the curve may be
    /// straight, and the lower one too if it is exactly straight.
    double smallest_radius[2];
    /// A parameter at which the radius is at most the upper bound.
    double smallest_radius_at;
} bezkit_curve_analysis_info;

/// A list of intervals that the analysis of a curve has found: one of BEZKIT_INTERVALS_*.
typedef int32_t bezkit_intervals;

/// A file format: one of BEZKIT_FORMAT_*.
typedef int32_t bezkit_format;

/// A file as a whole.
typedef struct {
    /// The number of items. In STEP, IGES and DXF these are the splines.
    size_t count;
    /// The resolution that the file states, or the smallest of several, in millimetres. It is 0 if there is none.
    double resolution;
    /// The format that was read.
    bezkit_format format;
    /// 1 if some item is not valid or, in a conversion, could not be converted.
    int32_t has_failures;
} bezkit_file_info;

/// One item of a file.
typedef struct {
    /// The instance number in STEP, the number of the directory entry in IGES, or the handle in DXF. Otherwise 0.
    uint64_t number;
    /// For an item in model space, the millimetres per unit of the file, which is 1 for text. For a curve in parameter
    /// space, a bound on the millimetres that correspond to a distance of 1 in (u, v), or 0 if none is known. The bound
    /// holds near the curve: within a sixteenth of the largest coordinate that the file gives it.
    double scale;
    /// 1 for a curve in the parameters of a surface, 0 for an item in model space.
    int32_t in_parameter_space;
    /// 1 unless bezkit_file_geometry() fails for this item.
    int32_t is_valid;
} bezkit_item_info;

/// What a conversion does for a model as a whole; docs/solids.md explains it. Call bezkit_convert_options_init() first.
/// Each field is 0 at first, which gives what bezkit_cad_convert() does. Lengths are in millimetres.
typedef struct {
    /// Set by bezkit_convert_options_init().
    size_t size;
    /// The limit in degrees on the kink of smooth edges. A spline that cannot keep it fails. The default is a limit of
    /// 0.1 for which no spline fails: an edge that misses it gets a note.
    double max_kink;
    /// The limit on the distance of edges from their faces and vertices. A spline that cannot keep it fails. By default
    /// there is none besides the tolerance.
    double max_gap;
    /// The resolution for the new file to state. By default it stays.
    double resolution;
    /// As in bezkit_model_options.
    double sewing;
    /// 1 for no limit on kinks. `max_kink` must then be 0.
    int32_t no_max_kink;
    /// 1 to limit the gaps of each part to the resolution that the source states for it. `max_gap` must then be 0.
    int32_t max_gap_is_resolution;
    /// 1 to keep the curvature continuous across the edges where it is. A spline that cannot keep it fails.
    int32_t keep_curvature;
    /// 1 to fit and prove a spline only where faces and edges use it: see bezkit_conversion_trimmed(). It needs a
    /// tolerance.
    int32_t trim;
    /// Only for bezkit_cad_compare(): 1 if the second file's splines may have other parameters, as after a `geometric`
    /// conversion. Their points are then paired as by bezkit_geometry_matching().
    int32_t matches_parameters;
    /// Must be 0.
    int32_t reserved;
} bezkit_convert_options;

/// What became of one spline of a file.
typedef struct {
    /// The instance number in STEP, the number of the directory entry in IGES, or the handle in DXF.
    uint64_t number;
    /// A proved bound on how far the change moves the model, in millimetres. It is 0 without a change.
    double bound;
    /// The degrees before. A curve has 0 in v.
    size_t degree_in[2];
    /// The degrees after.
    size_t degree_out[2];
    /// The number of control points before.
    size_t points_in;
    /// The number of control points after.
    size_t points_out;
    /// BEZKIT_OK, or the error for which the spline was left as it was: see bezkit_conversion_message().
    bezkit_status status;
    /// 1 if the spline was replaced.
    int32_t changed;
    /// 1 for a curve, 2 for a surface, 0 for a type of spline that is not supported.
    int32_t directions;
    /// 1 for a curve in the parameters of a surface. Its bound is a distance on that surface.
    int32_t in_parameter_space;
} bezkit_record_info;

/// How a model is read. Call bezkit_model_options_init() first.
typedef struct {
    /// Set by bezkit_model_options_init().
    size_t size;
    /// Loose faces are neighbours where their edges are within this many millimetres. The default of 0 leaves the
    /// choice to the library, which then keeps the open shells of a STEP file apart.
    double sewing;
} bezkit_model_options;

/// A model as a whole.
typedef struct {
    /// The number of parts and assemblies that the file defines.
    size_t part_count;
    /// The number of their placed copies.
    size_t instance_count;
    /// The number of things that are left out, such as parts in other files. Faces have a status of their own.
    size_t omission_count;
    /// The number of instances that have faces.
    size_t placed_parts;
    /// The number of solids in all instances.
    size_t placed_solids;
    /// The number of faces in all instances.
    size_t placed_faces;
} bezkit_model_info;

/// A part or an assembly as the file defines it, once, however often it is placed.
typedef struct {
    /// The number of its solids.
    size_t solid_count;
    /// The number of its faces.
    size_t face_count;
    /// The number of its edges.
    size_t edge_count;
    /// Red, green and blue in sRGB, from 0 to 1. They are NaN if it has no colour.
    double colour[3];
} bezkit_part_info;

/// One face of a part.
typedef struct {
    /// As in bezkit_part_info.
    double colour[3];
    /// BEZKIT_OK, or the error for which it cannot be understood: see BEZKIT_MODEL_TEXT_FACE_MESSAGE.
    bezkit_status status;
    /// Always 0.
    int32_t reserved;
} bezkit_face_info;

/// One placed copy of a part or an assembly.
typedef struct {
    /// The index of the part.
    size_t part;
    /// The index of the instance that holds it, which is lower than its own, or -1 if there is none.
    ptrdiff_t parent;
    /// The rows of the matrix that takes (x, y, z, 1) from the part into the model.
    double placement[3][4];
} bezkit_instance_info;

/// A text that a model holds: one of BEZKIT_MODEL_TEXT_*.
typedef int32_t bezkit_model_text_kind;

/// The limits of a receiver. Call bezkit_check_options_init() first. Each is 0 at first, which stands for the default
/// of `bezkit check`.
typedef struct {
    /// Set by bezkit_check_options_init().
    size_t size;
    /// The highest degree of a spline. By default any will do.
    size_t degree;
    /// The largest gap between an edge and its faces, in millimetres. The default is the file's resolution.
    double max_gap;
    /// The largest angle in degrees at which faces count as tangent. The default is 0.1.
    double max_kink;
    /// The length of the shortest edge or segment of a spline, in millimetres.
    double min_segment;
    /// 1 if splines must not be rational.
    int32_t polynomial;
    /// Must be 0.
    int32_t reserved;
} bezkit_check_options;

/// A check as a whole.
typedef struct {
    /// The number of edges. Those of a part count once, however often it is placed.
    size_t edge_count;
    /// The number of findings.
    size_t finding_count;
} bezkit_check_info;

/// What was measured along one edge, by sampling. Places are in the coordinates of its part. What does not apply, such
/// as the kink of an edge with one face, is NaN.
typedef struct {
    /// The index of its part.
    size_t part;
    /// Its length, in millimetres.
    double length;
    /// Its largest distance from its faces, in millimetres.
    double gap;
    /// The largest angle between the normals of its faces, in degrees. 0 is smooth.
    double kink;
    /// The largest jump in curvature across it, per millimetre.
    double curvature_jump;
    /// The place of the gap.
    double at[3];
    /// The place of the kink.
    double kink_at[3];
    /// The place of the jump.
    double curvature_at[3];
} bezkit_edge_info;

/// A fault that a receiver may reject. What does not apply is NaN.
typedef struct {
    /// The index of its part, or -1 if it has none.
    ptrdiff_t part;
    /// What was measured.
    double value;
    /// The limit that it breaks.
    double limit;
    /// Its place, in the coordinates of its part.
    double at[3];
} bezkit_finding_info;

/// A text that a check holds: one of BEZKIT_CHECK_TEXT_*.
typedef int32_t bezkit_check_text_kind;

/// The mesh of a model as a whole.
typedef struct {
    /// The number of faces that have failed. Those of a part count once, however often it is placed.
    size_t failure_count;
    /// The largest bound of the other faces.
    double bound;
} bezkit_model_mesh_info;

/// The share of one face in the mesh of its part. The numbers are 0 if it has failed.
typedef struct {
    /// The index of its first triangle.
    size_t first_triangle;
    /// The number of its triangles, which follow each other.
    size_t triangle_count;
    /// A proved bound on their distance from the face's surface. It includes `gap`, and is above the tolerance only if
    /// that is more than an eighth of the tolerance.
    double bound;
    /// The largest distance from the surface of a vertex that lies on one of the face's edges.
    double gap;
    /// BEZKIT_OK, or the error for which it has no triangles: see bezkit_model_mesh_message().
    bezkit_status status;
    /// Always 0.
    int32_t reserved;
} bezkit_face_mesh_info;

/// A file format for meshes: one of BEZKIT_MESH_FORMAT_*.
typedef int32_t bezkit_mesh_format;

/// What the analysis of a model looks for. Call bezkit_model_analysis_options_init() first.
typedef struct {
    /// Set by bezkit_model_analysis_options_init().
    size_t size;
    /// How far apart the bounds on a radius may be, as a fraction of it. The default is 0.01.
    double accuracy;
    /// The direction of pull in the model's coordinates. With the default of three zeros, no draft is found.
    double direction[3];
    /// The least draft angle that a face should have, in degrees. The default is 1.
    double min_draft;
} bezkit_model_analysis_options;

/// The totals of one part, over the faces that have not failed.
typedef struct {
    /// The smallest convex radius.
    bezkit_extremum_info convex;
    /// The smallest concave radius.
    bezkit_extremum_info concave;
    /// The index of the face that holds the place of the convex radius, or 0 if there is none.
    size_t convex_face;
    /// The same for the concave radius.
    size_t concave_face;
} bezkit_part_analysis_info;

/// What is proved about one face within its trimming, and outside its singular places. Radii are in millimetres as the
/// part is placed, and points are in the part's own coordinates.
typedef struct {
    /// The smallest radius with which it bulges outwards. If that is absent, it has none below 1000 times its size.
    bezkit_extremum_info convex;
    /// The same for a hollow.
    bezkit_extremum_info concave;
    /// Its lowest draft angle in all placements, in degrees. It is negative where the face looks against the direction.
    bezkit_extremum_info lowest_draft;
    /// Its highest draft angle.
    bezkit_extremum_info highest_draft;
    /// 1 if it falls short of the least draft, or has angles of both signs.
    int32_t is_below_draft;
    /// 0 if it has no area, and so no figures.
    int32_t has_area;
    /// 1 if the bounds are as close as was asked for. They are true in any case.
    int32_t is_accurate;
    /// BEZKIT_OK, or the error for which it has no figures: see bezkit_model_analysis_message().
    bezkit_status status;
} bezkit_face_analysis_info;

/// A comparison as a whole.
typedef struct {
    /// The number of splines in the first file.
    size_t spline_count;
    /// The number of edges: those of the first file, and then those that only the second has.
    size_t edge_count;
    /// As in bezkit_model_info, for the first file.
    size_t placed_parts;
    /// Likewise.
    size_t placed_solids;
    /// Likewise.
    size_t placed_faces;
    /// The number of faces whose surface holds no spline. A conversion leaves them exact.
    size_t analytic_faces;
    /// The number of edges whose curve holds no spline, and is exact likewise.
    size_t analytic_curves;
    /// The number of faces that cannot be understood, in the file that has more. No edge is measured against them.
    size_t faulty_faces;
    /// The millimetres in the first file's unit of length. A STEP file may give some shapes another.
    double unit;
} bezkit_comparison_info;

/// One spline before and after.
typedef struct {
    /// The number of faces that it shapes or bounds in its part. With 0, as in a wireframe, it has no part.
    size_t face_count;
    /// The place at which it has moved most, within the ranges that are used. It is NaN if the spline has not changed,
    /// or if its domain has and `matches_parameters` is 0.
    double at[3];
} bezkit_spline_change_info;

/// One edge before and after. Each pair of figures has the first file's and then the second's. A figure is NaN if that
/// file lacks the edge, or if it does not apply, such as the kink of an edge with one face.
typedef struct {
    /// The number of its faces. A seam has the same face twice.
    size_t face_count;
    /// Its largest distance from one of its faces.
    double gap[2];
    /// The larger distance of its two ends from their vertices.
    double vertex_gap[2];
    /// The largest angle between the normals of its two faces, in degrees.
    double kink[2];
    /// The largest jump in curvature across it, per millimetre.
    double curvature_jump[2];
    /// The place of the gap in the second file.
    double gap_at[3];
    /// The place of the kink in the second file.
    double kink_at[3];
    /// 1 if its faces met at less than 0.5 degrees.
    int32_t was_smooth;
    /// 1 if it misses the limit on kinks.
    int32_t has_new_kink;
    /// 1 if it or one of its vertices misses the limit on gaps.
    int32_t has_new_gap;
    /// 1 if the curvature was continuous across it and no longer is, with or without `keep_curvature`.
    int32_t has_lost_curvature;
} bezkit_edge_change_info;

/// A text that a comparison holds: one of BEZKIT_COMPARISON_TEXT_*.
typedef int32_t bezkit_comparison_text_kind;

/// The call succeeded.
#define BEZKIT_OK 0

/// An argument breaks a documented rule.
#define BEZKIT_INVALID_INPUT 1

/// The arguments are valid, but the operation is not defined for this combination of them.
#define BEZKIT_UNSUPPORTED 2

/// The tolerance, or another requirement on the result, cannot be met.
#define BEZKIT_UNATTAINABLE 3

/// The request would pass a limit on degree, points or memory, or the system refused the memory.
#define BEZKIT_LIMIT_EXCEEDED 4

/// A file's contents cannot be read. The message names the line.
#define BEZKIT_MALFORMED 5

/// The progress callback asked to stop.
#define BEZKIT_CANCELLED 6

/// A buffer is too short. The size that it needs was written.
#define BEZKIT_BUFFER_TOO_SMALL 7

/// The context is in another call, on another thread or around this callback. Its message is left alone.
#define BEZKIT_BUSY 8

/// A defect in bezkit was caught. The context and all handles remain usable.
#define BEZKIT_INTERNAL_ERROR 9

/// One parameter t, in [0, 1] for a Bezier curve.
#define BEZKIT_SHAPE_CURVE 1

/// Parameters (u, v) in a rectangle, the unit square for a Bezier patch. Control points have v running fastest.
#define BEZKIT_SHAPE_SURFACE 2

/// Barycentric parameters (u, v, 1 - u - v). Control points (i, j, k) are listed by falling i, then falling j.
#define BEZKIT_SHAPE_TRIANGLE 3

/// The value: `dimension` numbers.
#define BEZKIT_QUANTITY_POINT 0

/// The unit normal, `dimension` numbers: along Su x Sv for a surface in space, to the left for a curve of dimension 2,
/// and towards the centre of curvature for other curves. At a pole it is the limit, and without a limit it is NaN.
#define BEZKIT_QUANTITY_NORMAL -1

/// For a curve one number, which in dimension 2 is negative in a right turn. For a surface in space four: the
/// Gaussian, the mean, the lower and the higher principal curvature, positive where it bends towards the normal. NaN
/// where the first derivatives span no tangent or tangent plane.
#define BEZKIT_QUANTITY_CURVATURE -2

/// The method chooses. The default method keeps G1 where the degree is high enough for that.
#define BEZKIT_END_DEFAULT -3

/// The end point and the direction of the tangent are kept.
#define BEZKIT_END_G1 -2

/// Nothing is kept, so the end point may move.
#define BEZKIT_END_FREE -1

/// The end point is kept.
#define BEZKIT_END_C0 0

/// The end point and the first derivative are kept.
#define BEZKIT_END_C1 1

/// The end point and the first two derivatives are kept.
#define BEZKIT_END_C2 2

/// The best fit by least squares. This is the default.
#define BEZKIT_METHOD_OPTIMAL 0

/// The least change of the control points that lowers the degree by one, repeated.
#define BEZKIT_METHOD_PERTURBATION 1

/// The generalised inverse of degree elevation.
#define BEZKIT_METHOD_PSEUDO_INVERSE 2

/// A truncated Chebyshev series.
#define BEZKIT_METHOD_CHEBYSHEV 3

/// Interpolation of derivatives at the ends.
#define BEZKIT_METHOD_HERMITE 4

/// Solves the equations of degree elevation backwards, from each end up to the middle.
#define BEZKIT_METHOD_FORREST 5

/// Solves those equations backwards from each end, and blends the two results.
#define BEZKIT_METHOD_FARIN 6

/// Makes the largest error as small as it can be, to within 1%.
#define BEZKIT_METHOD_MINIMAX 7

/// Each piece of a curve is as long as the tolerance allows; surfaces are halved. The default.
#define BEZKIT_SPLITTING_LONGEST 0

/// A piece that misses the tolerance is halved.
#define BEZKIT_SPLITTING_HALVING 1

/// Least squares on knots that are spread by the error. The default.
#define BEZKIT_EFFORT_FAST 0

/// The knots move freely, and the largest error is minimised. Only a watertight surface can get more points than with
/// BEZKIT_EFFORT_FAST.
#define BEZKIT_EFFORT_HIGH 1

/// The coefficients of 1, t, t^2 and so on.
#define BEZKIT_FORM_MONOMIAL 0

/// For cubics: the values at 0 and 1, then the derivatives at 0 and 1.
#define BEZKIT_FORM_HERMITE 1

/// Bezier control points.
#define BEZKIT_FORM_BEZIER 2

/// The control points of one span of a B-spline whose knots are the integers.
#define BEZKIT_FORM_UNIFORM_BSPLINE 3

/// origin + x cos t + y sin t. A circle, if x and y are perpendicular and equally long.
#define BEZKIT_CONIC_ELLIPSE 0

/// origin + x t^2 + 2 y t.
#define BEZKIT_CONIC_PARABOLA 1

/// origin + x cosh t + y sinh t.
#define BEZKIT_CONIC_HYPERBOLA 2

/// The step is their distance. In a grid it is the mean over the rows or columns.
#define BEZKIT_SPACING_CHORD 0

/// The step is the square root of that distance.
#define BEZKIT_SPACING_CENTRIPETAL 1

/// The step is 1, so points may repeat.
#define BEZKIT_SPACING_UNIFORM 2

/// The start of a curve, or the edge where u is least.
#define BEZKIT_EDGE_U_START 0

/// The end of a curve, or the edge where u is greatest.
#define BEZKIT_EDGE_U_END 1

/// The edge where v is least.
#define BEZKIT_EDGE_V_START 2

/// The edge where v is greatest.
#define BEZKIT_EDGE_V_END 3

/// There is a gap.
#define BEZKIT_CONTINUITY_NONE 0

/// The points agree.
#define BEZKIT_CONTINUITY_C0 1

/// The points agree, and so do the tangents or tangent planes, without turning back.
#define BEZKIT_CONTINUITY_G1 2

/// The points agree, and so do the first derivatives across the joint.
#define BEZKIT_CONTINUITY_C1 3

/// The joint is G1, and the curvatures agree.
#define BEZKIT_CONTINUITY_G2 4

/// The joint is C1, and the second derivatives across it agree.
#define BEZKIT_CONTINUITY_C2 5

/// a + b. Both must have the same dimension.
#define BEZKIT_OPERATION_SUM 1

/// a - b. Both must have the same dimension.
#define BEZKIT_OPERATION_DIFFERENCE 2

/// The product by component, or that of a scalar and a vector in either order.
#define BEZKIT_OPERATION_PRODUCT 3

/// a / b, where b is a scalar that vanishes nowhere in the domain.
#define BEZKIT_OPERATION_QUOTIENT 4

/// The dot product.
#define BEZKIT_OPERATION_DOT 5

/// The cross product: a vector in three dimensions, and a scalar in two.
#define BEZKIT_OPERATION_CROSS 6

/// One Bezier function. Its degree is raised if that is needed to make its weights positive.
#define BEZKIT_OUTPUT_BEZIER 1

/// A spline of the field's degree, with the knots that make its weights positive. Not for a triangle.
#define BEZKIT_OUTPUT_SPLINE 2

/// The numerator alone. It is a spline, unless the field is one piece over the unit domain.
#define BEZKIT_OUTPUT_NUMERATOR 3

/// The denominator alone, in the same way.
#define BEZKIT_OUTPUT_DENOMINATOR 4

/// The values come too near the tolerance to tell.
#define BEZKIT_SIGN_UNDECIDED 0

/// Every value is within the tolerance of zero.
#define BEZKIT_SIGN_ZERO 1

/// Every value is above zero.
#define BEZKIT_SIGN_POSITIVE 2

/// Every value is below zero.
#define BEZKIT_SIGN_NEGATIVE 3

/// No value is below minus the tolerance, but not all are proved to be above zero.
#define BEZKIT_SIGN_NON_NEGATIVE 4

/// No value is above the tolerance, but not all are proved to be below zero.
#define BEZKIT_SIGN_NON_POSITIVE 5

/// Some values are above the tolerance, and some are below minus the tolerance.
#define BEZKIT_SIGN_MIXED 6

/// Y = Xu x Xv, not normalised.
#define BEZKIT_FIELD_NORMAL 1

/// Xu . Xu.
#define BEZKIT_FIELD_E 2

/// Xu . Xv.
#define BEZKIT_FIELD_F 3

/// Xv . Xv.
#define BEZKIT_FIELD_G 4

/// Xuu . Y.
#define BEZKIT_FIELD_L 5

/// Xuv . Y.
#define BEZKIT_FIELD_M 6

/// Xvv . Y.
#define BEZKIT_FIELD_N 7

/// The Gaussian curvature k1 k2.
#define BEZKIT_FIELD_GAUSSIAN 8

/// (k1 - k2)^2, which is zero at umbilics.
#define BEZKIT_FIELD_UMBILIC 9

/// k1^2 + k2^2, which is zero at flat points.
#define BEZKIT_FIELD_FLAT 10

/// Rounding hides the answer, or there is no regular point.
#define BEZKIT_CLASS_UNDECIDED 0

/// The Gaussian curvature is positive.
#define BEZKIT_CLASS_ELLIPTIC 1

/// The Gaussian curvature is negative.
#define BEZKIT_CLASS_HYPERBOLIC 2

/// The Gaussian curvature is within the tolerance of zero, but the surface is not flat.
#define BEZKIT_CLASS_PARABOLIC 3

/// Both principal curvatures are within the square root of the tolerance of zero.
#define BEZKIT_CLASS_FLAT 4

/// There are points of more than one kind.
#define BEZKIT_CLASS_MIXED 5

/// Neither answer could be proved. BEZKIT_REGIONS_DOUBT tells where.
#define BEZKIT_CONVEX_UNDECIDED 0

/// The surface is proved convex within the tolerance, except in the thin singular strips beside poles.
#define BEZKIT_CONVEX_YES 1

/// The surface is not convex, and `witness` in bezkit_analysis_info is a point that shows it.
#define BEZKIT_CONVEX_NO 2

/// The boxes hold all regular points where (k1 - k2)^2 is below a quarter of the tolerance.
#define BEZKIT_REGIONS_UMBILIC 1

/// The boxes hold all regular points where k1^2 + k2^2 is below a quarter of the tolerance.
#define BEZKIT_REGIONS_FLAT 2

/// The boxes hold the poles, and all other points where the normal vanishes or cannot be told from zero.
#define BEZKIT_REGIONS_SINGULAR 3

/// The boxes hold the places where convexity is undecided.
#define BEZKIT_REGIONS_DOUBT 4

/// The field cannot be told from zero here, but it may have no root. A double root is usually of this kind.
#define BEZKIT_ROOT_POSSIBLE 0

/// There is a root, and there may be more.
#define BEZKIT_ROOT_AT_LEAST_ONE 1

/// There is one root, and no other.
#define BEZKIT_ROOT_EXACTLY_ONE 2

/// The field is zero throughout, except perhaps at the last parameter, if it jumps there.
#define BEZKIT_ROOT_EVERYWHERE 3

/// The intervals across which the curvature of a planar curve changes its sign.
#define BEZKIT_INTERVALS_INFLECTIONS 1

/// The intervals hold the cusps, and all other points where the tangent vanishes, or nearly.
#define BEZKIT_INTERVALS_SINGULAR 2

/// bezkit's text format.
#define BEZKIT_FORMAT_TEXT 0

/// ISO 10303-21, with the geometry of AP203, AP214 and AP242.
#define BEZKIT_FORMAT_STEP 1

/// IGES up to version 5.3, in its fixed ASCII form.
#define BEZKIT_FORMAT_IGES 2

/// A DXF drawing. It is read as text or binary, and a new one is written as text.
#define BEZKIT_FORMAT_DXF 3

/// Planar curves as SVG paths at true size. It is only written.
#define BEZKIT_FORMAT_SVG 4

/// The name of a part.
#define BEZKIT_MODEL_TEXT_PART_NAME 0

/// The name of an instance.
#define BEZKIT_MODEL_TEXT_INSTANCE_NAME 1

/// The name of the part, or the number of the entity, that is left out.
#define BEZKIT_MODEL_TEXT_OMISSION_NAME 2

/// Why it is left out.
#define BEZKIT_MODEL_TEXT_OMISSION_MESSAGE 3

/// The number of a face, as in "#307" or "D391".
#define BEZKIT_MODEL_TEXT_FACE_NAME 4

/// The text that the file attaches to a face.
#define BEZKIT_MODEL_TEXT_FACE_LABEL 5

/// The kind of a face's surface, such as "plane", "cylinder" or "spline". Later releases may know more.
#define BEZKIT_MODEL_TEXT_FACE_KIND 6

/// Why a face cannot be understood. It is empty if the face is sound.
#define BEZKIT_MODEL_TEXT_FACE_MESSAGE 7

/// The number of an edge, as in "#307" or "D391".
#define BEZKIT_CHECK_TEXT_EDGE_NAME 0

/// The name of what a finding concerns.
#define BEZKIT_CHECK_TEXT_FINDING_NAME 1

/// The kind of a finding, as in the command's report. Later releases may know more.
#define BEZKIT_CHECK_TEXT_FINDING_KIND 2

/// A finding in words.
#define BEZKIT_CHECK_TEXT_FINDING_MESSAGE 3

/// Wavefront OBJ, with an object for each instance and a group for each face.
#define BEZKIT_MESH_FORMAT_OBJ 0

/// Binary STL.
#define BEZKIT_MESH_FORMAT_STL 1

/// Binary glTF 2.0, with names, colours and instances.
#define BEZKIT_MESH_FORMAT_GLB 2

/// The number of a spline, as in "#307" or "D391".
#define BEZKIT_COMPARISON_TEXT_SPLINE_NAME 0

/// The name of the part that uses a spline, or of the first of several. It is empty if there is none.
#define BEZKIT_COMPARISON_TEXT_SPLINE_PART 1

/// The number of a face of a spline.
#define BEZKIT_COMPARISON_TEXT_SPLINE_FACE 2

/// The number of an edge, or that of its curve if it has none.
#define BEZKIT_COMPARISON_TEXT_EDGE_NAME 3

/// The name of the part of an edge.
#define BEZKIT_COMPARISON_TEXT_EDGE_PART 4

/// The number of a face of an edge.
#define BEZKIT_COMPARISON_TEXT_EDGE_FACE 5

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/// The release of the loaded library, such as "0.1.0". The string is static. Never fails.
BEZKIT_API const char *bezkit_version(void);

/// The BEZKIT_ABI_VERSION of the loaded library. Never fails.
BEZKIT_API uint32_t bezkit_abi_version(void);

/// Checks that the loaded library fits the header that you compiled with: pass BEZKIT_ABI_VERSION.
///
/// Errors: BEZKIT_UNSUPPORTED, with both versions in the message.
BEZKIT_API bezkit_status bezkit_abi_check(bezkit_context *context, uint32_t abi_version);

/// A few words for a status, for calls made without a context. The string is static. Never fails.
BEZKIT_API const char *bezkit_status_name(bezkit_status status);

/// Makes a context with one thread, a memory limit of 1 GiB and no callback. Free it with bezkit_context_free().
///
/// Errors: only the common ones.
BEZKIT_API bezkit_status bezkit_context_new(bezkit_context **result);

/// Frees a context that is in no call. Handles that were made with it stay valid. Never fails.
BEZKIT_API void bezkit_context_free(bezkit_context *context);

/// Why the last call with this context failed, in UTF-8, or "" if it succeeded. The context owns the string, which
/// lasts until its next call. Never fails, and never returns NULL.
BEZKIT_API const char *bezkit_context_message(const bezkit_context *context);

/// Sets how many threads a call may use, the caller's included; 0 is one per core. They end before the call returns.
///
/// Errors: BEZKIT_INVALID_INPUT for a NULL context.
BEZKIT_API bezkit_status bezkit_context_set_threads(bezkit_context *context, size_t threads);

/// Sets the largest array that a call may allocate, in bytes. A request that needs more is refused beforehand.
///
/// Errors: BEZKIT_INVALID_INPUT for a NULL context.
BEZKIT_API bezkit_status bezkit_context_set_memory_limit(bezkit_context *context, size_t bytes);

/// Has long calls report to `callback`, which may cancel them; NULL removes it. `user_data` stays yours.
///
/// Errors: BEZKIT_INVALID_INPUT for a NULL context.
BEZKIT_API
bezkit_status bezkit_context_set_progress(bezkit_context *context,
                                          bezkit_progress callback,
                                          void *user_data);

/// Makes a Bezier curve, patch or triangle. Curves and triangles ignore `degree_v`. `points` has
/// `point_count * dimension` numbers. `weights` has `point_count`, or is NULL for a polynomial. Free `result` with
/// bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a count that does not fit the degrees, a number that is not finite, or a weight
/// that is not positive; BEZKIT_LIMIT_EXCEEDED for a degree above 500.
BEZKIT_API
bezkit_status bezkit_geometry_new_bezier(bezkit_context *context,
                                         bezkit_shape shape,
                                         size_t degree_u,
                                         size_t degree_v,
                                         size_t dimension,
                                         const double *points,
                                         const double *weights,
                                         size_t point_count,
                                         bezkit_geometry **result);

/// Makes a NURBS curve. `knots` are written out with their repeats, `point_count + degree + 1` of them, and may be
/// unclamped. `points` has `point_count * dimension` numbers. `weights` has `point_count`, or is NULL for a
/// polynomial. Free `result` with bezkit_geometry_free().
///
/// Errors: those of bezkit_geometry_new_bezier(); BEZKIT_INVALID_INPUT for falling knots or an empty domain.
BEZKIT_API
bezkit_status bezkit_geometry_new_curve(bezkit_context *context,
                                        size_t degree,
                                        const double *knots,
                                        size_t knot_count,
                                        size_t dimension,
                                        const double *points,
                                        const double *weights,
                                        size_t point_count,
                                        bezkit_geometry **result);

/// Makes a NURBS surface, as bezkit_geometry_new_curve() makes a curve. `point_count` is the number of all control
/// points, which have v running fastest. Free `result` with bezkit_geometry_free().
///
/// Errors: those of bezkit_geometry_new_curve().
BEZKIT_API
bezkit_status bezkit_geometry_new_surface(bezkit_context *context,
                                          size_t degree_u,
                                          const double *knots_u,
                                          size_t knot_count_u,
                                          size_t degree_v,
                                          const double *knots_v,
                                          size_t knot_count_v,
                                          size_t dimension,
                                          const double *points,
                                          const double *weights,
                                          size_t point_count,
                                          bezkit_geometry **result);

/// Copies a geometry, for instance to keep a borrowed one. Free `result` with bezkit_geometry_free().
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_geometry_copy(bezkit_context *context,
                                   const bezkit_geometry *geometry,
                                   bezkit_geometry **result);

/// Frees a geometry that you own. Never fails.
BEZKIT_API void bezkit_geometry_free(bezkit_geometry *geometry);

/// Fills `info` with the shape, the degrees, the counts and the domain.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_geometry_describe(bezkit_context *context,
                                       const bezkit_geometry *geometry,
                                       bezkit_geometry_info *info);

/// Copies the control points into your buffer: `point_count * dimension` numbers.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_geometry_points(bezkit_context *context,
                                     const bezkit_geometry *geometry,
                                     double *points,
                                     size_t capacity,
                                     size_t *size);

/// Copies the weights into your buffer: `point_count` numbers, or none for a polynomial.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_geometry_weights(bezkit_context *context,
                                      const bezkit_geometry *geometry,
                                      double *weights,
                                      size_t capacity,
                                      size_t *size);

/// Copies the knots of `axis` (0 for t or u, 1 for v) into your buffer, with their repeats:
/// `count[axis] + degree[axis] + 1` numbers. A Bezier curve or patch has those of one span over [0, 1].
///
/// Errors: BEZKIT_INVALID_INPUT for an axis that does not exist; BEZKIT_UNSUPPORTED for a triangle;
/// BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_geometry_knots(bezkit_context *context,
                                    const bezkit_geometry *geometry,
                                    size_t axis,
                                    double *knots,
                                    size_t capacity,
                                    size_t *size);

/// Writes the values at `count` places to your buffer: `count * dimension` numbers. `parameters` has one t for each
/// place on a curve, and a pair (u, v) otherwise.
///
/// Errors: BEZKIT_INVALID_INPUT for a place outside the domain; BEZKIT_BUFFER_TOO_SMALL; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_geometry_evaluate(bezkit_context *context,
                                       const bezkit_geometry *geometry,
                                       const double *parameters,
                                       size_t count,
                                       double *values,
                                       size_t capacity,
                                       size_t *size);

/// As bezkit_geometry_evaluate(), for any quantity. Your buffer needs `count` times the numbers of one result.
///
/// Errors: those of bezkit_geometry_evaluate(); BEZKIT_UNSUPPORTED for normals or curvature of a curve of dimension 1,
/// or of a surface whose dimension is not 3.
BEZKIT_API
bezkit_status bezkit_geometry_sample(bezkit_context *context,
                                     const bezkit_geometry *geometry,
                                     bezkit_quantity quantity,
                                     const double *parameters,
                                     size_t count,
                                     double *values,
                                     size_t capacity,
                                     size_t *size);

/// As bezkit_geometry_sample(), but faster, at each `u` of a surface with each `v`. Your buffer takes
/// `count_u * count_v` results, with v running fastest.
///
/// Errors: those of bezkit_geometry_sample(); BEZKIT_INVALID_INPUT for a curve or triangle.
BEZKIT_API
bezkit_status bezkit_geometry_sample_grid(bezkit_context *context,
                                          const bezkit_geometry *geometry,
                                          bezkit_quantity quantity,
                                          const double *u,
                                          size_t count_u,
                                          const double *v,
                                          size_t count_v,
                                          double *values,
                                          size_t capacity,
                                          size_t *size);

/// Writes `point_count + degree + 1` whole-number knots to your buffer, for the domain [0, point_count - degree]. If
/// `clamped` is not 0 the ends are repeated, so that a curve starts and ends at a control point.
///
/// Errors: BEZKIT_INVALID_INPUT unless `point_count` is above `degree`; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_knots_uniform(bezkit_context *context,
                                   size_t degree,
                                   size_t point_count,
                                   int32_t clamped,
                                   double *knots,
                                   size_t capacity,
                                   size_t *size);

/// Writes the `degree + 1` B-spline basis functions that are not zero at `t` to your buffer, then their derivatives up
/// to `order`: `(order + 1) * (degree + 1)` numbers. `first`, which may be NULL, gets the index of the first function.
/// On clamped uniform knots for `degree + 1` points, these are the Bernstein polynomials.
///
/// Errors: BEZKIT_INVALID_INPUT for bad knots, or `t` outside their domain; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_knots_basis(bezkit_context *context,
                                 size_t degree,
                                 const double *knots,
                                 size_t knot_count,
                                 double t,
                                 size_t order,
                                 size_t *first,
                                 double *values,
                                 size_t capacity,
                                 size_t *size);

/// Makes the same geometry at higher degrees. Curves and triangles ignore `degree_v`. Free `result` with
/// bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a degree below the present one.
BEZKIT_API
bezkit_status bezkit_geometry_elevate(bezkit_context *context,
                                      const bezkit_geometry *geometry,
                                      size_t degree_u,
                                      size_t degree_v,
                                      bezkit_geometry **result);

/// Makes the parts before and after parameter `at` of `axis` (0 for t or u, 1 for v). The parts of a spline keep their
/// parameters; those of a Bezier function each get the unit domain. Free both with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT unless `at` lies strictly inside the axis; BEZKIT_UNSUPPORTED for a triangle.
BEZKIT_API
bezkit_status bezkit_geometry_split(bezkit_context *context,
                                    const bezkit_geometry *geometry,
                                    size_t axis,
                                    double at,
                                    bezkit_geometry **before,
                                    bezkit_geometry **after);

/// Makes the part of a triangle between three points (u, v) of its domain, the 6 numbers in `corners`, which become
/// (1, 0), (0, 1) and (0, 0). Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a corner outside the domain; BEZKIT_UNSUPPORTED for any other shape.
BEZKIT_API
bezkit_status bezkit_geometry_sub_triangle(bezkit_context *context,
                                           const bezkit_geometry *geometry,
                                           const double *corners,
                                           bezkit_geometry **result);

/// Makes the same geometry as a clamped spline with `knot_count` more knots in `axis` (0 for t or u, 1 for v), given
/// in any order. No knot is repeated more than degree + 1 times. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a knot outside the domain; BEZKIT_UNSUPPORTED for a triangle.
BEZKIT_API
bezkit_status bezkit_geometry_insert_knots(bezkit_context *context,
                                           const bezkit_geometry *geometry,
                                           size_t axis,
                                           const double *knots,
                                           size_t knot_count,
                                           bezkit_geometry **result);

/// Carries `count` parameters of the source over to the result: your buffer gets phi(t) for each, to rounding. The ends
/// of the domain are carried over exactly. `carried` may be the same array as `parameters`.
///
/// Errors: BEZKIT_INVALID_INPUT for a parameter outside the domain; BEZKIT_BUFFER_TOO_SMALL; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_map_forward(bezkit_context *context,
                                 const bezkit_map *map,
                                 const double *parameters,
                                 size_t count,
                                 double *carried,
                                 size_t capacity,
                                 size_t *size);

/// As bezkit_map_forward(), but carries parameters of the result back to the source.
///
/// Errors: those of bezkit_map_forward().
BEZKIT_API
bezkit_status bezkit_map_backward(bezkit_context *context,
                                  const bezkit_map *map,
                                  const double *parameters,
                                  size_t count,
                                  double *carried,
                                  size_t capacity,
                                  size_t *size);

/// Writes 1 to `is_identity` if the map leaves each parameter as it is, and otherwise 0.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_map_is_identity(bezkit_context *context,
                                     const bezkit_map *map,
                                     int32_t *is_identity);

/// Makes phi itself, as a polynomial spline curve of dimension 1. A bound holds for this function in exact arithmetic.
/// Free `result` with bezkit_geometry_free().
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_map_spline(bezkit_context *context,
                                const bezkit_map *map,
                                bezkit_geometry **result);

/// Makes a map again from the `curve` that bezkit_map_spline() gave, for instance after you have stored it. Free
/// `result` with bezkit_map_free().
///
/// Errors: BEZKIT_INVALID_INPUT unless it is a polynomial curve of dimension 1, made of Bezier pieces that share their
/// ends, whose control points rise.
BEZKIT_API
bezkit_status bezkit_map_new(bezkit_context *context,
                             const bezkit_geometry *curve,
                             bezkit_map **result);

/// Frees a map. Never fails.
BEZKIT_API void bezkit_map_free(bezkit_map *map);

/// Cuts a curve or surface at its knots into Bezier pieces, with v running fastest. Free `result` with
/// bezkit_pieces_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a triangle.
BEZKIT_API
bezkit_status bezkit_geometry_decompose(bezkit_context *context,
                                        const bezkit_geometry *geometry,
                                        bezkit_pieces **result);

/// Frees the list and the pieces in it. Never fails.
BEZKIT_API void bezkit_pieces_free(bezkit_pieces *pieces);

/// Writes the number of pieces to `count`.
///
/// Errors: only the common ones.
BEZKIT_API bezkit_status bezkit_pieces_count(bezkit_context *context, const bezkit_pieces *pieces, size_t *count);

/// Lends the piece at `index`, which lasts as long as the list, and fills `info`. Either output may be NULL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_pieces_get(bezkit_context *context,
                                const bezkit_pieces *pieces,
                                size_t index,
                                const bezkit_geometry **geometry,
                                bezkit_piece_info *info);

/// Copies the maps of the piece at `index`. A piece of a curve or surface has them after a `geometric` reduction, and
/// each takes a range [a, b] of its `domain` onto itself. The source at t then corresponds to the piece at
/// (phi(t) - a) / (b - a). Free each map with bezkit_map_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_pieces_maps(bezkit_context *context,
                                 const bezkit_pieces *pieces,
                                 size_t index,
                                 bezkit_map **map_u,
                                 bezkit_map **map_v);

/// Fills `info` with the distance between two geometries over the same domain. Their degrees, knots and weights may
/// differ.
///
/// Errors: BEZKIT_INVALID_INPUT if the shapes, dimensions or domains differ; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_geometry_distance(bezkit_context *context,
                                       const bezkit_geometry *geometry,
                                       const bezkit_geometry *other,
                                       bezkit_distance_info *info);

/// Finds maps from the parameters of a curve or surface onto those of another, and proves a `bound` on the distance
/// between `geometry` at t and `other` at phi(t). Domains, degrees, knots and weights may differ. The maps rise, so
/// both shapes must run the same way from the same start. If the bound is just above `tolerance`, the proof works
/// harder to bring it below; pass 0 for none. Triangles have no maps, and are taken at equal parameters. Free each map
/// with bezkit_map_free().
///
/// Errors: BEZKIT_INVALID_INPUT if the shapes or dimensions differ, or for a bad tolerance; BEZKIT_UNATTAINABLE if no
/// map is found; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_geometry_matching(bezkit_context *context,
                                       const bezkit_geometry *geometry,
                                       const bezkit_geometry *other,
                                       double tolerance,
                                       double *bound,
                                       bezkit_map **map_u,
                                       bezkit_map **map_v);

/// Makes the squared distance between two Bezier functions of one shape, as a Bezier function of dimension 1, and
/// gives its integral over the domain. Either output may be NULL. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT if the shapes or dimensions differ; BEZKIT_UNSUPPORTED for a spline; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_geometry_squared_error(bezkit_context *context,
                                            const bezkit_geometry *geometry,
                                            const bezkit_geometry *other,
                                            bezkit_geometry **result,
                                            double *integral);

/// Fills `options` with the defaults. Pass `sizeof *options`, so that a later library, whose struct may be longer,
/// writes no more than yours holds.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know, as from a newer header.
BEZKIT_API bezkit_status bezkit_options_init(bezkit_options *options, size_t size);

/// Reduces a curve or surface to one spline within the tolerance, as smooth as its degree allows and with few control
/// points. The parameters stay unless `geometric` is set: see bezkit_geometry_reduce_with_maps(). `info` may be NULL.
/// Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a bad option; BEZKIT_UNSUPPORTED for a triangle, which needs
/// bezkit_geometry_reduce_to_pieces(), or for options that do not go together; BEZKIT_UNATTAINABLE if the tolerance or
/// another requirement cannot be met; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_geometry_reduce(bezkit_context *context,
                                     const bezkit_geometry *geometry,
                                     const bezkit_options *options,
                                     bezkit_geometry **result,
                                     bezkit_reduction_info *info);

/// As bezkit_geometry_reduce(), and gives the maps from the source's parameters to the result's. With `geometric`, each
/// direction has one, which is the identity if sliding gains nothing. Otherwise there are none. Free `result` with
/// bezkit_geometry_free(), and each map with bezkit_map_free().
///
/// Errors: those of bezkit_geometry_reduce().
BEZKIT_API
bezkit_status bezkit_geometry_reduce_with_maps(bezkit_context *context,
                                               const bezkit_geometry *geometry,
                                               const bezkit_options *options,
                                               bezkit_geometry **result,
                                               bezkit_reduction_info *info,
                                               bezkit_map **map_u,
                                               bezkit_map **map_v);

/// Reduces any geometry to separate Bezier pieces, each within the tolerance. With `geometric`, see
/// bezkit_pieces_maps(). Free `result` with bezkit_pieces_free().
///
/// Errors: those of bezkit_geometry_reduce(), except that it takes a triangle too, and gives BEZKIT_UNSUPPORTED for
/// `points`.
BEZKIT_API
bezkit_status bezkit_geometry_reduce_to_pieces(bezkit_context *context,
                                               const bezkit_geometry *geometry,
                                               const bezkit_options *options,
                                               bezkit_pieces **result);

/// Reduces a Bezier curve, patch or triangle to a single one. It never splits, so the tolerance may stay 0, and the
/// bound then tells the error. `info` may be NULL. Free `result` with bezkit_geometry_free().
///
/// Errors: those of bezkit_geometry_reduce(), except that it takes a triangle and no spline, and gives
/// BEZKIT_UNSUPPORTED for `points`, `simplify` and `geometric`. For a single piece whose parameters slide, call
/// bezkit_geometry_reduce_to_pieces() with `no_split`.
BEZKIT_API
bezkit_status bezkit_geometry_reduce_bezier(bezkit_context *context,
                                            const bezkit_geometry *geometry,
                                            const bezkit_options *options,
                                            bezkit_geometry **result,
                                            bezkit_reduction_info *info);

/// Removes the knots that a curve or surface can spare within `tolerance`, at the same degree. `info` may be NULL.
/// Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT unless the tolerance is positive; BEZKIT_UNSUPPORTED for a triangle; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_geometry_remove_knots(bezkit_context *context,
                                           const bezkit_geometry *geometry,
                                           double tolerance,
                                           bezkit_geometry **result,
                                           bezkit_reduction_info *info);

/// Finds the lowest degrees that represent the geometry within `tolerance` without more spans, so it sees through a
/// degree elevation. A curve has 0 in v, and a triangle its degree in both. `degree_v` may be NULL.
///
/// Errors: BEZKIT_INVALID_INPUT for a tolerance that is not positive; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_geometry_true_degree(bezkit_context *context,
                                          const bezkit_geometry *geometry,
                                          double tolerance,
                                          size_t *degree_u,
                                          size_t *degree_v);

/// Prepares the degree, method and ends of `options` for sources of the given shape, degrees and dimension. Curves and
/// triangles ignore `degree_v`. A plan never splits, so leave the tolerance at 0. Free `result` with
/// bezkit_plan_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a bad option; BEZKIT_UNSUPPORTED for options that have no fixed operator, such as
/// a tolerance or BEZKIT_METHOD_MINIMAX; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_plan_new(bezkit_context *context,
                              bezkit_shape shape,
                              size_t degree_u,
                              size_t degree_v,
                              size_t dimension,
                              const bezkit_options *options,
                              bezkit_plan **result);

/// Frees a plan. Never fails.
BEZKIT_API void bezkit_plan_free(bezkit_plan *plan);

/// Fills `info` with the degrees of the results and the lengths of one source and one result.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_plan_describe(bezkit_context *context,
                                   const bezkit_plan *plan,
                                   bezkit_plan_info *info);

/// Reduces the sources whose control points follow each other in the `length` numbers of `input`. Your buffer `output`
/// gets `output_length` numbers for each. `bounds` gets a proved bound for each, so it needs a capacity of
/// `length / input_length`; NULL skips the proofs. `size` concerns `output` alone.
/// The three arrays must not overlap. On one thread, nothing is allocated.
///
/// Errors: BEZKIT_INVALID_INPUT for a length that is no multiple of `input_length`, a number that is not finite, or an
/// overlap; BEZKIT_BUFFER_TOO_SMALL, also for a short `bounds`, whose size only the message then tells;
/// BEZKIT_CANCELLED, which alone leaves the outputs partly written.
BEZKIT_API
bezkit_status bezkit_plan_apply(bezkit_context *context,
                                const bezkit_plan *plan,
                                const double *input,
                                size_t length,
                                double *output,
                                size_t capacity,
                                size_t *size,
                                double *bounds,
                                size_t bounds_capacity);

/// Rewrites the `count` coefficients of a polynomial curve or patch, `dimension` numbers each with v running fastest,
/// in another basis. Your buffer takes as many numbers. Between the Bezier form and the monomial or uniform form,
/// rounding errors grow quickly with the degree: about threefold for each degree.
///
/// Errors: BEZKIT_INVALID_INPUT for a count that does not fit the degrees, or a Hermite form that is not cubic;
/// BEZKIT_UNSUPPORTED for a triangle; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_form_convert(bezkit_context *context,
                                  bezkit_form source,
                                  bezkit_form target,
                                  bezkit_shape shape,
                                  size_t degree_u,
                                  size_t degree_v,
                                  size_t dimension,
                                  const double *coefficients,
                                  size_t count,
                                  double *converted,
                                  size_t capacity,
                                  size_t *size);

/// Joins `piece_count` Bezier curves, or a grid of patches with v running fastest, into a spline. `breaks_u` and
/// `breaks_v` are the rising parameters at which the pieces start and end; curves have no `breaks_v`. The pieces are
/// elevated to a common degree, and none moves by more than `tolerance`. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a wider gap, unlike pieces, or breaks that do not fit them; BEZKIT_UNSUPPORTED for
/// triangles and splines.
BEZKIT_API
bezkit_status bezkit_geometry_join(bezkit_context *context,
                                   const bezkit_geometry *const *pieces,
                                   size_t piece_count,
                                   const double *breaks_u,
                                   size_t break_count_u,
                                   const double *breaks_v,
                                   size_t break_count_v,
                                   double tolerance,
                                   bezkit_geometry **result);

/// Makes the cubic spline through `point_count` points of `dimension` numbers each: a curve if `direction_count` is 1,
/// and if it is 2 a surface through a grid with v running fastest. Open ends have no second derivative. Free `result`
/// with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for fewer than 2 points in a direction, or 3 if it is closed, and for a point that
/// repeats its neighbour unless the spacing is uniform.
BEZKIT_API
bezkit_status bezkit_geometry_interpolate(bezkit_context *context,
                                          const bezkit_interpolation *directions,
                                          size_t direction_count,
                                          size_t dimension,
                                          const double *points,
                                          size_t point_count,
                                          bezkit_geometry **result);

/// Makes the exact arc of a conic for t from `start` to `end`. `origin`, `x` and `y` have `dimension` numbers each. The
/// spline's parameter agrees with t at its knots and midway between them. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT if x and y are zero or parallel, or the range is empty or more than a full turn.
BEZKIT_API
bezkit_status bezkit_geometry_new_conic(bezkit_context *context,
                                        bezkit_conic kind,
                                        size_t dimension,
                                        const double *origin,
                                        const double *x,
                                        const double *y,
                                        double start,
                                        double end,
                                        bezkit_geometry **result);

/// Makes an exact circle in space over [0, 2 pi], anticlockwise about `normal`. `centre` and `normal` have 3 numbers.
/// Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a normal of length zero, or a radius that is not positive.
BEZKIT_API
bezkit_status bezkit_geometry_new_circle(bezkit_context *context,
                                         const double *centre,
                                         const double *normal,
                                         double radius,
                                         bezkit_geometry **result);

/// Makes the exact surface that a curve in space sweeps as it turns anticlockwise by `angle` radians, which may be
/// negative, about the line through `origin` along `axis`, 3 numbers each. u runs from 0 to |angle|, and v is the
/// curve's parameter. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an axis of length zero, an angle of zero or above a full turn, or a profile that is
/// no curve of dimension 3.
BEZKIT_API
bezkit_status bezkit_geometry_revolve(bezkit_context *context,
                                      const bezkit_geometry *profile,
                                      const double *origin,
                                      const double *axis,
                                      double angle,
                                      bezkit_geometry **result);

/// Makes the same spline with each span of `axis` (0 for t or u, 1 for v) cut in two. Uniform knots stay uniform, and
/// others become clamped. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an axis that does not exist; BEZKIT_UNSUPPORTED for a triangle.
BEZKIT_API
bezkit_status bezkit_geometry_halve(bezkit_context *context,
                                    const bezkit_geometry *geometry,
                                    size_t axis,
                                    bezkit_geometry **result);

/// Makes the image under a homogeneous `matrix` of `rows * columns` numbers, row by row, which multiplies the column
/// (point, 1). So `columns` is `dimension + 1`, and the image has dimension `rows - 1`. With a last row of
/// (0, ..., 0, 1) the map is affine, and the weights stay. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for the wrong size, or a last row that is zero or changes sign at the control points.
BEZKIT_API
bezkit_status bezkit_geometry_transform(bezkit_context *context,
                                        const bezkit_geometry *geometry,
                                        const double *matrix,
                                        size_t rows,
                                        size_t columns,
                                        bezkit_geometry **result);

/// Fills `info` with how two curves meet at their ends, or two surfaces along an edge. The tolerances are a `distance`,
/// an `angle` in radians, and a `relative` one for derivatives and curvature. Edges may run either way and with
/// different parameters, but must cover each other. The differences are measured at 2 * degree + 3 places a span.
///
/// Errors: BEZKIT_INVALID_INPUT for unlike shapes or dimensions, or an edge that does not exist; BEZKIT_UNSUPPORTED for a
/// triangle; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_geometry_joint(bezkit_context *context,
                                    const bezkit_geometry *geometry,
                                    bezkit_edge edge,
                                    const bezkit_geometry *other,
                                    bezkit_edge other_edge,
                                    double distance,
                                    double angle,
                                    double relative,
                                    bezkit_joint_info *info);

/// Makes a polyline within `tolerance` of a curve, or triangles within `tolerance` of a surface or Bezier triangle in
/// space. These have no cracks between spans, across seams or at poles, none is without area, and points that coincide
/// are one vertex. Free `result` with bezkit_mesh_free().
///
/// Errors: BEZKIT_LIMIT_EXCEEDED if it takes more than `max_vertices`; BEZKIT_UNATTAINABLE for a tolerance below
/// rounding, or a surface without area; BEZKIT_UNSUPPORTED for a surface whose dimension is not 3; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_mesh_new(bezkit_context *context,
                              const bezkit_geometry *geometry,
                              double tolerance,
                              size_t max_vertices,
                              bezkit_mesh **result);

/// Frees a mesh. Never fails.
BEZKIT_API void bezkit_mesh_free(bezkit_mesh *mesh);

/// Fills `info` with the sizes and the bound.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_mesh_describe(bezkit_context *context,
                                   const bezkit_mesh *mesh,
                                   bezkit_mesh_info *info);

/// Copies the vertices into your buffer: `vertex_count * dimension` numbers.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_mesh_points(bezkit_context *context,
                                 const bezkit_mesh *mesh,
                                 double *points,
                                 size_t capacity,
                                 size_t *size);

/// Copies the vertex indices of the triangles, anticlockwise about the normal, into your buffer: `3 * triangle_count`.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_mesh_triangles(bezkit_context *context,
                                    const bezkit_mesh *mesh,
                                    uint32_t *triangles,
                                    size_t capacity,
                                    size_t *size);

/// Copies the parameters into your buffer: `2 * parameter_count` numbers, or `parameter_count` for a polyline.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_mesh_parameters(bezkit_context *context,
                                     const bezkit_mesh *mesh,
                                     double *parameters,
                                     size_t capacity,
                                     size_t *size);

/// Copies the unit normals into your buffer: `3 * parameter_count` numbers, or none for a polyline.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_mesh_normals(bezkit_context *context,
                                  const bezkit_mesh *mesh,
                                  double *normals,
                                  size_t capacity,
                                  size_t *size);

/// Copies the indices of the parameters and normals of the triangles into your buffer: `3 * triangle_count`.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_mesh_corners(bezkit_context *context,
                                  const bezkit_mesh *mesh,
                                  uint32_t *corners,
                                  size_t capacity,
                                  size_t *size);

/// Writes `count` meshes, each with its name, to your buffer as the text of one OBJ file with a final NUL. Texture
/// coordinates are the parameters.
///
/// Errors: BEZKIT_UNSUPPORTED for a polyline of dimension above 3; BEZKIT_BUFFER_TOO_SMALL; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_mesh_write_obj(bezkit_context *context,
                                    const bezkit_mesh *const *meshes,
                                    const char *const *names,
                                    size_t count,
                                    char *contents,
                                    size_t capacity,
                                    size_t *size);

/// Makes a field with the values of a geometry. Free `result` with bezkit_field_free().
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_field_new(bezkit_context *context,
                               const bezkit_geometry *geometry,
                               bezkit_field **result);

/// Makes a constant field from the `dimension` numbers at `value`. As an operand it suits any domain of its `shape`.
/// Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for dimension 0 or a number that is not finite.
BEZKIT_API
bezkit_status bezkit_field_new_constant(bezkit_context *context,
                                        bezkit_shape shape,
                                        size_t dimension,
                                        const double *value,
                                        bezkit_field **result);

/// Frees the field. Never fails.
BEZKIT_API void bezkit_field_free(bezkit_field *field);

/// Fills `info` with the shape, the dimension, the degrees and the number of pieces.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_field_describe(bezkit_context *context,
                                    const bezkit_field *field,
                                    bezkit_field_info *info);

/// Copies the piece at `index`, as a field over the unit domain, and tells in `info` which parameters it stands for.
/// Pieces are listed with v running fastest. Either output may be NULL. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_field_piece(bezkit_context *context,
                                 const bezkit_field *field,
                                 size_t index,
                                 bezkit_field **result,
                                 bezkit_piece_info *info);

/// Writes the values at `count` places to your buffer: `count * dimension` numbers. `parameters` has one t for each
/// place on a curve, and a pair (u, v) otherwise.
///
/// Errors: BEZKIT_INVALID_INPUT for a place outside the domain, or where the denominator is zero;
/// BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_field_evaluate(bezkit_context *context,
                                    const bezkit_field *field,
                                    const double *parameters,
                                    size_t count,
                                    double *values,
                                    size_t capacity,
                                    size_t *size);

/// Applies an operation to two fields of any degrees and knots. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for different domains, dimensions that do not fit the operation, or a divisor that
/// vanishes.
BEZKIT_API
bezkit_status bezkit_field_combine(bezkit_context *context,
                                   const bezkit_field *a,
                                   bezkit_operation operation,
                                   const bezkit_field *b,
                                   bezkit_field **result);

/// Multiplies every coordinate by `factor` and adds `term`. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a number that is not finite.
BEZKIT_API
bezkit_status bezkit_field_scale(bezkit_context *context,
                                 const bezkit_field *field,
                                 double factor,
                                 double term,
                                 bezkit_field **result);

/// Takes one coordinate, as a scalar field. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the dimension.
BEZKIT_API
bezkit_status bezkit_field_component(bezkit_context *context,
                                     const bezkit_field *field,
                                     size_t index,
                                     bezkit_field **result);

/// Raises the degrees. Curves and triangles ignore `degree_v`. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a degree below the field's.
BEZKIT_API
bezkit_status bezkit_field_elevate(bezkit_context *context,
                                   const bezkit_field *field,
                                   size_t degree_u,
                                   size_t degree_v,
                                   bezkit_field **result);

/// Takes a partial derivative. Each order raises the power of the denominator by one. Free `result` with
/// bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT if a curve has an `order_v`.
BEZKIT_API
bezkit_status bezkit_field_derivative(bezkit_context *context,
                                      const bezkit_field *field,
                                      size_t order_u,
                                      size_t order_v,
                                      bezkit_field **result);

/// Takes the derivative along `direction`, which has a number for each parameter and is not normalised. Free `result`
/// with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a wrong count or a number that is not finite.
BEZKIT_API
bezkit_status bezkit_field_directional_derivative(bezkit_context *context,
                                                  const bezkit_field *field,
                                                  const double *direction,
                                                  size_t direction_count,
                                                  bezkit_field **result);

/// Takes the antiderivative along `axis` that is zero at the start of the domain, and continuous across the knots. Free
/// `result` with bezkit_field_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a rational field; BEZKIT_INVALID_INPUT for an axis that it does not have.
BEZKIT_API
bezkit_status bezkit_field_antiderivative(bezkit_context *context,
                                          const bezkit_field *field,
                                          size_t axis,
                                          bezkit_field **result);

/// Writes the integral over the domain, which takes `dimension` numbers. A triangle has the area 1/2.
///
/// Errors: BEZKIT_UNSUPPORTED for a rational field.
BEZKIT_API
bezkit_status bezkit_field_integral(bezkit_context *context,
                                    const bezkit_field *field,
                                    double *value,
                                    size_t capacity,
                                    size_t *size);

/// Makes a geometry of the field, to read its control points or to reduce it. Free `result` with
/// bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT if the denominator vanishes; BEZKIT_LIMIT_EXCEEDED or BEZKIT_UNATTAINABLE if its
/// weights cannot be made positive in this form; BEZKIT_UNSUPPORTED for a triangle as a spline, and for a Bezier
/// function of a field that is not one piece over the unit domain.
BEZKIT_API
bezkit_status bezkit_field_to_geometry(bezkit_context *context,
                                       const bezkit_field *field,
                                       bezkit_field_output output,
                                       bezkit_geometry **result);

/// Proves bounds on a scalar field of any number of pieces, each within `accuracy` of a value that it takes.
///
/// Errors: BEZKIT_INVALID_INPUT if the field is not scalar or its denominator vanishes; BEZKIT_UNATTAINABLE if the
/// accuracy is out of reach.
BEZKIT_API
bezkit_status bezkit_field_range(bezkit_context *context,
                                 const bezkit_field *field,
                                 double accuracy,
                                 bezkit_range_info *range);

/// Proves the sign of a scalar field of any number of pieces. Values within `tolerance` of zero, which may be 0, count
/// as zero.
///
/// Errors: BEZKIT_INVALID_INPUT if the field is not scalar or its denominator vanishes.
BEZKIT_API
bezkit_status bezkit_field_sign(bezkit_context *context,
                                const bezkit_field *field,
                                double tolerance,
                                bezkit_sign *sign);

/// Computes a field of a surface of dimension 3, exact but for rounding, with a piece for each span. Where the normal
/// vanishes, so does the denominator of a curvature. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a curve or another dimension; BEZKIT_LIMIT_EXCEEDED for a field above degree 500.
BEZKIT_API
bezkit_status bezkit_geometry_field(bezkit_context *context,
                                    const bezkit_geometry *surface,
                                    bezkit_surface_field kind,
                                    bezkit_field **result);

/// Fills `options` with the defaults. Pass `sizeof *options`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know, as from a newer header.
BEZKIT_API bezkit_status bezkit_analysis_options_init(bezkit_analysis_options *options, size_t size);

/// Proves the ranges of curvature, the class and the convexity of a surface of dimension 3, and finds its umbilics,
/// flat points and singular places. `options` may be NULL. Free `result` with bezkit_analysis_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a curve or another dimension; BEZKIT_INVALID_INPUT for an option out of range, or a
/// surface that is one point; BEZKIT_LIMIT_EXCEEDED if its fields are above degree 500.
BEZKIT_API
bezkit_status bezkit_geometry_analyze(bezkit_context *context,
                                      const bezkit_geometry *surface,
                                      const bezkit_analysis_options *options,
                                      bezkit_analysis **result);

/// Frees the analysis. Never fails.
BEZKIT_API void bezkit_analysis_free(bezkit_analysis *analysis);

/// Fills `info` with the class, the convexity and the ranges of curvature.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_analysis_describe(bezkit_context *context,
                                       const bezkit_analysis *analysis,
                                       bezkit_analysis_info *info);

/// Fills `info` with the smallest radius outside the singular regions. It is absent if the surface has no area.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_analysis_radius(bezkit_context *context,
                                     const bezkit_analysis *analysis,
                                     bezkit_extremum_info *info);

/// Writes a list of boxes, four numbers to each: the first and the last u, then the first and the last v.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_analysis_regions(bezkit_context *context,
                                      const bezkit_analysis *analysis,
                                      bezkit_regions kind,
                                      double *boxes,
                                      size_t capacity,
                                      size_t *size);

/// Writes separate intervals, in rising order, that hold all roots of a scalar field over a curve's domain. They are
/// as narrow as rounding allows. A jump across zero is no root. Asking for the size takes as long as the search.
///
/// Errors: BEZKIT_INVALID_INPUT if the field is not scalar, is over a surface, or has a denominator that vanishes;
/// BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_field_roots(bezkit_context *context,
                                 const bezkit_field *field,
                                 bezkit_root_info *roots,
                                 size_t capacity,
                                 size_t *size);

/// Computes the square of the curvature of a curve of dimension 2 or 3. Where the tangent vanishes, so does the
/// denominator. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a surface or another dimension; BEZKIT_LIMIT_EXCEEDED for a field above degree 500.
BEZKIT_API
bezkit_status bezkit_geometry_squared_curvature(bezkit_context *context,
                                                const bezkit_geometry *curve,
                                                bezkit_field **result);

/// Proves the curvature, the smallest radius and the inflections of a curve of dimension 2 or 3. The bounds are within
/// `accuracy` times the largest curvature, unless rounding or the limit on work leaves them wider. Free `result` with
/// bezkit_curve_analysis_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a surface or another dimension; BEZKIT_INVALID_INPUT for an accuracy that is not
/// positive, or a curve that is one point; BEZKIT_LIMIT_EXCEEDED for a rational curve above degree 250.
BEZKIT_API
bezkit_status bezkit_geometry_analyze_curve(bezkit_context *context,
                                            const bezkit_geometry *curve,
                                            double accuracy,
                                            bezkit_curve_analysis **result);

/// Frees the analysis. Never fails.
BEZKIT_API void bezkit_curve_analysis_free(bezkit_curve_analysis *analysis);

/// Fills `info` with the plane, the range of curvature and the smallest radius.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_curve_analysis_describe(bezkit_context *context,
                                             const bezkit_curve_analysis *analysis,
                                             bezkit_curve_analysis_info *info);

/// Writes a list of intervals in rising order, two numbers to each: the first and the last parameter.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_curve_analysis_intervals(bezkit_context *context,
                                              const bezkit_curve_analysis *analysis,
                                              bezkit_intervals kind,
                                              double *intervals,
                                              size_t capacity,
                                              size_t *size);

/// Finds the curves along which a scalar field over a surface's domain crosses `level`. No closed loop is missed that
/// extends over more than `loop_size` of the domain in u or in v. Free `result` with bezkit_level_curves_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a field that is not scalar or is over a curve, or a `loop_size` outside 1e-7 to 1;
/// BEZKIT_LIMIT_EXCEEDED if that size needs too many cells.
BEZKIT_API
bezkit_status bezkit_field_level_curves(bezkit_context *context,
                                        const bezkit_field *field,
                                        double level,
                                        double loop_size,
                                        bezkit_level_curves **result);

/// Finds the curves along which a surface of dimension 3 mirrors an endless straight light into the eye. `eye`,
/// `light_point` and `light_direction` have three numbers each. Free `result` with bezkit_level_curves_free().
///
/// Errors: those of bezkit_field_level_curves(); BEZKIT_INVALID_INPUT for a zero direction; BEZKIT_UNSUPPORTED for a
/// curve or another dimension.
BEZKIT_API
bezkit_status bezkit_geometry_reflection_lines(bezkit_context *context,
                                               const bezkit_geometry *surface,
                                               const double *eye,
                                               const double *light_point,
                                               const double *light_direction,
                                               double loop_size,
                                               bezkit_level_curves **result);

/// Computes the squared sine of the draft angle of a surface of dimension 3. That is the angle between the tangent
/// plane and `direction`, which has three numbers. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a zero direction; BEZKIT_UNSUPPORTED for a curve or another dimension;
/// BEZKIT_LIMIT_EXCEEDED for a field above degree 500.
BEZKIT_API
bezkit_status bezkit_geometry_squared_draft_sine(bezkit_context *context,
                                                 const bezkit_geometry *surface,
                                                 const double *direction,
                                                 bezkit_field **result);

/// Finds the curves along which a surface of dimension 3 has this draft `angle`, in radians. It is positive where
/// Xu x Xv leans towards `direction`, and 0 gives the silhouette. Free `result` with bezkit_level_curves_free().
///
/// Errors: those of bezkit_field_level_curves() and bezkit_geometry_squared_draft_sine(); BEZKIT_INVALID_INPUT for an
/// angle beyond a right angle.
BEZKIT_API
bezkit_status bezkit_geometry_isophotes(bezkit_context *context,
                                        const bezkit_geometry *surface,
                                        const double *direction,
                                        double angle,
                                        double loop_size,
                                        bezkit_level_curves **result);

/// Finds the curves along which a surface of dimension 3 crosses the plane through `point` with this `normal`. Both
/// have three numbers. Free `result` with bezkit_level_curves_free().
///
/// Errors: those of bezkit_field_level_curves(); BEZKIT_INVALID_INPUT for a zero normal; BEZKIT_UNSUPPORTED for a curve
/// or another dimension.
BEZKIT_API
bezkit_status bezkit_geometry_sections(bezkit_context *context,
                                       const bezkit_geometry *surface,
                                       const double *point,
                                       const double *normal,
                                       double loop_size,
                                       bezkit_level_curves **result);

/// Frees the curves. Never fails.
BEZKIT_API void bezkit_level_curves_free(bezkit_level_curves *curves);

/// Writes the number of curves to `count`.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_level_curves_count(bezkit_context *context,
                                        const bezkit_level_curves *curves,
                                        size_t *count);

/// Writes the vertices of the curve at `index`: the points on `surface`, or pairs (u, v) if `surface` is NULL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end, or a surface whose domain does not hold the curve.
BEZKIT_API
bezkit_status bezkit_level_curves_vertices(bezkit_context *context,
                                           const bezkit_level_curves *curves,
                                           size_t index,
                                           const bezkit_geometry *surface,
                                           double *vertices,
                                           size_t capacity,
                                           size_t *size);

/// Tells the format from the `length` bytes of a file. What is not STEP, IGES or DXF counts as text.
///
/// Errors: BEZKIT_UNSUPPORTED for a compressed file, or a known format that is not read.
BEZKIT_API
bezkit_status bezkit_format_detect(bezkit_context *context,
                                   const char *contents,
                                   size_t length,
                                   bezkit_format *format);

/// Makes an empty file, to add to and write. Free `result` with bezkit_file_free().
///
/// Errors: only the common ones.
BEZKIT_API bezkit_status bezkit_file_new(bezkit_context *context, bezkit_file **result);

/// Reads the `length` bytes of a text, STEP, IGES or DXF file, which need no final NUL. Free `result` with
/// bezkit_file_free().
///
/// Errors: BEZKIT_MALFORMED, with the line; those of bezkit_format_detect(); BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_file_read(bezkit_context *context,
                               const char *contents,
                               size_t length,
                               bezkit_file **result);

/// As bezkit_file_read(), but a DXF drawing gives its splines where its model space shows them: a spline in a block
/// comes once for each copy that the inserts make. These are the items to write into another format. Free `result` with
/// bezkit_file_free().
///
/// Errors: those of bezkit_file_read(); BEZKIT_LIMIT_EXCEEDED for more than 1,000,000 copies of splines and blocks.
BEZKIT_API
bezkit_status bezkit_file_read_placed(bezkit_context *context,
                                      const char *contents,
                                      size_t length,
                                      bezkit_file **result);

/// Frees a file. Never fails.
BEZKIT_API void bezkit_file_free(bezkit_file *file);

/// Fills `info` with the number of items, the format and the resolution.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_file_describe(bezkit_context *context,
                                   const bezkit_file *file,
                                   bezkit_file_info *info);

/// Fills `info` for the item at `index`, in the file's order.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_file_item(bezkit_context *context,
                               const bezkit_file *file,
                               size_t index,
                               bezkit_item_info *info);

/// Copies the name of the item at `index` into your buffer: its length in bytes, and a NUL. In STEP, IGES and DXF it
/// is the number, as in "#307", "D391" or "#2F".
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_file_name(bezkit_context *context,
                               const bezkit_file *file,
                               size_t index,
                               char *name,
                               size_t capacity,
                               size_t *size);

/// Copies the text that a CAD file attaches to the item at `index` into your buffer: its length in bytes of
/// UTF-8, and a NUL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_file_label(bezkit_context *context,
                                const bezkit_file *file,
                                size_t index,
                                char *label,
                                size_t capacity,
                                size_t *size);

/// Copies the geometry of the item at `index`. From a CAD file it is in millimetres and after its own
/// transformation, or else in the two parameters of its surface. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end, or a record that is no valid spline, such as one with a
/// negative weight; BEZKIT_LIMIT_EXCEEDED for a degree above 500.
BEZKIT_API
bezkit_status bezkit_file_geometry(bezkit_context *context,
                                   const bezkit_file *file,
                                   size_t index,
                                   bezkit_geometry **result);

/// Appends a copy of `geometry` under `name`, one word in UTF-8. No other call may use `file` meanwhile.
///
/// Errors: BEZKIT_INVALID_INPUT for a name that the text format cannot hold.
BEZKIT_API
bezkit_status bezkit_file_add(bezkit_context *context,
                              bezkit_file *file,
                              const char *name,
                              const bezkit_geometry *geometry);

/// Writes the items in model space as a new file into your buffer: its length in bytes, and a NUL. A STEP or IGES file
/// is in millimetres, holds a triangle as a patch with a collapsed edge, and states `resolution`; 0 stands for the one
/// that was read, or else 0.001. To keep all else that such a file holds, use bezkit_cad_convert(). DXF holds curves,
/// in millimetres. SVG holds planar curves as paths at true size, which are proved to be within `resolution` of them,
/// and reduces those that are rational or above degree 3.
///
/// Errors: those of bezkit_file_geometry(); BEZKIT_UNSUPPORTED for an item of more than three dimensions in any format
/// but text, for a surface in DXF or SVG, and for a curve in SVG that is not planar; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_file_write(bezkit_context *context,
                                const bezkit_file *file,
                                bezkit_format format,
                                double resolution,
                                char *contents,
                                size_t capacity,
                                size_t *size);

/// Sets `options` to the defaults. Pass `sizeof *options` as `size`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know.
BEZKIT_API bezkit_status bezkit_convert_options_init(bezkit_convert_options *options, size_t size);

/// Reduces the splines in the `length` bytes of a STEP, IGES or DXF file, and copies every other byte. The tolerance of
/// `options` is in millimetres, whatever the file's unit. So is `resolution`, which replaces the one that the file
/// states, unless it is 0. A spline that cannot be converted is left as it was, and the call succeeds: check
/// `has_failures` from bezkit_conversion_describe(). Free `result` with bezkit_conversion_free().
///
/// Errors: BEZKIT_MALFORMED, with the entity and the line; BEZKIT_UNSUPPORTED for another format;
/// BEZKIT_INVALID_INPUT for a bad option; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_cad_convert(bezkit_context *context,
                                 const char *contents,
                                 size_t length,
                                 const bezkit_options *options,
                                 double resolution,
                                 bezkit_conversion **result);

/// As bezkit_cad_convert(), but keeps the degrees and removes the knots that `tolerance` allows. Free `result` with
/// bezkit_conversion_free().
///
/// Errors: those of bezkit_cad_convert().
BEZKIT_API
bezkit_status bezkit_cad_remove_knots(bezkit_context *context,
                                      const char *contents,
                                      size_t length,
                                      double tolerance,
                                      double resolution,
                                      bezkit_conversion **result);

/// As bezkit_cad_convert(), with options for the `model` as a whole. NULL stands for their defaults. Free `result` with
/// bezkit_conversion_free().
///
/// Errors: those of bezkit_cad_convert(); those of bezkit_model_read() if a limit is set for which a spline can fail.
BEZKIT_API
bezkit_status bezkit_cad_convert_with(bezkit_context *context,
                                      const char *contents,
                                      size_t length,
                                      const bezkit_options *options,
                                      const bezkit_convert_options *model,
                                      bezkit_conversion **result);

/// As bezkit_cad_remove_knots(), with options for the `model` as a whole. NULL stands for their defaults. Free `result`
/// with bezkit_conversion_free().
///
/// Errors: those of bezkit_cad_convert_with().
BEZKIT_API
bezkit_status bezkit_cad_remove_knots_with(bezkit_context *context,
                                           const char *contents,
                                           size_t length,
                                           double tolerance,
                                           const bezkit_convert_options *model,
                                           bezkit_conversion **result);

/// Frees the file and its report. Never fails.
BEZKIT_API void bezkit_conversion_free(bezkit_conversion *conversion);

/// Fills `info` for the new file. If the tolerance is above its resolution, a strict reader may see gaps.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_conversion_describe(bezkit_context *context,
                                         const bezkit_conversion *conversion,
                                         bezkit_file_info *info);

/// Fills `info` for the spline at `index`, in the file's order.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_conversion_record(bezkit_context *context,
                                       const bezkit_conversion *conversion,
                                       size_t index,
                                       bezkit_record_info *info);

/// If the spline at `index` was trimmed, copies the ranges on which its bound holds into your buffer: the start and the
/// end in u, and for a surface then those in v. The model uses no more of it. Otherwise the size is 0, and the bound
/// holds everywhere.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_conversion_trimmed(bezkit_context *context,
                                        const bezkit_conversion *conversion,
                                        size_t index,
                                        double *ranges,
                                        size_t capacity,
                                        size_t *size);

/// If a `geometric` conversion has changed the parameters of the spline at `index`, copies the maps from the old to the
/// new. Otherwise there are none. Free each map with bezkit_map_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_conversion_maps(bezkit_context *context,
                                     const bezkit_conversion *conversion,
                                     size_t index,
                                     bezkit_map **map_u,
                                     bezkit_map **map_v);

/// If a `geometric` conversion has replaced the spline at `index` and kept its parameters, copies the reason into your
/// buffer, as in "a curve lies in its parameters": its length in bytes, and a NUL. Otherwise the reason is empty.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_conversion_parameters_kept(bezkit_context *context,
                                                const bezkit_conversion *conversion,
                                                size_t index,
                                                char *reason,
                                                size_t capacity,
                                                size_t *size);

/// Copies why the spline at `index` could not be converted into your buffer: its length in bytes, and a NUL. The
/// message is empty if the spline has not failed.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_conversion_message(bezkit_context *context,
                                        const bezkit_conversion *conversion,
                                        size_t index,
                                        char *message,
                                        size_t capacity,
                                        size_t *size);

/// Copies what the user should know about the new file into your buffer, such as that its signature no longer matches:
/// the length in bytes, and a NUL. Each note is one line and ends with a line feed. Most files have none.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_conversion_notes(bezkit_context *context,
                                      const bezkit_conversion *conversion,
                                      char *notes,
                                      size_t capacity,
                                      size_t *size);

/// Copies the new file into your buffer: its length in bytes, and a NUL.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_conversion_write(bezkit_context *context,
                                      const bezkit_conversion *conversion,
                                      char *contents,
                                      size_t capacity,
                                      size_t *size);

/// Sets `options` to the defaults. Pass `sizeof *options` as `size`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know.
BEZKIT_API bezkit_status bezkit_model_options_init(bezkit_model_options *options, size_t size);

/// Reads the model in the `length` bytes of a STEP or IGES file. NULL `options` stand for the defaults. The call
/// succeeds even if some faces cannot be understood or some parts are missing: check the status of each face, and
/// `omission_count`. Free `result` with bezkit_model_free().
///
/// Errors: BEZKIT_MALFORMED, with the entity and the line; BEZKIT_UNSUPPORTED for another format; BEZKIT_INVALID_INPUT
/// for a bad option; BEZKIT_LIMIT_EXCEEDED for an assembly that expands too far; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_model_read(bezkit_context *context,
                                const char *contents,
                                size_t length,
                                const bezkit_model_options *options,
                                bezkit_model **result);

/// Frees a model. Its checks and meshes remain usable. Never fails.
BEZKIT_API void bezkit_model_free(bezkit_model *model);

/// Fills `info` with the counts.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_model_describe(bezkit_context *context,
                                    const bezkit_model *model,
                                    bezkit_model_info *info);

/// Fills `info` for the part at `index`.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_model_part(bezkit_context *context,
                                const bezkit_model *model,
                                size_t index,
                                bezkit_part_info *info);

/// Fills `info` for a face of a part.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_model_face(bezkit_context *context,
                                const bezkit_model *model,
                                size_t part,
                                size_t face,
                                bezkit_face_info *info);

/// Fills `info` for the instance at `index`.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_model_instance(bezkit_context *context,
                                    const bezkit_model *model,
                                    size_t index,
                                    bezkit_instance_info *info);

/// Sets `cause` to the error for which the omission at `index` is left out.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_model_omission(bezkit_context *context,
                                    const bezkit_model *model,
                                    size_t index,
                                    bezkit_status *cause);

/// Copies a text of the part, instance or omission at `index` into your buffer: its length in bytes of UTF-8, and a
/// NUL. For a text of a face, `index` is that of its part. Otherwise `face` is ignored.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_model_text(bezkit_context *context,
                                const bezkit_model *model,
                                bezkit_model_text_kind kind,
                                size_t index,
                                size_t face,
                                char *text,
                                size_t capacity,
                                size_t *size);

/// Sets `options` to the defaults. Pass `sizeof *options` as `size`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know.
BEZKIT_API bezkit_status bezkit_check_options_init(bezkit_check_options *options, size_t size);

/// Measures the edges of a model, and looks for faults that receivers reject. NULL `options` stand for the defaults.
/// Free `result` with bezkit_check_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a bad option; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_model_check(bezkit_context *context,
                                 const bezkit_model *model,
                                 const bezkit_check_options *options,
                                 bezkit_check **result);

/// Frees a check. Never fails.
BEZKIT_API void bezkit_check_free(bezkit_check *check);

/// Fills `info` with the counts.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_check_describe(bezkit_context *context,
                                    const bezkit_check *check,
                                    bezkit_check_info *info);

/// Fills `info` for the edge at `index`, and copies the indices of its faces in their part into your buffer.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_check_edge(bezkit_context *context,
                                const bezkit_check *check,
                                size_t index,
                                bezkit_edge_info *info,
                                size_t *faces,
                                size_t capacity,
                                size_t *size);

/// Fills `info` for the finding at `index`, and copies the indices of its faces in their part into your buffer.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_check_finding(bezkit_context *context,
                                   const bezkit_check *check,
                                   size_t index,
                                   bezkit_finding_info *info,
                                   size_t *faces,
                                   size_t capacity,
                                   size_t *size);

/// Copies a text of the edge or finding at `index` into your buffer: its length in bytes of UTF-8, and a NUL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_check_text(bezkit_context *context,
                                const bezkit_check *check,
                                bezkit_check_text_kind kind,
                                size_t index,
                                char *text,
                                size_t capacity,
                                size_t *size);

/// Meshes every face of a model within `tolerance` millimetres of its surface. Neighbours share their vertices, so a
/// closed solid gives a closed mesh that faces outwards. The call succeeds even if some faces fail, as one does that
/// needs more than `max_vertices`: check `failure_count`. Free `result` with bezkit_model_mesh_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a tolerance that is not positive; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_model_mesh_new(bezkit_context *context,
                                    const bezkit_model *model,
                                    double tolerance,
                                    size_t max_vertices,
                                    bezkit_model_mesh **result);

/// Frees the mesh of a model. Never fails.
BEZKIT_API void bezkit_model_mesh_free(bezkit_model_mesh *mesh);

/// Fills `info` with the number of failures and the bound.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_model_mesh_describe(bezkit_context *context,
                                         const bezkit_model_mesh *mesh,
                                         bezkit_model_mesh_info *info);

/// Copies the mesh of the model's part at `index`, whose arrays bezkit_mesh_points() and its like return. It is empty
/// for a part without faces. Free `result` with bezkit_mesh_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_model_mesh_part(bezkit_context *context,
                                     const bezkit_model_mesh *mesh,
                                     size_t index,
                                     bezkit_mesh **result);

/// Fills `info` for a face of a part.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_model_mesh_face(bezkit_context *context,
                                     const bezkit_model_mesh *mesh,
                                     size_t part,
                                     size_t face,
                                     bezkit_face_mesh_info *info);

/// Copies why a face of a part has no triangles into your buffer: its length in bytes, and a NUL. The message is empty
/// if the face has not failed.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_model_mesh_message(bezkit_context *context,
                                        const bezkit_model_mesh *mesh,
                                        size_t part,
                                        size_t face,
                                        char *message,
                                        size_t capacity,
                                        size_t *size);

/// Writes a file with every instance of the model into your buffer: its bytes, without a final NUL. Asking for the size
/// takes as long as writing.
///
/// Errors: BEZKIT_LIMIT_EXCEEDED if the file could pass the memory limit or a limit of its format;
/// BEZKIT_BUFFER_TOO_SMALL; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_model_mesh_write(bezkit_context *context,
                                      const bezkit_model_mesh *mesh,
                                      bezkit_mesh_format format,
                                      uint8_t *contents,
                                      size_t capacity,
                                      size_t *size);

/// Sets `options` to the defaults. Pass `sizeof *options` as `size`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know.
BEZKIT_API bezkit_status bezkit_model_analysis_options_init(bezkit_model_analysis_options *options, size_t size);

/// Proves the smallest convex and concave radius of every face of a model, and its draft if `options` give a direction.
/// NULL `options` stand for the defaults. The call succeeds even if some faces fail: check the `status` of each. Free
/// `result` with bezkit_model_analysis_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a bad option; BEZKIT_CANCELLED.
BEZKIT_API
bezkit_status bezkit_model_analyze(bezkit_context *context,
                                   const bezkit_model *model,
                                   const bezkit_model_analysis_options *options,
                                   bezkit_model_analysis **result);

/// Frees the analysis of a model. Never fails.
BEZKIT_API void bezkit_model_analysis_free(bezkit_model_analysis *analysis);

/// Fills `info` for the model's part at `index`.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_model_analysis_part(bezkit_context *context,
                                         const bezkit_model_analysis *analysis,
                                         size_t index,
                                         bezkit_part_analysis_info *info);

/// Fills `info` for a face of a part, and writes x, y and z of a point of each of its singular places.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_model_analysis_face(bezkit_context *context,
                                         const bezkit_model_analysis *analysis,
                                         size_t part,
                                         size_t face,
                                         bezkit_face_analysis_info *info,
                                         double *singular,
                                         size_t capacity,
                                         size_t *size);

/// Copies why a face of a part has no figures into your buffer: its length in bytes, and a NUL. The message is empty if
/// the face has not failed.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_model_analysis_message(bezkit_context *context,
                                            const bezkit_model_analysis *analysis,
                                            size_t part,
                                            size_t face,
                                            char *message,
                                            size_t capacity,
                                            size_t *size);

/// Reads two STEP or two IGES files as models, and measures what has become of the first in the second. Splines and
/// edges are paired by the numbers of their entities, which a conversion keeps. The edges are sewn and judged as
/// `options` say, so pass those of the conversion. NULL stands for the defaults. Free `result` with
/// bezkit_comparison_free().
///
/// Errors: those of bezkit_model_read(); BEZKIT_UNSUPPORTED for files of different formats.
BEZKIT_API
bezkit_status bezkit_cad_compare(bezkit_context *context,
                                 const char *before,
                                 size_t before_length,
                                 const char *after,
                                 size_t after_length,
                                 const bezkit_convert_options *options,
                                 bezkit_comparison **result);

/// Frees a comparison. Never fails.
BEZKIT_API void bezkit_comparison_free(bezkit_comparison *comparison);

/// Fills `info` with the counts and the unit.
///
/// Errors: only the common ones.
BEZKIT_API
bezkit_status bezkit_comparison_describe(bezkit_context *context,
                                         const bezkit_comparison *comparison,
                                         bezkit_comparison_info *info);

/// Fills `info` for the spline at `index`, in the first file's order. If it has changed and the two models use only a
/// part of it, your buffer gets ranges that enclose that part, laid out as by bezkit_conversion_trimmed(). Otherwise
/// the size is 0.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_comparison_spline(bezkit_context *context,
                                       const bezkit_comparison *comparison,
                                       size_t index,
                                       bezkit_spline_change_info *info,
                                       double *used,
                                       size_t capacity,
                                       size_t *size);

/// Fills `info` for the edge at `index`.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
BEZKIT_API
bezkit_status bezkit_comparison_edge(bezkit_context *context,
                                     const bezkit_comparison *comparison,
                                     size_t index,
                                     bezkit_edge_change_info *info);

/// Copies a text of the spline or edge at `index` into your buffer: its length in bytes of UTF-8, and a NUL. For the
/// number of one of its faces, `face` is below its `face_count`. Otherwise `face` is ignored.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
BEZKIT_API
bezkit_status bezkit_comparison_text(bezkit_context *context,
                                     const bezkit_comparison *comparison,
                                     bezkit_comparison_text_kind kind,
                                     size_t index,
                                     size_t face,
                                     char *text,
                                     size_t capacity,
                                     size_t *size);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* BEZKIT_H */
