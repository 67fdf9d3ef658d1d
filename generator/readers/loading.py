"""Opening state files."""

import gzip
import io
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from os import PathLike, fspath

from generator.errors import InputError
from generator.readers import limits
from generator.readers.arrays import Table
from generator.readers.foreign import reworded
from generator.readers.notes import Guess, announce, noted
from generator.readers.options import Options
from generator.readers.paulis import from_css
from generator.readers.readings import named_halves
from generator.readers.registry import read_matrix, read_source
from generator.readers.source import Source
from generator.spelling import reading_option
from generator.states.dense import State

FileName = str | PathLike[str]


def shown_name(path: FileName) -> str:
    """Return the name of a file as messages give it."""
    return "standard input" if path == "-" else fspath(path)


@contextmanager
def named_errors(path: FileName) -> Iterator[None]:
    """Put the name of a file before each error."""
    try:
        with reworded(f"{shown_name(path)}: "):
            yield
    except OSError as error:
        raise InputError(f"cannot read {shown_name(path)}: {error.strerror}") from None


def open_source(path: FileName) -> Source:
    """Read a file or standard input into a ``Source``, and unpack it if it is gzip."""
    if path == "-" and sys.stdin is None:
        raise InputError("it is closed")
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
        data = file.read(limits.MAX_BYTES + 1)
    limits.check_bytes(len(data))
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"it is not a whole gzip file: {error}") from None
        limits.check_bytes(len(data))
    return Source(data, os.path.basename(path).removesuffix(".gz"))


def matrix_file(path: FileName) -> Table:
    """Return the matrix in a file that holds just one."""
    with named_errors(path):
        return read_matrix(open_source(path))


def _halves(path: FileName) -> tuple[str, str] | None:
    """Return the two files in a name such as ``hx.txt+hz.txt``, or else None."""
    name = fspath(path)
    if "+" not in name or os.path.exists(name):
        return None
    splits = [(name[:k], name[k + 1 :]) for k, c in enumerate(name) if c == "+"]
    # If just one exists, the error names the other.
    best = max(splits, key=lambda pair: sum(map(os.path.exists, pair)))
    return best if any(map(os.path.exists, best)) else None


def _swapped(first: str, second: str) -> list[Guess]:
    """Return a warning if the names of two files say that the Z checks come first."""
    named = [named_halves(os.path.basename(name)) for name in (first, second)]
    guess = Guess("the first file is taken as the X checks, though its name says Z")
    return [guess] if named == [["z"], ["x"]] else []


def read_file(path: FileName, options: Options) -> list[State]:
    """Return the states in a file, in the two files ``HX+HZ``, or on standard input."""
    if halves := _halves(path):
        hx, hz = map(matrix_file, halves)
        with named_errors(path):
            if options.kind not in (None, "check-matrix", "stabilizers"):
                kind = reading_option("kind", options.kind)
                raise InputError(f"a CSS code cannot be {kind}")
            states: list[State] = [noted(from_css(hx, hz, options), _swapped(*halves))]
    else:
        with named_errors(path):
            states = read_source(open_source(path), options)
    announce(states, f"{shown_name(path)}: ")
    return states


def read_state(
    path: FileName,
    *,
    kind: str | None = None,
    qubits: int | None = None,
    endian: str | None = None,
    normalize: bool = False,
    count_from: int | None = None,
    exact: bool = False,
) -> State:
    """Read one state from a file, whose format is told from its content.

    Parameters
    ----------
    path
        A file in a format of docs/states.md, ``"-"`` for standard input, or
        ``"hx.txt+hz.txt"`` for the two halves of a CSS code.
    kind, qubits, endian, normalize, count_from, exact
        As for ``as_state``.

    Returns
    -------
    DenseState or StabilizerState
        The state, with ``notes`` on how it was read.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "state.txt")
    ...     _ = path.write_text("0.6 0 0 0.8j")
    ...     print(read_state(path))
    state vector, 2 qubits
    """
    options = Options(
        kind=kind,
        qubits=qubits,
        endian=endian,
        normalize=normalize,
        count_from=count_from,
        exact=exact,
    )
    return read_file(path, options)[0]


def read_states(
    path: FileName,
    *,
    lines: bool = False,
    kind: str | None = None,
    qubits: int | None = None,
    endian: str | None = None,
    normalize: bool = False,
    count_from: int | None = None,
) -> list[State]:
    """Read a file that may hold many states, such as a list of graphs in graph6.

    Parameters
    ----------
    path
        As for ``read_state``.
    lines
        Take each line as a state of its own.
    kind, qubits, endian, normalize, count_from
        As for ``as_state``.

    Returns
    -------
    list of DenseState or StabilizerState
        The states, in the order of the file.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "state.txt")
    ...     _ = path.write_text("XX,ZZ\\nXXX,ZZI,IZZ")
    ...     [state.n for state in read_states(path, lines=True)]
    [2, 3]
    """
    options = Options(
        kind=kind,
        qubits=qubits,
        endian=endian,
        normalize=normalize,
        count_from=count_from,
        many=True,
        lines=lines,
    )
    return read_file(path, options)
