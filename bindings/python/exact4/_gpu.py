"""Arrays on the GPU, which come and go by DLPack."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any, Literal, ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import DTypeLike, NDArray

from . import _core
from ._errors import ArgumentError

Device: TypeAlias = Literal["auto", "cpu", "gpu"]

# As DLPack numbers them.
_CPU, _CUDA, _MANAGED = 1, 2, 13
_DEFAULT_STREAM = 1
_CODES = {"i": 0, "u": 1, "f": 2, "b": 6}

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")


class GpuArray(NDArrayOperatorsMixin):
    """A result on the GPU. The `from_dlpack` of PyTorch, CuPy or Warp takes it without a copy.

    `numpy.asarray` copies it to the processor. Operators and pickling give such a copy, and
    indexing reads one that is made at its first use.
    """

    def __init__(self, memory: _core.GpuMemory, shape: tuple[int, ...], dtype: DTypeLike) -> None:
        self._memory = memory
        self.shape = shape
        self.dtype = np.dtype(dtype)

    def __dlpack_device__(self) -> tuple[int, int]:
        return _CUDA, 0

    def __dlpack__(
        self,
        *,
        stream: int | None = None,
        max_version: tuple[int, int] | None = None,
        dl_device: tuple[int, int] | None = None,
        copy: bool | None = None,
    ) -> object:
        # It was finished before it was returned, so no stream has to wait.
        if dl_device == (_CPU, 0) and copy is not False:
            return np.asarray(self).__dlpack__(max_version=max_version)
        if dl_device not in (None, (_CUDA, 0)):
            raise BufferError("the array is on the first GPU")
        memory = upload(np.asarray(self))._memory if copy else self._memory
        return memory.capsule(list(self.shape), _CODES[self.dtype.kind], 8 * self.dtype.itemsize)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("an array on the GPU cannot be read without a copy")
        return np.asarray(download(self), dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:  # noqa: ANN401
        if any(map(holds, options.get("out", ()))):
            return NotImplemented
        copies = [download(one) if holds(one) else one for one in inputs]
        return getattr(ufunc, method)(*copies, **options)

    def __bool__(self) -> bool:
        return bool(download(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return np.asarray, (download(self),)

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, rows: Any) -> Any:  # noqa: ANN401
        return self._on_host[rows]

    def __repr__(self) -> str:
        return f"GpuArray(shape={self.shape}, dtype={self.dtype})"

    @functools.cached_property
    def _on_host(self) -> NDArray[Any]:
        return download(self)


def holds(values: object) -> bool:
    """Whether they are an array on the GPU."""
    if isinstance(values, np.ndarray | list | tuple) or not hasattr(values, "__dlpack_device__"):
        return False
    kind, number = values.__dlpack_device__()
    if kind == _CUDA and number != 0:
        raise ArgumentError(
            f"the array is on GPU {number}; make it the first with CUDA_VISIBLE_DEVICES"
        )
    return kind in (_CUDA, _MANAGED)


def capsule(values: Any) -> object:  # noqa: ANN401
    """Good for one use. Its maker has the stream that exact4 uses wait until the array is ready."""
    return values.__dlpack__(stream=_DEFAULT_STREAM)


def _layout(values: object) -> tuple[np.dtype[Any], list[int], list[int]]:
    code, bits, shape, strides = _core.gpu_layout(capsule(values))
    for kind, known in _CODES.items():
        if code == known:
            return np.dtype(f"{kind}{bits // 8}"), shape, strides
    raise TypeError("an array on the GPU must hold plain floats, integers or booleans")


def dense_rows(values: object) -> tuple[int, ...] | None:
    """The shape (n, points, d), if they are float64 on the GPU that kernels can read in place."""
    if not holds(values):
        return None
    dtype, shape, strides = _layout(values)
    if dtype != np.float64 or len(shape) != 3 or strides != [shape[1] * shape[2], shape[2], 1]:
        return None
    return tuple(shape)


def download(values: object) -> NDArray[Any]:
    dtype, shape, steps = _layout(values)
    if 0 in shape:
        return np.empty(shape, dtype)
    strides = [step * dtype.itemsize for step in steps]
    reaches = [stride * (length - 1) for stride, length in zip(strides, shape, strict=True)]
    start = sum(reach for reach in reaches if reach < 0)
    memory = _core.download(capsule(values), start, sum(map(abs, reaches)) + dtype.itemsize)
    return np.ndarray(shape, dtype, memory, -start, strides)


def upload(array: NDArray[Any]) -> GpuArray:
    memory = _core.upload(np.ascontiguousarray(array).reshape(-1).view(np.uint8))
    return GpuArray(memory, array.shape, array.dtype)


def _uploaded(result: Any) -> Any:  # noqa: ANN401
    """Fractions and text stay where they are."""
    if isinstance(result, np.ndarray):
        return upload(result) if result.dtype.kind in _CODES else result
    if dataclasses.is_dataclass(result) and not isinstance(result, type):
        return type(result)(*map(_uploaded, vars(result).values()))
    return result._make(map(_uploaded, result)) if hasattr(result, "_make") else result


def answering_there(call: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """If an argument is on the GPU, so are the arrays of the result."""

    @functools.wraps(call)
    def wrapped(*arguments: _Parameters.args, **options: _Parameters.kwargs) -> _Result:
        result = call(*arguments, **options)
        return _uploaded(result) if any(map(holds, (*arguments, *options.values()))) else result

    return wrapped
