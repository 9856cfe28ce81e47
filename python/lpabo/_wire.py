"""The messages of the private pipe. Go's package internal/cli/pipe describes them."""

import json
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import IO, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int32]
Bytes: TypeAlias = NDArray[np.uint8]
Field: TypeAlias = "str | float | Floats | Ints | Bytes | Sequence[Field] | Mapping[str, Field] | None"
Request: TypeAlias = dict[str, Field]

VERSION = 1
MAGIC = b"LPAB"
FRAME = struct.Struct("=4sII")
MOST_HEADER = 64 << 20  # ample, since all that grows with a model is in the arrays
MOST_BYTES = 1 << 36  # of a reply's arrays: more than the largest model has
JOINED_BYTES = 64 << 10  # a message up to this size goes in one system call
ITEM_BYTES = {"f8": 8, "i4": 4, "u1": 1}


class ProtocolError(Exception):
    """What was read is no message."""


def encode(request: Request) -> list[bytes | memoryview]:
    """Returns the pieces of a message. Each array is replaced by its place, counted from 1."""
    arrays: list[NDArray[np.generic]] = []

    def place(array: Floats | Ints | Bytes) -> int:
        arrays.append(np.ascontiguousarray(array).reshape(-1))
        return len(arrays)

    fields = json.dumps(request, default=place, allow_nan=False)
    table = ",".join(f'{{"kind":"{a.dtype.str[1:]}","count":{a.size}}}' for a in arrays)
    header = f'{{"arrays":[{table}],{fields[1:]}'.encode()
    pieces: list[bytes | memoryview] = [FRAME.pack(MAGIC, VERSION, len(header)) + header]
    pieces += [a.view(np.uint8).data for a in arrays]
    return [b"".join(pieces)] if sum(map(len, pieces)) <= JOINED_BYTES else pieces


def pack_texts(texts: Sequence[str]) -> Bytes:
    return np.frombuffer("".join(text + "\0" for text in texts).encode(errors="surrogateescape"), np.uint8)


@dataclass
class Reply:
    """A header's fields, with the arrays by name."""

    log: str = ""
    busy: bool = False
    error: str = ""
    fatal: bool = False
    name: str = ""
    maximize: bool = False
    status: str = ""
    message: str = ""
    method: str = ""
    iterations: int = 0
    pivots: int = 0
    nodes: int | None = None
    irreducible: bool = False
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    floats: dict[str, Floats] = field(default_factory=dict)
    ints: dict[str, Ints] = field(default_factory=dict)
    octets: dict[str, Bytes] = field(default_factory=dict)

    def texts(self, name: str) -> list[str]:
        return self.octets[name].tobytes().decode(errors="surrogateescape").split("\0")[:-1]


def receive(stream: IO[bytes]) -> Reply:
    """Reads a message. It raises EOFError if the stream ends first."""
    magic, version, size = FRAME.unpack(_read(stream, FRAME.size))
    if magic != MAGIC or size > MOST_HEADER:
        raise ProtocolError("its answer is malformed or oversized")
    if version != VERSION:
        raise ProtocolError(f"it speaks version {version} of the protocol, and the package version {VERSION}")
    try:
        header = json.loads(_read(stream, size))
        table = [(a["name"], a["kind"], range(a["count"]).stop) for a in header.pop("arrays", ())]
        sizes = [ITEM_BYTES[kind] * count for _, kind, count in table]
        reply = Reply(**header)
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise ProtocolError(f"its answer is malformed: {error!r}") from None
    if min(sizes, default=0) < 0 or sum(sizes) > MOST_BYTES:
        raise ProtocolError("its answer is malformed or oversized")
    for (name, kind, _), size in zip(table, sizes, strict=True):
        data = np.frombuffer(_read(stream, size), np.uint8).copy()
        if kind == "f8":
            reply.floats[name] = data.view(np.float64)
        elif kind == "i4":
            reply.ints[name] = data.view(np.int32)
        else:
            reply.octets[name] = data
    return reply


def _read(stream: IO[bytes], size: int) -> bytes:
    data = stream.read(size)
    if len(data) < size:
        raise EOFError
    return data
