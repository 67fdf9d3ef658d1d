"""Check the LaTeX and the JSON that were generated for a user's quantities."""

import re
from fractions import Fraction
from functools import partial
from typing import Any

from generator.algebra.quantities import Quantities, Quantity
from generator.checking.banner import Banner
from generator.checking.faults import UnreadableError, wrong
from generator.checking.functions import within
from generator.checking.skeleton import (
    Skeleton,
    changed_text,
    match_fixed_text,
    without_repeated_gaps,
)
from generator.checking.truth import Truth, require_size
from generator.errors import InputError, excerpt
from generator.formulas.syntax import parse
from generator.templating import quantity_frames

_BLOCK = (
    r"^\\medskip\\noindent\\hspace\*\{-2em\}\$\\mathtt\{(?P<name>(?:\w|\\_)+)\} ="
    r"\\allowbreak (?P<formula>[^$]*)\$\\par\n"
    r"(?P<sum>(?:\\noindent\$\{\}[^$]*\$\\par\n)+)"
    r"\\noindent It is unchanged by (?P<group>all local unitaries|the local Cliffords "
    r"only)\.\\par\n"
)
_SAMPLE = (
    "\\medskip\\noindent\\hspace*{-2em}$\\mathtt{q} =\\allowbreak 1$\\par\n"
    "\\noindent${}$\\par\n"
    "\\noindent It is unchanged by all local unitaries.\\par\n"
)
_TERM = re.compile(
    r"(?P<sign>[-+]) (?:(?P<whole>[0-9]{1,60})|\\tfrac\{(?P<top>[0-9]{1,60})\}"
    r"\{(?P<bottom>[1-9][0-9]{0,59})\})?(?:\\,)?(?:p\^\{(?P<label>[0-3/]+)\})?"
)
_QUBITS = r"\{([0-9,]+)\}"
# From the typeset formula back to the text that was typed, in this order.
_SPELLINGS = {
    r"\\allowbreak ?": "",
    r"\\\* | \\cdot ": "*",
    rf"\\rho_{_QUBITS}": r"rho(\1)",
    r"\\(rho|det)": r"\1",
    r"\\operatorname\{(Tr|Re|Im|flip)\}": lambda match: match[1].lower(),
    r"\\bar ([pu]\^\{[0-3a-z/]+\})": r"sym(\1)",
    r"\b([pu])\^\{([0-3a-z/]+)\}": lambda k: f"{k[1]}_{k[2].replace('/', '_')}",
    r"x_\{([IXYZ]+)\}": r"x_\1",
    rf"(rho(?:\([0-9,]+\))?)\^\{{T_{_QUBITS}\}}": r"pt(\1,\2)",
    r"\[": "pt(",
    rf"\]\^\{{T_{_QUBITS}\}}": r",\1)",
    r"\^\{(-?[0-9]+)\}": r"**(\1)",
}


def _joined(math: str) -> str:
    """Return some mathematics without the places where a long label may break."""
    return math.replace(r"}\penalty700 {}^{", "")


def _require_formula(math: str, quantity: Quantity, n: int) -> None:
    text = _joined(math)
    # The parser would accept typed syntax such as * or tr, but in LaTeX it does not
    # show what the parser takes it to mean.
    if re.search(r"(?<!\\)\*|\^(?!\{)|(?<![a-z\\{])(?:pt|tr|sym|rho|det)\b", text):
        raise UnreadableError(f"{excerpt(math)} is not a formula of ours")
    for pattern, spelling in _SPELLINGS.items():
        text = re.sub(pattern, spelling, text)  # type: ignore[call-overload]
    try:
        tree = parse(text, n)
    except InputError:
        raise UnreadableError(f"{excerpt(math)} is not a formula of ours") from None
    if tree != parse(quantity.formula, n):
        raise wrong(quantity.label, "it is shown with another formula")


def _read_sum(text: str) -> list[tuple[str, Fraction]]:
    text = _joined(text).replace("$\\par\n\\noindent${}", "\n")
    if not (body := re.fullmatch(r"(?s)\\noindent\$\{\} = (.*)\$\\par\n", text)):
        raise UnreadableError("its sum does not begin with an equals sign")
    terms = []
    signed = body[1] if body[1][:1] == "-" else f"+ {body[1]}"
    for each in signed.split("\n\\allowbreak"):
        if not (term := _TERM.fullmatch(each)) or not any(term.groups()[1:]):
            raise UnreadableError(f"{excerpt(each)} is not a term")
        size = Fraction(
            int(term["whole"] or term["top"] or 1), int(term["bottom"] or 1)
        )
        terms.append((term["label"] or "", size if term["sign"] == "+" else -size))
    return terms


class _Parts(Skeleton):
    """A file with all that varies cut out of it. ``lines`` are what is left."""

    def __init__(self, text: str) -> None:
        super().__init__(re.sub(r"\n *%.*", "", "\n" + text))
        self.blocks = self.cut("quantities", _BLOCK)
        self.sizes = self.cut("size", r"(?<=state of )([0-9]{1,3}) qubits?")
        self.cut("version", r"(?<=\\texttt\{lc-invariants\} )[0-9][\w.+]*")
        self.lines = without_repeated_gaps(self.text.split("\n"))


def _expected(quantities: Quantities, is_document: bool) -> list[str]:
    document, fragment = quantity_frames(quantities, _SAMPLE)
    return _Parts(document if is_document else fragment).lines


def read_quantities_tex(
    text: str, quantities: Quantities, truth: Truth, banner: Banner
) -> None:
    """Prove a document, or the equations alone, exactly at any size."""
    parts = _Parts(text)
    lines, expected = parts.lines, partial(_expected, quantities, bool(parts.sizes))
    end = match_fixed_text(lines, banner.version, expected, lines.__getitem__)
    if end < len(lines):
        raise changed_text(lines[end])
    if any(re.search(r"(?<!\\)_", block["name"]) for block in parts.blocks):
        raise UnreadableError("a name has an underscore that makes a subscript")
    names = [block["name"].replace("\\", "") for block in parts.blocks]
    truth.require_labels(names, "the list of quantities")
    for block, quantity in zip(parts.blocks, quantities):
        with within(f"the equation of {quantity.label}"):
            _require_formula(block["formula"], quantity, quantities.n)
            if _read_sum(block["sum"]) != list(quantity.coefficients.items()):
                raise wrong(quantity.label, "its equation sums other forms")
        if block["group"].startswith("all") != quantity.unitary:
            raise wrong(quantity.label, "its equation names the other group")
    for size in parts.sizes:
        require_size(int(size[1]), quantities.n, "the number of qubits")


def require_entry(entry: dict[str, Any], quantity: Quantity) -> None:
    """Prove the entry of one quantity in JSON."""
    below = quantity.denominator
    expected = {
        "label": quantity.label,
        "formula": quantity.formula,
        "unitary": quantity.unitary,
        "monomials": quantity.monomials,
        "forms": [[str(c), label] for label, c in quantity.coefficients.items()],
        "terms": [
            [str(Fraction(c, below)), [*m]] for m, c in quantity.polynomial.terms
        ],
    }
    for key, value in expected.items():
        if entry[key] != value:
            raise wrong(quantity.label, f"the key {key} of its entry has another value")
