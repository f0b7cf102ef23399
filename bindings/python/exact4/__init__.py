"""Exact-arithmetic geometry in four dimensions.

Coordinates are arrays of floats, integers or Fractions, and are never rounded. Sets are closed, so
touching is intersecting. Long calls release the GIL.
"""

from . import _core
from ._algebra import Root, roots
from ._arrangements import Arrangement, Face, Solid, boolean, verify, volume, winding_volume
from ._collisions import (
    MeshContacts,
    MovingMesh,
    collide,
    edge_edge,
    vertex_edge,
    vertex_face,
    vertex_vertex,
)
from ._contacts import ContactScene, NearPairs, Pair, Pairs, Step
from ._errors import ArgumentError, Error, FileError, LimitError
from ._files import generate, read, write
from ._meshes import Mesh
from ._queries import Hits, Index, Report, in_sphere, intersection, intersects, orientation

__version__: str = _core.version

__all__ = [
    "ArgumentError",
    "Arrangement",
    "ContactScene",
    "Error",
    "Face",
    "FileError",
    "Hits",
    "Index",
    "LimitError",
    "Mesh",
    "MeshContacts",
    "MovingMesh",
    "NearPairs",
    "Pair",
    "Pairs",
    "Report",
    "Root",
    "Solid",
    "Step",
    "boolean",
    "collide",
    "edge_edge",
    "generate",
    "in_sphere",
    "intersection",
    "intersects",
    "orientation",
    "read",
    "roots",
    "verify",
    "vertex_edge",
    "vertex_face",
    "vertex_vertex",
    "volume",
    "winding_volume",
    "write",
]
