"""MATLAB's ``.mat`` files of versions 5 to 7, through SciPy."""

import io
import struct
import zlib
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from generator.errors import InputError
from generator.readers import limits
from generator.readers.archives import archive_state, only_name
from generator.readers.arrays import Table, from_sparse
from generator.readers.foreign import own_errors
from generator.readers.options import Options
from generator.readers.readings import KINDS
from generator.readers.source import MARKED, Format, Source
from generator.states.dense import State
from generator.states.precision import Array

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15  # types of element
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_SPARSE = 5  # the class of an array; those from here to 15 hold numbers
_COMPLEX = 0x800
_BROKEN = "it is not a whole .mat file"


def _elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    """Yield the type and the content of each data element of a .mat file."""
    place = 0
    while place < len(data):
        kind, size = struct.unpack_from(order + "II", data, place)
        start, step = place + 8, 8 + size + (0 if kind == _COMPRESSED else -size % 8)
        if kind >> 16:  # a short one has its size and content within the tag
            kind, size, start, step = kind & 0xFFFF, kind >> 16, place + 4, 8
        if start + size > min(len(data), place + step):
            raise InputError(f"{_BROKEN}: it is cut short")
        yield kind, data[start : start + size]
        place += step


def _numeric_part(data: bytes) -> tuple[bytes, list[str]]:
    """Return the file with only its numeric arrays, and the other variables' names.

    It is unpacked, and its layout is checked: SciPy trusts the sizes and types that
    it meets, and can crash on wrong ones.
    """
    order = "<" if data[126:128] == b"IM" else ">"
    kept, others, total = [data[:_HEADER_BYTES]], [], 0
    for kind, body in _elements(data[_HEADER_BYTES:], order):
        if kind == _COMPRESSED:
            body = zlib.decompressobj().decompress(body, limits.MAX_BYTES + 1 - total)
            limits.check_bytes(total := total + len(body))
            kind, body = next(_elements(body, order))
        [flags] = struct.unpack_from(order + "I", body, 8)
        if kind == _MATRIX and _SPARSE <= flags & 0xFF <= 15:
            parts = list(_elements(body, order))
            count = 4 + 2 * (flags & 0xFF == _SPARSE) + bool(flags & _COMPLEX)
            numbers = {each for each, _ in parts[3:]} <= _NUMBER_TYPES
            if len(parts) != count or len(parts[0][1]) != 8 or not numbers:
                raise InputError(f"{_BROKEN}: an array is damaged")
            body += bytes(-len(body) % 8)
            kept += [struct.pack(order + "II", _MATRIX, len(body)), body]
        elif kind == _MATRIX:
            # The name follows the flags and the shape, and an object has no shape.
            names = (
                name for each, name in islice(_elements(body, order), 3) if each == 1
            )
            others.append(next(names, b"").decode("ascii", "replace"))
    return b"".join(kept), list(filter(None, others))


def _contents(
    source: Source,
) -> tuple[list[str], Callable[[str], Array], dict[str, Any]]:
    """Return the arrays' names, a function that loads one, and the other variables."""
    from scipy.io import loadmat, whosmat

    if source.data.startswith(b"MATLAB 7.3"):
        raise InputError("it is a .mat file of version 7.3; save it with -v7")
    with own_errors(_BROKEN):
        data, unread = _numeric_part(source.data)
        shapes = {name: shape for name, shape, _ in whosmat(io.BytesIO(data))}

    def load(name: str) -> Array:
        limits.check_shape(shapes[name])
        with own_errors(_BROKEN):
            value = loadmat(io.BytesIO(data), variable_names=[name])[name]
            return value if isinstance(value, np.ndarray) else from_sparse(value)

    others: dict[str, Any] = dict.fromkeys(unread, ...)  # text, cells and structs
    others |= {name: load(name).item() for name in shapes if shapes[name] == (1, 1)}
    return (
        [name for name in shapes if name not in others and name[:2] != "__"],
        load,
        others,
    )


def _read(source: Source, options: Options) -> list[State]:
    return [archive_state(*_contents(source), options)]


def _matrix(source: Source) -> Table:
    names, load, _ = _contents(source)
    return Table.of(load(only_name(names)))


def _resemblance(source: Source) -> float:
    has_order = source.data[126:128] in (b"IM", b"MI")
    return MARKED * (source.data.startswith(b"MATLAB") and has_order)


FORMAT = Format(
    name="MATLAB arrays",
    kinds=(*KINDS, "stabilizers"),
    resemblance=_resemblance,
    read=_read,
    matrix=_matrix,
)
