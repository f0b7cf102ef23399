"""Each function takes a Mesh or simplices (n, k, d). Equal vertices count as one."""

from . import _arrays, _core
from ._arrays import Coordinates
from ._meshes import Mesh
from ._solids import to_mesh


def _compiled(mesh: Coordinates) -> tuple[_core.Mesh, int]:
    if (parts := _arrays.mesh_parts(mesh)) is None:
        rows = _arrays.simplex_rows(mesh, "simplices")
        return _core.join_vertices(_arrays.shapes(rows, "simplices")), rows.shape[2]
    vertices = _arrays.in_space(parts[0], "vertices", "n")
    corners = _arrays.corners(parts[1], "simplices", len(vertices))
    with _arrays.naming_nan(vertices=vertices):
        numbers = _arrays.flat(_arrays.padded(vertices))
        return _core.make_mesh(numbers, corners.reshape(-1), corners.shape[1]), vertices.shape[1]


def is_closed(mesh: Coordinates) -> bool:
    """Whether each facet belongs to an even number of simplices. Pentatopes count as closed."""
    return _compiled(mesh)[0].is_closed()


def is_oriented(mesh: Coordinates) -> bool:
    """Whether its oriented facets cancel; or for pentatopes, whether all have one orientation."""
    return _compiled(mesh)[0].is_oriented()


def boundary(mesh: Coordinates) -> Mesh:
    """The facets that do not cancel. Those of simplices that fill their space face outward."""
    compiled, dimension = _compiled(mesh)
    return to_mesh(compiled.boundary().parts(), dimension)


def skeleton(mesh: Coordinates, dimension: int) -> Mesh:
    """Each face of this dimension once: 0 gives the vertices in use, and 1 the edges."""
    compiled, space = _compiled(mesh)
    return to_mesh(compiled.skeleton(_arrays.natural(dimension, "dimension")).parts(), space)


def orient(mesh: Coordinates) -> Mesh:
    """With neighbours that agree: a boundary faces outward, and a filling is positive."""
    compiled, dimension = _compiled(mesh)
    return to_mesh(compiled.orient().parts(), dimension)
