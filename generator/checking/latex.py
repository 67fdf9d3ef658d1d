"""Check generated LaTeX: a table of index forms, or a document with expansions."""

import re
from functools import partial

from generator.algebra.basis import Basis
from generator.algebra.degrees import check_degrees
from generator.algebra.diagrams import degree_of
from generator.algebra.quantities import Quantities
from generator.algebra.verification import claims
from generator.algebra.words import Monomial, word_index
from generator.checking.banner import Banner
from generator.checking.faults import UnreadableError, wrong
from generator.checking.functions import within
from generator.checking.quantities import read_quantities_tex
from generator.checking.skeleton import (
    Skeleton,
    changed_text,
    match_fixed_text,
    without_repeated_gaps,
)
from generator.checking.truth import Truth, require_size
from generator.errors import excerpt
from generator.memo import Memo
from generator.templating import latex_frames

_COUNT = "[0-9][0-9,]{0,30}"
_BREAK = r"\\(?:allowbreak|penalty700)\{\}"
_ROW = (
    r"^(?:\\lcGroup\{Degree (?P<degree>[0-9]{1,3})\}\n)?"
    rf"\\lcRow\{{\\texttt\{{(?P<label>(?:[0-3a-z/]|{_BREAK})+)\}}\}}"
    rf"\{{\$(?P<formula>[^$\n]*)\$\}}\{{(?P<count>{_COUNT})\}}\n"
)
_PLAIN_ROW = (
    r"^(?P<degree>)\\texttt\{(?P<label>[0-3a-z/]+)\} & "
    rf"\$(?P<formula>[^$\n]*)\$ & (?P<count>{_COUNT}) \\\\\n"
)
_EXPANSION = (
    r"^\\invariant\{(?P<bar>\\bar )?"
    r"p\^\{(?P<label>(?:[0-3/]|\}\\penalty700 \{\}\^\{)+)\}\}"
    r"\{(?P<sum>.*(?:\n\\(?:allowbreak|continued).*)*)\}\n"
)
_SIZE = (
    r"((?:[Ss]elected |[Ff]undamental |[Ss]ymmetric )*)[Ll]ocal (Clifford|unitary) "
    r"invariants(\\\\)? of degrees? ([0-9]+(?:(?:, | to )[0-9]+)*) "
    r"on (pure states of )?([0-9]{1,3}) qubits?"
)
_FACTOR = re.compile(r"x_\{([IXYZ]+)\}(?:\^\{([1-9][0-9]{0,2})\})?")
_NUMBER = re.compile("[0-9]{1,30}")
_UNSET = (-1,)  # a word of another length is a variable that no invariant has


def _digits(text: str) -> str:
    """Return a label without its line-break commands."""
    return re.sub(_BREAK + r"|\}\\penalty700 \{\}\^\{", "", text)


def _whole(text: str) -> int:
    return int(text.replace(",", ""))


class _Sums:
    """Reads sums such as ``6 x_{I} \\bigl(x_{X}^{2} - ...\\bigr)``, one term a line."""

    def __init__(self, n: int) -> None:
        self._n = n
        self._factors = Memo(self._factor)

    def _factor(self, text: str) -> Monomial:
        if not (match := _FACTOR.fullmatch(text)):
            raise UnreadableError(f"{excerpt(text)} is not a factor")
        if len(match[1]) != self._n:
            return _UNSET
        return (word_index(match[1]),) * int(match[2] or 1)

    def _term(self, text: str, shared: Monomial, scale: int) -> tuple[Monomial, int]:
        """Parse one signed term, and multiply it by ``scale`` and by ``shared``."""
        sign, *factors = text.split(" ")
        if sign not in ("+", "-") or not factors:
            raise UnreadableError(f"{excerpt(text)} is not a term")
        if factors[0][:1] != "x" and _NUMBER.fullmatch(factors[0]):
            scale *= int(factors.pop(0))
        monomial = sorted(sum(map(self._factors.__getitem__, factors), shared))
        return tuple(monomial), scale if sign == "+" else -scale

    def read(self, text: str) -> list[tuple[Monomial, int]]:
        text = text.replace("}\n\\continued{{}", "\n").replace(r"\* ", " ")
        shared: Monomial = ()
        scale = 1
        front, opened, inside = text.partition(r" \bigl(")
        if opened and inside.endswith(r"\bigr)"):
            shared, scale = self._term(f"+ {front}", shared, scale)
            text = inside.removesuffix(r"\bigr)")
        terms = (text if text[:1] == "-" else f"+ {text}").split("\n\\allowbreak")
        return [self._term(term, shared, scale) for term in terms]


def _read_rows(rows: list[re.Match[str]], truth: Truth) -> list[str]:
    labels, degree = [], None
    for row in truth.progress(rows, desc="reading the table"):
        labels.append(_digits(row["label"]))
        k = truth.number(labels[-1], "the table")
        with within(f"the row of {labels[-1]}"):
            truth.require_index_form(k, row["formula"], "the table", latex=True)
        truth.require_count(k, _whole(row["count"]), "the table")
        degree = row["degree"] or degree
        if degree and int(degree) != truth.invariant(k).r:
            raise wrong(labels[-1], f"the table has it under degree {degree}")
    return labels


def _read_expansions(expansions: list[re.Match[str]], truth: Truth) -> list[str]:
    labels, sums = [], _Sums(truth.basis.n)
    for expansion in truth.progress(expansions, desc="reading expansions"):
        labels.append(_digits(expansion["label"]))
        k = truth.number(labels[-1], "an expansion")
        with within(f"the expansion of {labels[-1]}"):
            truth.require_terms(k, sums.read(expansion["sum"]), "its expansion")
        if bool(expansion["bar"]) != truth.basis.symmetric:
            raise wrong(labels[-1], "its expansion has the symbol of another invariant")
    return labels


def _require_titles(titles: list[re.Match[str]], basis: Basis) -> None:
    flags = ("selected", "fundamental", "symmetric")
    for title in titles:
        kinds, group, is_title, degrees, pure, n = title.groups()
        require_size(group, basis.ring.group.name, "the group in a title")
        require_size(bool(pure), basis.pure, "whether a title is of pure states")
        require_size(int(n), basis.n, "the number of qubits in a title")
        found = check_degrees(degrees.replace(" to ", "-"))
        require_size(found, basis.degrees, "the list of degrees in a title")
        if not is_title:
            kind = [flag for flag in flags if getattr(basis, flag)]
            require_size(kinds.lower().split(), kind, "the kind in the caption")


class _Parts(Skeleton):
    """A file with all that varies cut out of it. ``lines`` are what is left."""

    def __init__(self, text: str) -> None:
        super().__init__(re.sub(r"\n *%.*", "", "\n" + text))
        self.expansions = self.cut("expansions", _EXPANSION)
        self.rows = self.cut("rows", _ROW) + self.cut("plain rows", _PLAIN_ROW)
        self.items = self.cut("statements", r"^\\item\[\$\\bullet\$\] (.*)\n")
        self.titles = self.cut("title", _SIZE)
        self.sizes = self.cut(
            "size",
            r"here \$n = ([0-9]{1,3})\$ and \$r(?: = ([0-9]{1,3})\$|\$ is the degree)",
        )
        self.totals = self.cut(
            "total", rf"^The expansions, ({_COUNT}) monomials? in all"
        )
        # These set the widths of the columns, and name the table and the version.
        self.cut(
            "sample", r"^\\setbox0=\\hbox\{(?:\\texttt\{0+\}|Monomials|[0-9,]+)\}$"
        )
        self.cut("width", r"(?<=\\lcWidthB>)[0-9]+em|(?<=\\dimexpr)[0-9]+em")
        self.cut("name", r"(?<=\\label\{tab:)\w+")
        self.cut("version", r"(?<=\\texttt\{lc-invariants\} )[0-9][\w.+]*")
        self.lines = without_repeated_gaps(self.text.split("\n"))


def _expected(basis: Basis, banner: Banner, is_document: bool) -> list[str]:
    document, table = latex_frames(
        basis,
        banner.name,
        rows="\\lcRow{\\texttt{0}}{$x$}{1}\n",
        plain_rows="\\texttt{0} & $x$ & 1 \\\\\n" if banner.bare else None,
        expansions="\\invariant{p^{0}}{x}\n",
        index_ems=1,
    )
    return _Parts(document if is_document else table).lines


def read_tex(text: str, truth: Truth, banner: Banner) -> None:
    """Prove a document or a table, exactly at any size."""
    if isinstance(basis := truth.basis, Quantities):
        return read_quantities_tex(text, basis, truth, banner)
    parts = _Parts(text)
    expanded = _read_expansions(parts.expansions, truth)
    tabled = _read_rows(parts.rows, truth)
    lines, expected = parts.lines, partial(_expected, basis, banner, bool(parts.sizes))
    end = match_fixed_text(lines, banner.version, expected, lines.__getitem__)
    if end < len(lines):
        raise changed_text(lines[end])

    by_degree = sorted(truth.labels, key=degree_of)
    truth.require_labels(tabled, "the table", order=by_degree)
    _require_titles(parts.titles, basis)
    for size in parts.sizes:  # only a document has this
        require_size(int(size[1]), basis.n, "n in the conventions")
        require_size(int(size[2] or basis.r), basis.r, "r in the conventions")
        if basis.expanded and not basis.ring.group.contracts:
            truth.require_labels(expanded, "the list of expansions")
        if tuple(item[1] for item in parts.items) != claims(basis):
            raise UnreadableError("it makes other statements than those proved")
    for total in parts.totals:
        require_size(_whole(total[1]), basis.monomials, "the number of monomials")
