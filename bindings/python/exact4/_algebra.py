import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from . import _arrays, _core
from ._arrays import Number
from ._errors import ArgumentError

Real: TypeAlias = "Algebraic | Number"


def _univariate(polynomial: str | Iterable[Number]) -> str | list[Number]:
    # NumPy's polynomial classes iterate too, but in another order or basis.
    if isinstance(polynomial, bytes | bytearray) or not isinstance(
        polynomial, Sequence | Iterator | np.ndarray
    ):
        raise TypeError(
            "expected text, or a sequence of coefficients with the constant first, "
            f"not {type(polynomial).__name__}"
        )
    return polynomial if isinstance(polynomial, str) else list(map(_arrays.exact, polynomial))


def compiled(number: object) -> _core.Algebraic:
    if isinstance(number, Algebraic):
        return number._value
    if isinstance(number, _core.Algebraic):
        return number
    return _core.Algebraic(_arrays.exact(number))


def _arithmetic(
    operation: Callable[[_core.Algebraic, _core.Algebraic], _core.Algebraic],
    is_swapped: bool = False,
) -> Callable[["Algebraic", Real], "Algebraic"]:
    def method(self: "Algebraic", other: Real) -> "Algebraic":
        try:
            operands = self._value, compiled(other)
        except TypeError:
            return NotImplemented  # type: ignore[no-any-return]
        return Algebraic(operation(*(operands[::-1] if is_swapped else operands)))

    return method


def _comparison(relation: Callable[[float, float], bool]) -> Callable[["Algebraic", object], bool]:
    def method(self: "Algebraic", other: object) -> bool:
        if isinstance(other, float | np.floating) and not np.isfinite(other):
            return relation(0, float(other))
        try:
            return relation(self._value.compare(compiled(other)), 0)
        except TypeError:
            return NotImplemented  # type: ignore[no-any-return]

    return method


def _quotient(left: _core.Algebraic, right: _core.Algebraic) -> _core.Algebraic:
    if right.compare(compiled(0)) == 0:
        raise ZeroDivisionError("division by zero")
    return left.over(right)


class Algebraic:
    """An exact real algebraic number.

    Arithmetic and comparison are exact, also with integers, Fractions and floats. `float` gives the
    nearest double. Arithmetic raises LimitError if the operands' degrees multiply to over 1024.
    """

    def __init__(self, number: "Real | _core.Algebraic" = 0) -> None:
        self._value: _core.Algebraic = compiled(number)

    @staticmethod
    def root(polynomial: str | Iterable[Number], low: Number, high: Number) -> "Algebraic":
        """The only distinct root from `low` to `high`, of a polynomial such as `roots` takes."""
        ends = _arrays.exact(low), _arrays.exact(high)
        return Algebraic(_core.root_in(_univariate(polynomial), *ends))

    def minimal_polynomial(self) -> list[int]:
        """Its coprime coefficients, with the constant first and the last positive."""
        return [int(coefficient) for coefficient in self._value.definition()[0]]

    def enclosure(self, bits: int = 64) -> tuple[Fraction, Fraction]:
        """The nearest multiples of 2^-bits on both sides, which are equal if the number is one."""
        return self._value.enclosure(_arrays.natural(bits, "bits", 31))

    def to_fraction(self) -> Fraction | None:
        """None if the number is irrational."""
        return self._value.rational()

    def sqrt(self) -> "Algebraic":
        return Algebraic(self._value.sqrt())

    __add__ = __radd__ = _arithmetic(_core.Algebraic.plus)
    __mul__ = __rmul__ = _arithmetic(_core.Algebraic.times)
    __sub__ = _arithmetic(_core.Algebraic.minus)
    __rsub__ = _arithmetic(_core.Algebraic.minus, is_swapped=True)
    __truediv__ = _arithmetic(_quotient)
    __rtruediv__ = _arithmetic(_quotient, is_swapped=True)
    __eq__ = _comparison(operator.eq)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __pow__(self, exponent: int) -> "Algebraic":
        count = operator.index(exponent)
        power = Algebraic(1)
        for bit in bin(abs(count))[2:]:
            power = power * power * self if bit == "1" else power * power
        return power if count >= 0 else 1 / power

    def __neg__(self) -> "Algebraic":
        return 0 - self

    def __pos__(self) -> "Algebraic":
        return self

    def __abs__(self) -> "Algebraic":
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return self != 0

    def __float__(self) -> float:
        return self._value.nearest()

    def __floor__(self) -> int:
        return int(self.enclosure(0)[0])

    def __ceil__(self) -> int:
        return int(self.enclosure(0)[1])

    def __int__(self) -> int:
        return math.ceil(self) if self < 0 else math.floor(self)

    def __hash__(self) -> int:
        rational = self.to_fraction()
        return hash(float(self) if rational is None else rational)

    def __str__(self) -> str:
        return self._value.text()

    def __repr__(self) -> str:
        return f"<Algebraic {float(self)!r}: {self}>"

    def __reduce__(self) -> tuple[object, ...]:
        return Algebraic.root, self._value.definition()


class _Enclosure(NamedTuple):
    low: Fraction
    high: Fraction
    multiplicity: int


class Root(_Enclosure):
    """The closed interval from `low` to `high` holds the root, and no other."""

    _polynomial: str | list[Number] | None = None

    @cached_property
    def value(self) -> Algebraic:
        """The root itself."""
        if self._polynomial is None:
            raise ArgumentError("only a Root that `roots` gave has a value")
        return Algebraic.root(self._polynomial, self.low, self.high)


def roots(polynomial: str | Iterable[Number], *, bits: int = 64) -> list[Root]:
    """The distinct real roots, ascending, each in an interval at most 2^-bits wide.

    The polynomial is text such as "x^2 - 2", or its coefficients with the constant first.
    A decimal in text has its face value. The zero polynomial raises ArgumentError, as every
    number is a root of it.
    """
    given = _univariate(polynomial)
    found = [Root(*root) for root in _core.roots(given, _arrays.natural(bits, "bits", 31))]
    for root in found:
        root._polynomial = given
    return found
