"""Write the generated files into a folder. A failure leaves the folder as it was."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile

from generator.errors import InputError
from generator.log import explain
from generator.promises import MARK
from generator.spelling import option
from generator.storage.staging import replace_files

_OPENING = re.compile(rf'\s*(#|%|/\*|\{{\s*"banner":\s*\[\s*") ?{MARK} ')


def _refusal(folder: Path, error: OSError) -> InputError:
    return InputError(f"cannot write to {str(folder)!r}: {error.strerror or error}")


def _missing(folder: Path) -> list[Path]:
    """Return those of a folder and its parents that do not exist, the deepest first."""
    return [path for path in (folder, *folder.parents) if not os.path.lexists(path)]


def _is_ours(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return _OPENING.match(file.read(200)) is not None


def check_destination(out: str | os.PathLike[str], names: Iterable[str]) -> None:
    """Raise InputError if the folder is not writable or a file cannot be replaced.

    Only a file that starts with the lc-invariants banner may be replaced.
    """
    folder = Path(out)
    try:
        missing = _missing(folder)
        TemporaryFile(dir=missing[-1].parent if missing else folder).close()
        for path in (folder / name for name in names):
            if os.path.lexists(path) and not _is_ours(path):
                raise InputError(
                    f"{str(path)!r} exists and lacks the lc-invariants banner, so it "
                    "is left alone; move it, or choose another "
                    f"{option('name', ..., of='render')} or {option('out', ...)}"
                )
    except OSError as error:
        raise _refusal(folder, error) from None


def write_files(files: Mapping[str, str], out: str | os.PathLike[str]) -> list[Path]:
    """Write some files into a folder.

    Each goes to a temporary file first, and none is put in place until all are on disk.
    A file that lacks the lc-invariants banner is never overwritten.

    Parameters
    ----------
    files
        Each file name with its text, as from ``render``.
    out
        The folder, which is made if it is missing.

    Returns
    -------
    list of pathlib.Path
        The paths of the files.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from generator import build_basis, render, verify
    >>> files = render(verify(build_basis(1, 2)), formats="c")
    >>> with TemporaryDirectory() as folder:
    ...     [path.name for path in write_files(files, folder)]
    ['lc_n1_r2.h', 'lc_n1_r2.c']
    """
    check_destination(out, files)
    folder = Path(out)
    explain(f"writing to {str(folder)!r}: {', '.join(files)}")
    created = _missing(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        replace_files((folder / name, text.encode()) for name, text in files.items())
    except BaseException as error:
        for path in created:
            with suppress(OSError):
                path.rmdir()
        if isinstance(error, OSError):
            raise _refusal(folder, error) from None
        raise
    return [folder / name for name in files]
