"""The main job: build a basis, verify it, print it, read it back, write the files."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path

from generator.algebra.basis import Contents
from generator.algebra.building import FORMS, build, choose
from generator.algebra.degrees import Degrees
from generator.algebra.fields import conform
from generator.algebra.rings.choice import ring_of
from generator.algebra.selection import Selection
from generator.algebra.sizes import check_positive
from generator.algebra.verification import Verified, verify
from generator.aside import aside, can_fork
from generator.display.reprs import short_repr
from generator.emit.banner import CODE, Job
from generator.emit.choices import (
    DEFAULT_FORMATS,
    bare_needs_expanded,
    check_formats,
    check_job,
    check_line_length,
    check_name,
    file_names,
    warn_of_long_functions,
)
from generator.errors import InputError
from generator.formulas.building import build_quantities, choose_quantities
from generator.formulas.definitions import Definitions, wants_quantities
from generator.log import explain
from generator.lowering.plan import Plan, make_plan
from generator.progress import Progress, silent
from generator.promises import default_name, degrees_name, quantities_name
from generator.spelling import option
from generator.storage.writer import check_destination, write_files

# With fewer monomials, the files are printed before the verifier has imported SymPy.
# A second process for the printing would then gain nothing.
_SHARED_MONOMIALS = 1000


@dataclass(frozen=True)
class Generated:
    """What ``generate`` wrote, and the invariants or the quantities in it."""

    basis: Contents
    paths: tuple[Path, ...]

    def __post_init__(self) -> None:
        conform(self)

    __repr__ = short_repr


def _verify(basis: Contents, progress: Progress) -> None:
    """Verify a basis. Return nothing, as a basis is slow to send between processes."""
    verify(basis, progress=progress)


def _lower(job: Job, formats: list[str], progress: Progress) -> Plan:
    """Turn the basis into programs and run the passes, if any code is to be written."""
    has_code = not set(CODE).isdisjoint(formats)
    plan = make_plan(job.basis, job.optimize, progress) if has_code else Plan()
    if "c" in formats:
        warn_of_long_functions(job, plan)
    return plan


def _print_and_read_back(
    job: Job, plan: Plan, formats: list[str], progress: Progress
) -> dict[str, str]:
    # Imported late, so that a second process can already be loading SymPy.
    from generator.checking.reading import read_back
    from generator.emit.render import draft

    files = draft(job, plan, formats, progress)
    read_back(files, job.basis, progress)
    return files


def _in_parallel(
    job: Job, plan: Plan, formats: list[str], progress: Progress
) -> dict[str, str]:
    """Print and read back the files, with every second format in another process."""
    others = partial(_print_and_read_back, job, plan, formats[1::2])
    with aside(others, progress, desc="other formats", fork=True) as wait:
        files = _print_and_read_back(job, plan, formats[::2], progress) | wait()
    return {name: files[name] for name in file_names(job.name, formats)}


def render(
    verified: Verified,
    *,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    name: str | None = None,
    bare: bool = False,
    optimize: bool | None = None,
    line_length: int | None = None,
    no_limit: bool = False,
    progress: Progress = silent,
) -> dict[str, str]:
    """Return the text of the generated files, without writing them.

    Each text is first read back and compared with the invariants.

    Parameters
    ----------
    verified
        The result of ``verify``.
    formats
        Any of ``python``, ``c``, ``latex`` and ``json``, as a list or with commas
        between.
    name
        The stem of the files and the prefix in C, in place of one like ``lc_n2_r3``.
    bare
        Write only the formulas, a few helpers and a plain table, to paste elsewhere. It
        needs the expanded form.
    optimize
        Whether to search for a schedule of ``evaluate`` with fewer operations. By
        default that is done for expanded files of up to 20,000 monomials.
    line_length
        Format the Python with black, at this length.
    no_limit
        Let ``optimize`` take more than 2 million monomials.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    dict
        Each file name with its text, which ``write_files`` takes.

    Examples
    --------
    >>> from generator import build_basis, verify
    >>> list(render(verify(build_basis(1, 2)), formats="python,c"))
    ['lc_n1_r2.py', 'lc_n1_r2.h', 'lc_n1_r2.c']
    """
    if not isinstance(verified, Verified):
        raise InputError("render takes the result of verify(basis)")
    formats = check_formats(formats)
    name = None if name is None else check_name(name)
    line_length = check_line_length(line_length, formats)
    job = Job(verified.basis, name, bare, optimize, line_length)
    check_job(job, formats, no_limit)
    return _print_and_read_back(job, _lower(job, formats, progress), formats, progress)


def _stem(name: str, n: int, degrees: str) -> str:
    return check_name(name.replace("{n}", str(n)).replace("{r}", degrees))


def _check_options_of_quantities(form: str, symmetric: bool, pure: bool) -> None:
    if pure:
        raise InputError(
            f"{option('pure')} chooses forms, and quantities are written as they are "
            "defined, for all states; drop it"
        )
    if symmetric:
        raise InputError(
            f"{option('symmetric')} goes with forms; in a formula, write sym(p_00_11)"
        )
    if form not in FORMS[:2]:
        raise InputError(
            f"quantities are written as closed forms; drop {option('form', form)}"
        )


def _forks(jobs: int) -> bool:
    forks = jobs > 1 and can_fork()
    if forks:
        explain("a second process verifies")
    elif jobs > 1:
        explain("using one process: a second needs Linux, two cores and no threads")
    return forks


def generate(
    n: int | None = None,
    r: Degrees | None = None,
    *,
    out: str | PathLike[str] = "generated",
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    name: str | None = None,
    form: str = "auto",
    select: Selection | None = None,
    quantity: str | Iterable[str] | None = None,
    define: Definitions | None = None,
    cut: int | Iterable[int] | None = None,
    fundamental: bool = False,
    symmetric: bool = False,
    unitary: bool = False,
    pure: bool = False,
    bare: bool = False,
    optimize: bool | None = None,
    line_length: int | None = None,
    no_limit: bool = False,
    jobs: int = 1,
    progress: Progress = silent,
) -> Generated:
    """Enumerate, expand, verify, render, read back and write, as the command does.

    Parameters
    ----------
    n
        The number of qubits.
    r
        A degree, or several, such as ``3``, ``"1-6"`` or ``[2, 4]``. With
        ``fundamental``, ``"all"`` gives every generator, where the last degree is
        known.
    out
        The folder, which is made if it is missing.
    formats
        Any of ``python``, ``c``, ``latex`` and ``json``, as a list or with commas
        between.
    name
        The stem of the files and the prefix in C, in place of one like ``lc_n2_r3``.
        ``{n}`` and ``{r}`` in it stand for the size.
    form
        ``"expanded"`` for polynomials, or ``"compact"`` for sums that are taken at run
        time. ``"auto"`` expands up to 20,000 monomials in all.
    select
        Labels or forms, in place of whole degrees. They give n and r.
    quantity, define, cut
        Quantities in place of forms, as for ``evaluate``. Each that is a polynomial
        gets a function ``q_NAME``.
    fundamental
        Keep only the minimal generators of each degree.
    symmetric
        Sum each form over the permutations of the qubits.
    unitary
        Take all local unitaries in place of the local Cliffords, and write code that
        contracts indices. A selected label with letters implies this. Quantities are
        refused unless all local unitaries leave them unchanged.
    pure
        Take only the invariants that are independent on pure states.
    bare
        Write only the formulas, a few helpers and a plain table, to paste elsewhere. It
        needs the expanded form.
    optimize
        Whether to search for a schedule of ``evaluate`` with fewer operations. By
        default that is done for expanded files of up to 20,000 monomials.
    line_length
        Format the Python with black, at this length.
    no_limit
        Lift the limits on time and memory.
    jobs
        With 2 or more, other processes share the work, where they can be forked
        safely.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Generated
        The ``basis``, and the ``paths`` of the files.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     result = generate(1, 2, out=folder, formats="python,c")
    >>> [path.name for path in result.paths]
    ['lc_n1_r2.py', 'lc_n1_r2.h', 'lc_n1_r2.c']
    """
    make: Callable[[bool, Progress], Contents]
    if wants_quantities(r, select, quantity, define, cut, fundamental):
        _check_options_of_quantities(form, symmetric, pure)
        asked = choose_quantities(
            n, quantity, define, cut, unitary=unitary, no_limit=no_limit
        )
        make, usual = partial(build_quantities, asked), quantities_name(asked.n)
        n, degrees = asked.n, "{r}"  # quantities have no degree to put in a name
    else:
        ring = ring_of(symmetric=symmetric, unitary=unitary, pure=pure)
        choice = choose(n, r, select, fundamental, ring)
        form = "expanded" if bare and form == "auto" else form
        make, usual = partial(build, choice, form, bare=bare), default_name(choice)
        n, degrees = choice.n, degrees_name(choice.degrees)
    formats = check_formats(formats)
    name = usual if name is None else _stem(name, n, degrees)
    line_length = check_line_length(line_length, formats)
    check_positive("jobs", jobs)
    if bare and form == "compact":
        raise bare_needs_expanded()
    check_destination(out, file_names(name, formats))

    basis = make(no_limit, progress)
    job = Job(basis, name, bare, optimize, line_length)
    check_job(job, formats, no_limit)
    fork = _forks(jobs)
    shares = fork and len(formats) > 1 and basis.monomials >= _SHARED_MONOMIALS
    print_and_read_back = _in_parallel if shares else _print_and_read_back

    with aside(partial(_verify, basis), progress, desc="verifying", fork=fork) as proof:
        plan = _lower(job, formats, progress)
        files = print_and_read_back(job, plan, formats, progress)
        proof()  # wait for the verification before writing anything
    return Generated(basis, tuple(write_files(files, out)))
