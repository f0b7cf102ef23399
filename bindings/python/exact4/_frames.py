"""Tables whose columns have names and types of their own: data frames and structured arrays.

Converting one as a whole would find a common type, and so round large integers beside floats.
"""

import datetime
import numbers
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import ArgumentError

Columns: TypeAlias = list[tuple[str, NDArray[Any]]]

ANY_SPACE = "d"
"""An axis of as many coordinates as the input shows."""

_EXACT_IN_DOUBLES = 2**53
# By the length of a simplex's row, as in a file.
_BARE_DIMENSIONS = {2: 2, 3: 3, 6: 3, 9: 3}


def fits_doubles(array: NDArray[Any]) -> bool:
    if array.dtype.kind == "f":
        return array.dtype.itemsize <= 8
    return array.dtype.kind in "iu" and (
        array.size == 0 or max(int(array.max()), -int(array.min())) <= _EXACT_IN_DOUBLES
    )


def _label(name: object) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def columns_of(values: Any) -> Columns | None:  # noqa: ANN401
    """None unless it is a structured array, or a table of pandas, Polars, Arrow or the like."""
    if isinstance(values, np.ndarray):
        if values.dtype.names is None or values.ndim != 1:
            return None
        return [(name, values[name]) for name in values.dtype.names]
    if not hasattr(type(values), "columns"):
        return None
    if not hasattr(values, "items"):
        names = getattr(values, "column_names", values.columns)
        return [(_label(name), np.asarray(values[name])) for name in names]
    return [(_label(name), np.asarray(column)) for name, column in values.items()]


def index_of(values: Any) -> Columns:  # noqa: ANN401
    """The levels of a pandas index that have names or hold dates, and are no columns as well."""
    index = getattr(values, "index", None)
    columns = []
    for level, name in enumerate(getattr(index, "names", ())):
        cells = np.asarray(index.get_level_values(level))  # type: ignore[union-attr]
        if name is None:
            if has_dates(cells):
                columns.append(("timestamp", cells))
        elif name not in values.columns:
            columns.append((_label(name), cells))
    return columns


def has_dates(array: NDArray[Any]) -> bool:
    """Dates and durations have no unit that a coordinate could take for granted."""
    if array.dtype != object:
        return array.dtype.kind in "mM"
    kinds = datetime.date | datetime.time | datetime.timedelta | np.datetime64 | np.timedelta64
    return any(isinstance(cell, kinds) for cell in array.flat)


def _has_text(column: NDArray[Any]) -> bool:
    if column.dtype != object:
        return column.dtype.kind not in "fiuc"
    return not any(isinstance(cell, numbers.Number | Decimal) for cell in column)


def stacked(columns: Columns) -> NDArray[Any]:
    """Side by side, with no rounding."""
    for label, part in columns:
        if has_dates(part):
            raise TypeError(f"the column {label!r} has dates or durations; convert them to numbers")
    parts = [part for _, part in columns]
    if not parts:
        return np.empty((0,))
    if len({part.dtype for part in parts}) > 1:
        fast = np.float64 if any(part.dtype.kind == "f" for part in parts) else np.int64
        common = fast if all(map(fits_doubles, parts)) else object
        parts = [part.astype(common) for part in parts]
    return np.stack(parts, axis=1)


def as_array(columns: Columns, name: str, axes: tuple[int | str, ...]) -> NDArray[Any]:
    """The coordinates that the columns name, as those of a table in a file would."""
    if len(axes) < 2 or not columns or any(part.ndim != 1 for _, part in columns):
        raise ArgumentError(f"{name} must be an array, or a table with a number in each cell")
    dimension = 4 if axes[-1] == ANY_SPACE else int(axes[-1])
    points = 1 if len(axes) == 2 else 0 if isinstance(axes[1], str) else axes[1]
    names = [(label, _has_text(part)) for label, part in columns]
    try:
        order = _core.column_order(names, dimension, points, name == "velocities")
        if None in order:
            named = order.index(None)
            dimension = named if axes[-1] == ANY_SPACE else max(named, dimension)
            order = [column for at, column in enumerate(order) if at % 4 < dimension]
        elif axes[-1] == ANY_SPACE and points > 0:
            dimension = max(len(order) // points, 1)
        elif axes[-1] == ANY_SPACE:
            dimension = _BARE_DIMENSIONS.get(len(order), 4)
        elif points == 0 and dimension < 4:
            order = _core.column_order(names, dimension, len(order) // dimension, False)
    except ArgumentError as error:
        raise ArgumentError(f"{name}: {error}") from None
    zeros = ("w", np.zeros(len(columns[0][1])))
    array = stacked([zeros if column is None else columns[column] for column in order])
    if len(axes) == 2 or len(order) % dimension != 0:
        return array
    return array.reshape(len(array), len(order) // dimension, dimension)
