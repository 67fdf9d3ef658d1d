"""The public function ``check``, which reads files from disk and proves them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from generator.algebra.basis import Basis
from generator.algebra.building import build, choose
from generator.algebra.degrees import spell_degrees
from generator.algebra.fields import conform, unchecked
from generator.algebra.quantities import Quantities
from generator.algebra.selection import parse_selection
from generator.algebra.verification import verify
from generator.checking.banner import QuantitiesRequest, Request
from generator.checking.faults import UnreadableError
from generator.checking.reading import ENDINGS, Document
from generator.checking.truth import Truth
from generator.display.reprs import short_repr
from generator.errors import InputError, LimitError, VerificationError
from generator.formulas.building import build_quantities, choose_quantities
from generator.formulas.definitions import NAME
from generator.log import explain
from generator.progress import Progress, silent
from generator.spelling import option
from generator.version import __version__

MAX_BYTES = 1_000_000_000

File = str | PathLike[str]


@dataclass(frozen=True)
class Checked:
    """The result for a file that passed ``check``.

    ``exact`` is False if its formulas were compared at a random point. ``has_formulas``
    is False for a C header: its formulas are in the source file, which a check of the
    header does not read.
    """

    path: Path
    labels: tuple[str, ...]
    exact: bool
    has_formulas: bool = True

    def __post_init__(self) -> None:
        conform(self)
        if not self.labels:
            raise InputError("a file has at least one label")
        if not all(re.fullmatch(NAME, label) for label in self.labels):
            parse_selection(self.labels, None, None)

    __repr__ = short_repr


def _without_trailing_space(text: str) -> str:
    """Remove the spaces at the ends of lines, where they have no meaning.

    They are kept after the backslash that opens Python's table, where they do matter.
    """
    if " \n" in text or "\t\n" in text:
        lines = text.split("\n")
        text = "\n".join(k if '"""\\' in k else k.rstrip(" \t") for k in lines)
    return text.rstrip() + "\n"


class Checker:
    """Checks files in turn. Consecutive files of one basis share its verification."""

    def __init__(self, *, no_limit: bool = False, progress: Progress = silent) -> None:
        self._no_limit, self._progress = no_limit, progress
        self._last: tuple[Request | QuantitiesRequest, Truth] | None = None

    def _open(self, path: Path) -> Document:
        try:
            if path.stat().st_size > MAX_BYTES and not self._no_limit:
                raise LimitError(
                    f"it is over {MAX_BYTES:,} bytes; pass {option('no_limit')}"
                )
            if not path.is_file():
                raise UnreadableError("it is not a plain file")
            text = path.read_text(encoding="utf-8-sig")  # with any line ends
        except OSError as error:
            raise UnreadableError(error.strerror or str(error)) from None
        except UnicodeDecodeError:
            raise UnreadableError("it is not text in UTF-8") from None
        document = Document.parse(_without_trailing_space(text))
        ending = ENDINGS[document.kind]
        if path.suffix in ENDINGS.values() and path.suffix != ending:
            raise UnreadableError(f"its text is that of a {ending} file")
        return document

    def _basis(self, request: Request) -> Basis:
        explain(
            f"building the invariants that the banner names: n = {request.n}, "
            f"r = {spell_degrees(request.degrees)}"
        )
        choice = choose(
            request.n,
            request.degrees,
            request.select,
            request.fundamental,
            request.ring,
        )
        basis = build(choice, request.form, self._no_limit, self._progress)
        if not basis.invariants:
            raise UnreadableError("the command in its banner writes nothing")
        if basis.ring != request.ring:
            raise UnreadableError("the command in its banner cannot have written it")
        return basis

    def _quantities(self, request: QuantitiesRequest) -> Quantities:
        explain("expanding the formulas that the banner names")
        if len(define := dict(request.define)) < len(request.define):
            raise UnreadableError("the command in its banner defines a name twice")
        options = request.quantity or None, define or None, request.cut or None
        try:
            asked = choose_quantities(request.n, *options, no_limit=self._no_limit)
        except InputError as error:
            kind = LimitError if isinstance(error, LimitError) else UnreadableError
            raise kind(f"in its banner, {error}") from None
        return build_quantities(asked, self._no_limit, self._progress)

    def _truth(self, request: Request | QuantitiesRequest) -> Truth:
        if self._last is None or self._last[0] != request:
            basis = (
                self._basis(request)
                if isinstance(request, Request)
                else self._quantities(request)
            )
            verify(basis, progress=self._progress)
            self._last = request, Truth(basis, self._progress, no_limit=self._no_limit)
        return self._last[1]

    def _prove_header(self, path: Path, source: Document, truth: Truth) -> None:
        path = path.with_name(f"{source.banner.name}.h")
        try:
            header = self._open(path)
            if header.banner != source.banner:
                raise UnreadableError("it was written by another command")
            header.prove(truth, path.name)
        except (InputError, VerificationError) as error:
            raise type(error)(f"its header {path.name}: {error}") from None

    def _prove(self, path: Path) -> Checked:
        document = self._open(path)
        banner = document.banner
        truth = self._truth(banner.request)
        try:
            exact = document.prove(truth, path.name)
        except UnreadableError as error:
            if banner.version != __version__ and document.data is None:
                raise UnreadableError(
                    f"version {banner.version} wrote it, and {error}; the command in "
                    "its banner writes it afresh"
                ) from None
            raise
        if document.kind == "c":
            self._prove_header(path, document, truth)
        return unchecked(
            Checked,
            path=path,
            labels=truth.labels,
            exact=exact,
            has_formulas=document.kind != "header",
        )

    def check(self, file: File) -> Checked:
        """Check one file. The message of any error names the file."""
        try:
            return self._prove(Path(file))
        except VerificationError as error:
            raise VerificationError(f"{file}: {error}") from None
        except InputError as error:
            kind = LimitError if isinstance(error, LimitError) else InputError
            raise kind(f"cannot vouch for {file}: {error}") from None


def check(
    *files: File | Iterable[File], no_limit: bool = False, progress: Progress = silent
) -> list[Checked]:
    """Prove generated files from their text alone, without running them.

    Parameters
    ----------
    *files
        Paths, or lists of them. A ``.c`` file is read with its header.
    no_limit
        Lift the limits, for files that were written without them.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    list of Checked
        One for each file.

    Raises
    ------
    VerificationError
        If a file is wrong. The message names the invariant.
    InputError
        If a file cannot be read, or has text that the checker does not know.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from generator import generate
    >>> with TemporaryDirectory() as folder:
    ...     [result] = check(generate(1, 2, out=folder, formats="python").paths)
    >>> result.labels, result.exact
    (('00', '11'), True)
    """
    paths = [
        path
        for each in files
        for path in ([each] if isinstance(each, str | PathLike) else each)
    ]
    if not paths:
        raise InputError("check needs at least one file")
    checker = Checker(no_limit=no_limit, progress=progress)
    return [checker.check(path) for path in paths]
