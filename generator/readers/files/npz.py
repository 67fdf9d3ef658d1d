"""NumPy's ``.npz`` archives, and the sparse matrices that SciPy saves in them."""

import io
import zipfile
from collections.abc import Callable

from generator.errors import InputError
from generator.readers.archives import archive_state, only_name
from generator.readers.arrays import Table, from_sparse
from generator.readers.files.npy import load_npy
from generator.readers.foreign import own_errors
from generator.readers.limits import check_bytes, check_shape
from generator.readers.names import key_role
from generator.readers.options import Options
from generator.readers.readings import KINDS
from generator.readers.source import MARKED, Format, Source
from generator.states.dense import State
from generator.states.precision import Array

_SINGLE_VALUED = ("size", "nodes", "k", "order", "levels", "directed")
_BROKEN = "it is not a whole .npz archive"


def contents(
    source: Source, any_shape: bool = False
) -> tuple[list[str], Callable[[str], Array]]:
    """Return the names of the arrays, and a function that loads one by its name."""
    with own_errors(_BROKEN):
        archive = zipfile.ZipFile(io.BytesIO(source.data))
    members = archive.infolist()
    # Only these two methods unpack in steps that stop at the stated size.
    plain = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    if not all(
        m.filename.endswith(".npy") and m.compress_type in plain for m in members
    ):
        raise InputError("it is an archive, but no .npz; save a spreadsheet as CSV")
    check_bytes(sum(member.file_size for member in members))
    names = [member.filename.removesuffix(".npy") for member in members]

    def load(name: str) -> Array:
        member = members[names.index(name)]
        with own_errors(_BROKEN), archive.open(member) as file:
            return load_npy(file.read(member.file_size), any_shape)

    def load_sparse(_: str) -> Array:
        from scipy.sparse import load_npz

        with own_errors("it is not a whole sparse matrix"):
            arrays = {name: load(name) for name in names}  # checks the size of each
            check_shape(arrays["shape"].tolist())
            return from_sparse(load_npz(io.BytesIO(source.data)))

    if {"format", "shape", "data"} <= set(names):
        return [source.name], load_sparse
    return names, load


def _read(source: Source, options: Options) -> list[State]:
    names, load = contents(source)
    # Only a few roles ask for a single value, so no other array is loaded to see.
    asked = [name for name in names if key_role(name) in _SINGLE_VALUED]
    small = {name: array for name in asked if (array := load(name)).ndim < 2}
    others = {name: array.tolist() for name, array in small.items()}
    others = others if len(others) < len(names) else {}
    arrays = [name for name in names if name not in others]
    return [archive_state(arrays, load, others, options)]


def _matrix(source: Source) -> Table:
    names, load = contents(source)
    return Table.of(load(only_name(names)))


FORMAT = Format(
    name="an archive of arrays",
    kinds=(*KINDS, "stabilizers", "coordinates"),
    resemblance=lambda source: MARKED * source.data.startswith(b"PK\x03\x04"),
    read=_read,
    matrix=_matrix,
)
