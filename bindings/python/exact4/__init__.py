"""Exact-arithmetic geometry in four dimensions.

Coordinates are arrays of floats, integers or Fractions, and are never rounded. Sets are closed, so
touching is intersecting. Long calls release the GIL.
"""

from . import _core
from ._algebra import Algebraic, Root, roots
from ._arrangements import Arrangement, Face, intersecting, verify
from ._checks import Mistake, Verdict, check, find_mistakes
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
from ._distances import ClosestPoints, MeshLocator, MeshPoints, closest_points, squared_distance
from ._errors import ArgumentError, DeviceError, Error, FileError, LimitError
from ._files import generate, read, read_halfspaces, read_mesh, read_points, write
from ._formulas import Cad, Cell, RangeIndex, satisfy
from ._gpu import GpuArray
from ._hulls import Hull, delaunay, hull
from ._meshes import Mesh
from ._pictures import Picture
from ._queries import Hits, Index, Nearest, Report, in_sphere, intersection, intersects, orientation
from ._solids import Solid, boolean, extrude, project, sweep, volume, winding_volume
from ._topology import boundary, is_closed, is_oriented, orient, skeleton
from ._transforms import Transform
from ._validation import Validation, validate

__version__: str = _core.version

__all__ = [
    "Algebraic",
    "ArgumentError",
    "Arrangement",
    "Cad",
    "Cell",
    "ClosestPoints",
    "ContactScene",
    "DeviceError",
    "Error",
    "Face",
    "FileError",
    "GpuArray",
    "Hits",
    "Hull",
    "Index",
    "LimitError",
    "Mesh",
    "MeshContacts",
    "MeshLocator",
    "MeshPoints",
    "Mistake",
    "MovingMesh",
    "NearPairs",
    "Nearest",
    "Pair",
    "Pairs",
    "Picture",
    "RangeIndex",
    "Report",
    "Root",
    "Solid",
    "Step",
    "Transform",
    "Validation",
    "Verdict",
    "boolean",
    "boundary",
    "check",
    "closest_points",
    "collide",
    "delaunay",
    "edge_edge",
    "extrude",
    "find_mistakes",
    "generate",
    "hull",
    "in_sphere",
    "intersecting",
    "intersection",
    "intersects",
    "is_closed",
    "is_oriented",
    "orient",
    "orientation",
    "project",
    "read",
    "read_halfspaces",
    "read_mesh",
    "read_points",
    "roots",
    "satisfy",
    "skeleton",
    "squared_distance",
    "sweep",
    "validate",
    "verify",
    "vertex_edge",
    "vertex_face",
    "vertex_vertex",
    "volume",
    "winding_volume",
    "write",
]
