class Error(Exception):
    """The base of everything that exact4 raises, apart from TypeError and MemoryError."""


class ArgumentError(Error, ValueError):
    """A call broke its contract: a NaN, an array of the wrong shape, an unknown name."""


class FileError(Error, OSError):
    """A file cannot be read, understood or written. The message is "FILE:LINE: CAUSE"."""


class LimitError(Error):
    """A stated limit was reached. The message names it."""


class DeviceError(Error):
    """The GPU is missing or full, or has failed."""
