"""The main job, as the list of its stages."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from generator.algebra.basis import Basis, build_basis, choose_size
from generator.algebra.degrees import Degrees
from generator.algebra.forms import Form
from generator.algebra.verification import verify
from generator.emit.banner import default_name, degrees_name
from generator.emit.render import (
    BARE_IS_EXPANDED,
    DEFAULT_FORMATS,
    check_formats,
    check_name,
    file_names,
    render,
)
from generator.emit.writer import check_destination, write_files
from generator.errors import InputError
from generator.progress import Progress, silent


@dataclass(frozen=True)
class Generated:
    """What ``generate`` wrote, and the invariants in it."""

    basis: Basis
    paths: tuple[Path, ...]


def generate(
    n: int | None = None,
    r: Degrees | None = None,
    *,
    out: str | PathLike[str] = "generated",
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    name: str | None = None,
    form: str = "auto",
    select: Iterable[str | Form] | None = None,
    fundamental: bool = False,
    symmetric: bool = False,
    bare: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Generated:
    """Enumerate, expand, verify, render and write, as ``python -m generator`` does."""
    n, degrees, select = choose_size(n, r, select)
    formats = check_formats(formats)
    if name is None:
        name = default_name(n, degrees, fundamental=fundamental, symmetric=symmetric)
    else:
        name = check_name(
            name.replace("{n}", str(n)).replace("{r}", degrees_name(degrees))
        )
    if bare and form == "compact":
        raise InputError(BARE_IS_EXPANDED)
    check_destination(out, file_names(name, formats))

    basis = build_basis(
        n,
        degrees,
        select=select,
        fundamental=fundamental,
        symmetric=symmetric,
        form="expanded" if bare and form == "auto" else form,
        no_limit=no_limit,
        progress=progress,
    )
    verified = verify(basis, progress=progress)
    files = render(verified, formats=formats, name=name, bare=bare, progress=progress)
    return Generated(basis, tuple(write_files(files, out)))
