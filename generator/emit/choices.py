"""Check the options that say what to write: the formats, the name and the job."""

import keyword
import re
import sys
import warnings
from collections.abc import Iterable

from generator.algebra.basis import title
from generator.algebra.polynomials import MAX_MONOMIALS
from generator.algebra.quantities import Quantities
from generator.algebra.selection import select_option
from generator.algebra.sizes import check_positive, spell
from generator.emit.banner import Job
from generator.errors import InputError, InputWarning, LimitError, caller_level, excerpt
from generator.lowering.plan import Plan
from generator.program.graph import operations
from generator.spelling import option

DEFAULT_FORMATS = ("python", "c", "latex")
ENDINGS = {
    "python": (".py",),
    "c": (".h", ".c"),
    "latex": (".tex", "_table.tex"),
    "json": (".json",),
}
_SHORTEST_LINE = 40
_QUICK_OPERATIONS = 30_000  # in one function; gcc -O2 takes 5 s for 12,000
# A generated file with one of these names would hide something that it imports.
_TAKEN = {
    "collections",
    "functools",
    "itertools",
    "math",
    "operator",
    "stddef",
    "typing",
}


_C_HEADERS = {
    *("assert", "complex", "ctype", "errno", "fenv", "float", "inttypes", "iso646"),
    *("limits", "locale", "setjmp", "signal", "stdalign", "stdarg", "stdatomic"),
    *("stdbit", "stdbool", "stdckdint", "stdint", "stdio", "stdlib", "stdnoreturn"),
    *("string", "tgmath", "threads", "time", "uchar", "wchar", "wctype"),
    *("dirent", "fcntl", "features", "pthread", "strings", "unistd"),  # POSIX, glibc
}


def bare_needs_expanded() -> InputError:
    """Return the error for a request for bare files in the compact form."""
    expanded = option("form", "expanded", of="build_basis")
    return InputError(f"{option('bare')} writes closed forms, so it needs {expanded}")


def check_formats(formats: str | Iterable[str]) -> list[str]:
    """Read a list of formats, or one string of them with commas between."""
    parts = formats.split(",") if isinstance(formats, str) else formats
    chosen = [part.strip().lower() for part in parts]
    for part in chosen or [""]:
        if part not in ENDINGS:
            known = ", ".join(ENDINGS)
            raise InputError(f"unknown format {excerpt(part)}; choose from {known}")
    return list(dict.fromkeys(chosen))


def check_name(name: str) -> str:
    """Return ``name`` if it can be a Python module, a C prefix and a file's stem."""
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]{0,63}", name):
        raise InputError(
            f"the name {excerpt(name)} is not an identifier: use up to 64 ASCII "
            "letters, digits and underscores, with no digit first"
        )
    if keyword.iskeyword(name) or name in _TAKEN or f"{name}_".startswith("__"):
        raise InputError(
            f"the name {name!r} is reserved in Python or C; choose another"
        )
    return name


def _warn_of_shadows(name: str, formats: list[str]) -> None:
    stem, hidden = name.lower(), []  # some file systems ignore case
    if "python" in formats and stem in {"generator", *sys.stdlib_module_names}:
        hidden.append(f"the Python module {stem}")
    if "c" in formats and stem in _C_HEADERS:
        hidden.append(f"the C header {stem}.h")
    if hidden:
        warnings.warn(
            f"the name {name} can hide {' and '.join(hidden)}; choose another "
            + option("name", ...),
            InputWarning,
            stacklevel=4,
        )


def warn_of_long_functions(job: Job, plan: Plan) -> None:
    """Warn if a quantity's C function would take minutes to compile with -O2.

    A basis needs no warning, since it can be written in the compact form.
    """
    if not (isinstance(job.basis, Quantities) and plan.closed_forms):
        return
    program = plan.closed_forms.program
    count, label = max((operations(program.only([k])), k) for k in program.outputs)
    if count > _QUICK_OPERATIONS:
        warnings.warn(
            f"the C function of {label} has {count:,} operations, so an optimizing "
            "compiler may need many minutes for it; compile it with -O0",
            InputWarning,
            stacklevel=caller_level(),
        )


def file_names(name: str, formats: Iterable[str]) -> list[str]:
    """Return the names of the files of some formats."""
    return [name + ending for each in formats for ending in ENDINGS[each]]


def check_line_length(line_length: int | None, formats: list[str]) -> int | None:
    """Return the line length for black, or raise InputError if it cannot be used."""
    if line_length is None:
        return None
    flag = option("line_length", ...)
    if check_positive(flag, line_length) < _SHORTEST_LINE:
        raise InputError(f"{flag} must be at least {_SHORTEST_LINE}, not {line_length}")
    if "python" not in formats:
        raise InputError(f"{flag} formats only Python, which is not among the formats")
    return int(line_length)


def check_job(job: Job, formats: list[str], no_limit: bool) -> None:
    """Refuse a job that the back ends cannot write."""
    basis = job.basis
    if not basis.invariants:
        raise InputError(f"there are {title(basis)}, so there is nothing to write")
    if job.bare and not basis.expanded:
        raise bare_needs_expanded()
    if job.optimize and basis.monomials > MAX_MONOMIALS and not no_limit:
        raise LimitError(
            f"{option('optimize')} takes up to {MAX_MONOMIALS:,} monomials, and these "
            f"invariants have {spell(basis.monomials)}; leave it out, choose fewer "
            f"with {select_option()}, or pass {option('no_limit')}"
        )
    _warn_of_shadows(job.name, formats)
