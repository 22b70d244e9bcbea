"""Polylines and meshes of single geometries, against the equations of the circle and the sphere."""

import math

import bezkit
import numpy as np
import pytest
from numpy.testing import assert_allclose

CIRCLE = bezkit.conic("ellipse", [0, 0], [2, 0], [0, 2], 0, math.tau)
SPHERE = bezkit.revolve(
    bezkit.conic("ellipse", [0, 0, 0], [0, 0, -2], [2, 0, 0], 0, math.pi), origin=[0, 0, 0], axis=[0, 0, 1]
)


def test_a_polyline_is_within_its_bound():
    line = bezkit.mesh(CIRCLE, 0.01)
    assert line.triangles.shape == line.corners.shape == line.normals.shape == (0, 3)
    assert_allclose(line.points, CIRCLE(line.parameters), atol=1e-14)
    assert line.parameters[[0, -1]].tolist() == [0, math.tau] and (np.diff(line.parameters) > 0).all()
    middles = (line.points[1:] + line.points[:-1]) / 2
    assert 0.001 < 2 - np.linalg.norm(middles, axis=1).min() <= line.bound <= 0.01


def test_a_sphere_is_closed_and_within_its_bound():
    ball = bezkit.mesh(SPHERE, 0.02)
    # This is Euler's formula for a closed mesh without handles.
    assert len(ball.triangles) == 2 * len(ball.points) - 4
    corners = ball.points[ball.triangles]
    assert 0.002 < 2 - np.linalg.norm(corners.mean(1), axis=1).min() <= ball.bound <= 0.02
    assert 4 / 3 * math.pi * 1.98**3 < np.linalg.det(corners).sum() / 6 < 4 / 3 * math.pi * 2**3
    assert_allclose(ball.normals[ball.corners], corners / 2, atol=1e-6)
    assert_allclose(SPHERE(*ball.parameters.T)[ball.corners], corners, atol=1e-12)
    assert repr(ball).startswith(f"<Mesh of {len(ball.points)} points and {len(ball.triangles)} triangles")
    with pytest.raises(ValueError, match="read-only"):
        ball.points[0] = 0


def test_an_obj_file_has_an_object_for_each_mesh(tmp_path):
    flat = bezkit.mesh(bezkit.Bezier.triangle(np.eye(3)), 0.1)
    line = bezkit.mesh(bezkit.Bezier.curve([[2, 3], [4, 5]]), 0.1)
    bezkit.write_obj(tmp_path / "both.OBJ", {"Fläche": flat, "line": line})
    contents = (tmp_path / "both.OBJ").read_bytes()
    assert contents == bezkit.to_obj([("Fläche", flat), ("line", line)])

    def rows(keyword):
        return [words[1:] for words in map(str.split, contents.decode().splitlines()) if words[:1] == [keyword]]

    assert rows("o") == [["Fläche"], ["line"]]
    assert sorted(np.array(rows("v"), float).tolist()) == [[0, 0, 1], [0, 1, 0], [1, 0, 0], [2, 3, 0], [4, 5, 0]]
    assert len(rows("f")) == 1 and rows("l") == [["4", "5"]]


def test_the_extension_of_another_format_is_refused(tmp_path):
    with pytest.raises(bezkit.InvalidInputError, match="stands for STL"):
        bezkit.write_obj(tmp_path / "ring.stl", {"ring": bezkit.mesh(CIRCLE, 1)})
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (bezkit.InvalidInputError, "tolerance", lambda: bezkit.mesh(CIRCLE, 0)),
        (bezkit.LimitExceededError, "10", lambda: bezkit.mesh(SPHERE, 0.01, max_vertices=10)),
        (bezkit.UnsupportedError, "dimension", lambda: bezkit.mesh(bezkit.Bezier.patch(np.eye(2)), 0.1)),
        (TypeError, "geometry must be", lambda: bezkit.mesh([[0, 0], [1, 1]], 0.1)),
        (TypeError, "'ring' must be a bezkit.Mesh", lambda: bezkit.to_obj({"ring": CIRCLE})),
        (TypeError, "name must be a string", lambda: bezkit.to_obj({1: bezkit.mesh(CIRCLE, 1)})),
        (bezkit.InvalidInputError, "NUL", lambda: bezkit.to_obj({"a\0b": bezkit.mesh(CIRCLE, 1)})),
    ],
)
def test_bad_input_is_named(error, words, call):
    with pytest.raises(error, match=words):
        call()
