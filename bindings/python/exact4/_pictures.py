import base64
import os
import pathlib
from dataclasses import dataclass, field
from typing import Literal

from . import _core
from ._arrays import natural
from ._errors import ArgumentError, FileError
from ._files import Path


@dataclass(frozen=True)
class Picture:
    """The bytes of an image file. A notebook shows it."""

    data: bytes = field(repr=False)
    format: Literal["png", "svg"]

    def save(self, path: Path) -> None:
        file = pathlib.Path(os.fsdecode(path))
        if file.suffix.lower() != "." + self.format:
            raise ArgumentError(f"this picture's file must end in .{self.format}, not {file.name}")
        try:
            file.write_bytes(self.data)
        except OSError as error:
            raise FileError(f"{file}: {error.strerror}") from error

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        if self.format == "svg":
            return {"image/svg+xml": self.data.decode()}
        return {"image/png": base64.b64encode(self.data).decode()}


def draw(
    cut: _core.Slice, size: int, view: tuple[float, float], is_smooth: bool, threads: int
) -> Picture:
    pixels = natural(size, "size")
    if cut.is_planar():
        return Picture(cut.svg(pixels).encode(), "svg")
    azimuth, elevation = map(float, view)
    return Picture(
        cut.png(pixels, azimuth, elevation, is_smooth, natural(threads, "threads")), "png"
    )
