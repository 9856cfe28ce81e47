"""The messages of the private pipe. Go's package internal/cli/pipe describes them."""

import json
import math
import numbers
import struct
from fractions import Fraction
from typing import IO, Any, NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int32]
# A Go struct by its fields' names. Their types are Go's to declare, and a field that is nil there is absent.
Fields: TypeAlias = dict[str, Any]

VERSION = 3
MAGIC = b"LPAB"
FRAME = struct.Struct("=4sIQQ")
MOST_BYTES = 1 << 36  # of a reply: more than the largest model has
JOINED_BYTES = 64 << 10  # a message up to this size goes in one system call
WORD = 8  # bytes, at a multiple of which each array starts


class ProtocolError(Exception):
    """What was read is no message."""


class Tagged:
    """Stands for a list of texts, or for a float that is not finite."""

    def __init__(self, value: list[str] | float) -> None:
        self.value = value


@numbers.Rational.register
class _Reduced(NamedTuple):
    """A Fraction takes this as it is. To reduce long numbers again would take longer than the solve."""

    numerator: int
    denominator: int


def encode(request: Fields) -> list[bytes | memoryview]:
    """Returns the pieces of a message."""
    pieces: list[bytes | memoryview] = []
    size = 0

    def tag(value: Floats | Ints | Fraction | Tagged) -> Fields:
        nonlocal size
        data: bytes | memoryview
        more = []
        if isinstance(value, np.ndarray):
            kind = value.dtype.str[1:]
            data = value.tobytes() if value.nbytes < JOINED_BYTES else np.ascontiguousarray(value).data.cast("B")
        elif not isinstance(value, Tagged):
            above, below = (abs(n).to_bytes((n.bit_length() + 7) // 8, "big") for n in value.as_integer_ratio())
            kind, data, more = "fraction", bytes([value < 0]) + above + below, [1 + len(above)]
        elif isinstance(value.value, list):
            kind, data = "texts", "\0".join([*value.value, ""]).encode(errors="surrogateescape")
        else:
            return {"$": ["float", str(value.value)]}
        at, padding = size, bytes(-len(data) % WORD)
        pieces.extend((data, padding))
        size += len(data) + len(padding)
        return {"$": [kind, at, len(data), *more]}

    header = json.dumps(request, default=tag, allow_nan=False, check_circular=False, separators=(",", ":")).encode()
    pieces.insert(0, FRAME.pack(MAGIC, VERSION, len(header), size) + header)
    return [b"".join(pieces)] if size <= JOINED_BYTES else pieces


def sendable(value: object) -> object:
    """Returns a part of a reply as a request can carry it."""
    if isinstance(value, dict):
        return {name: sendable(field) for name, field in value.items()}
    if isinstance(value, list):
        return [sendable(item) for item in value]
    return Tagged(value) if isinstance(value, float) and not math.isfinite(value) else value


def receive(stream: IO[bytes]) -> Fields:
    """Reads a message. It raises EOFError if the stream ends first."""
    magic, version, header_size, size = FRAME.unpack(_read(stream, FRAME.size))
    if magic == MAGIC and version != VERSION:
        raise ProtocolError(f"it speaks version {version} of the protocol, and the package version {VERSION}")
    if magic != MAGIC or header_size + size > MOST_BYTES:
        raise ProtocolError("its answer is malformed or oversized")
    header, data = _read(stream, header_size), memoryview(bytearray(_read(stream, size)))

    def untag(fields: Fields) -> object:
        if "$" not in fields:
            return fields
        kind, at, *length = fields["$"]
        if kind == "float":
            return float(at)
        array = data[at : at + length[0]]
        if kind == "fraction":
            above, below = (int.from_bytes(part, "big") for part in (array[1 : length[1]], array[length[1] :]))
            return Fraction(cast(numbers.Rational, _Reduced(-above if array[0] else above, below)))
        return str(array, errors="surrogateescape").split("\0")[:-1] if kind == "texts" else np.frombuffer(array, kind)

    try:
        return dict(json.loads(header, object_hook=untag))
    except (ValueError, TypeError, IndexError) as error:
        raise ProtocolError(f"its answer is malformed: {error!r}") from None


def _read(stream: IO[bytes], size: int) -> bytes:
    data = stream.read(size)
    if len(data) < size:
        raise EOFError
    return data
