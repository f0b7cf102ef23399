"""What takes polynomials and formulas as text: decompositions, satisfying points, and ranges."""

import operator
import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core, _frames
from ._algebra import Algebraic, Real, compiled
from ._arrays import Coordinates
from ._errors import ArgumentError
from ._queries import Report

Texts: TypeAlias = str | Iterable[str]


def _texts(texts: Texts, name: str) -> list[str]:
    return [texts] if isinstance(texts, str) else [_arrays.text(text, name) for text in texts]


def _names(variables: Texts) -> list[str]:
    """One text is cut at commas and blanks."""
    if isinstance(variables, str):
        return variables.replace(",", " ").split()
    return _texts(variables, "a variable")


def _limits(budget: int, threads: int) -> tuple[int, int]:
    return _arrays.natural(budget, "budget", 64), _arrays.natural(threads, "threads")


class Cell(NamedTuple):
    id: int
    dimension: int
    signs: tuple[int, ...]
    """-1, 0 or 1 for each polynomial."""
    positions: tuple[int, ...]
    """For each variable, the place in its stack: even for an open interval, odd for a root."""


class Cad:
    """The connected cells on which polynomials keep their signs, as `exact4 cad` finds them.

    The last variable is projected first. Without `variables` they are x y z w, or x1 x2 ...
    A call raises LimitError once it has done about `budget` microseconds of work.
    """

    def __init__(
        self,
        polynomials: Texts,
        variables: Texts = (),
        *,
        budget: int = _core.default_budget,
        threads: int = 0,
    ) -> None:
        texts = _texts(polynomials, "a polynomial")
        self._cad, names = _core.make_cad(texts, _names(variables), *_limits(budget, threads))
        self.variables: tuple[str, ...] = tuple(names)

    def __len__(self) -> int:
        return self._cad.size()

    def _id(self, cell: int | Cell) -> int:
        return range(len(self))[cell.id if isinstance(cell, Cell) else operator.index(cell)]

    def __getitem__(self, cell: int) -> Cell:
        signs, positions = self._cad.cell(self._id(cell))
        dimension = sum(place % 2 == 0 for place in positions)
        return Cell(self._id(cell), dimension, tuple(signs), tuple(positions))

    def __iter__(self) -> Iterator[Cell]:
        return (self[cell] for cell in range(len(self)))

    def sample(self, cell: int | Cell) -> tuple[Algebraic, ...]:
        """A point in the cell."""
        return self.samples([cell])[0]

    def samples(self, cells: Iterable[int | Cell] | None = None) -> list[tuple[Algebraic, ...]]:
        """A point in each of these cells, or in all. It is much faster than one by one."""
        ids = list(range(len(self)) if cells is None else map(self._id, cells))
        return [tuple(map(Algebraic, point)) for point in self._cad.samples(ids)]

    def locate(self, point: Iterable[Real]) -> int:
        """The id of the cell that holds the point."""
        return self._cad.locate(list(map(compiled, point)))

    def svg(self) -> str:
        """A picture of the cells of a plane."""
        return self._cad.svg(list(self.variables))

    def _repr_svg_(self) -> str | None:
        return self.svg() if len(self.variables) == 2 and len(self) <= 10_000 else None


def satisfy(
    formula: str, variables: Texts = (), *, budget: int = _core.default_budget, threads: int = 0
) -> dict[str, Algebraic] | None:
    """A value for each variable that makes the formula true, or None if there is no such point.

    The formula is one such as "x^2 + y^2 = 1 and not x*y <= 1/3". `budget` is as for `Cad`.
    """
    text = _arrays.text(formula, "formula")
    point, names = _core.satisfy(text, _names(variables), *_limits(budget, threads))
    return None if point is None else dict(zip(names, map(Algebraic, point), strict=True))


class RangeIndex:
    """Which points, of shape (n, d) for any d, satisfy formulas such as "x^2 + y^2 <= 1".

    The coordinates are x y z w or x1 x2 ..., unless `variables` names them. The columns of a data
    frame go by their own names, and `variables` picks among them.
    """

    def __init__(
        self,
        points: Coordinates,
        variables: Texts = (),
        *,
        engine: Literal["auto", "scan", "multilevel"] = "auto",
        threads: int = 0,
    ) -> None:
        self._variables = _names(variables)
        if (columns := _frames.columns_of(points)) is not None:
            points = _frames.stacked(self._pick(columns))
        array = _arrays.checked(points, "points", "n", len(self._variables) or "d")
        with _arrays.naming_nan(points=array):
            self._points = _core.make_range_points(_arrays.flat(array), array.shape[1])
        self._options = _arrays.text(engine, "engine"), _arrays.natural(threads, "threads")
        self._size = len(array)
        self._index: _core.RangeIndex | None = None
        self._asked = self._planned = 0

    def _pick(self, columns: _frames.Columns) -> _frames.Columns:
        labels = [label for label, _ in columns]
        if all(label.isdigit() for label in labels):
            return columns
        if not self._variables:
            self._variables = [
                label
                for label, part in columns
                if re.fullmatch(r"[A-Za-z_]\w*", label, re.ASCII) and not _frames._has_text(part)
            ]
        if not self._variables or any(labels.count(name) != 1 for name in self._variables):
            raise ArgumentError(f"each variable must name one of the columns {labels}")
        return [columns[labels.index(name)] for name in self._variables]

    def __len__(self) -> int:
        return self._size

    def _prepared(self, formulas: Texts) -> tuple[_core.RangeIndex, _core.Formulas]:
        """The index is fitted to the formulas, and again when their number has grown eightfold."""
        texts = _texts(formulas, "a formula")
        parsed = self._points.parse(texts, self._variables)
        self._asked += len(texts)
        if self._index is None or self._asked >= 8 * self._planned:
            self._index = self._points.index(parsed, self._asked, *self._options)
            self._planned = self._asked
        return self._index, parsed

    def detect(self, formulas: Texts) -> NDArray[np.bool_]:
        """For each formula, whether a point satisfies it."""
        index, parsed = self._prepared(formulas)
        return index.detect(parsed).view(np.bool_)

    def count(self, formulas: Texts) -> NDArray[np.int64]:
        """For each formula, how many points satisfy it."""
        index, parsed = self._prepared(formulas)
        return index.count(parsed).view(np.int64)

    def report(self, formulas: Texts) -> Report:
        """For each formula, the ids of those points."""
        index, parsed = self._prepared(formulas)
        return Report(*index.report(parsed))

    def enclose(self, formulas: Texts) -> Report:
        """For each point, the ids of the formulas that it satisfies."""
        parsed = self._points.parse(_texts(formulas, "a formula"), self._variables)
        return Report(*self._points.enclose(parsed, *self._options))
