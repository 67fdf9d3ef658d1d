"""Write labels, index forms and terms in LaTeX, with places where a line may break."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from generator.algebra.diagrams import Labelled, initial
from generator.algebra.index_form import index_parts
from generator.algebra.words import Monomial, word

LATEX_POWER = "^{{{}}}"
LATEX_TIMES = r"\* "  # a break in a product, which shows a times sign if taken
_LAST_RESORT = r"\penalty700 "


def chunks(items: Sequence[str], size: int) -> list[Sequence[str]]:
    """Cut a sequence into pieces of ``size`` items. The last piece may be shorter."""
    return [items[k : k + size] for k in range(0, len(items), size)]


def _script(mark: str, pieces: Sequence[str], base: str = "{}") -> str:
    """Return a subscript or superscript that may break between its pieces."""
    return (_LAST_RESORT + base).join(f"{mark}{{{piece}}}" for piece in pieces)


def _label_pieces(label: str) -> list[str]:
    return re.findall(r"\w{1,15}/?", label)


def label_text(label: str) -> str:
    """Return a label in typewriter type. A row is broken only if it cannot fit."""
    if len(label) <= 16:
        return rf"\texttt{{{label}}}"
    within_row = _LAST_RESORT.strip() + "{}"
    rows = [within_row.join(_label_pieces(row)) for row in label.split("/")]
    text = r"/\allowbreak{}".join(rows)
    return rf"\texttt{{{text}}}"


def symbol(form: str | Labelled, *, symmetric: bool = False) -> str:
    """Return an invariant's symbol in math mode: p for a form, and u for a diagram."""
    label = str(form)
    pieces = [label] if len(label) <= 24 else _label_pieces(label)
    return r"\bar " * symmetric + initial(form) + _script("^", pieces)


def _power(exponent: int) -> str:
    return f"^{{{exponent}}}" if exponent > 1 else ""


def _index(name: str) -> str:
    return name if len(name) == 1 else f"{name[0]}_{{{name[1:]}}}"


def _chain_pieces(chain: str) -> list[str]:
    """Cut a chain of four numbered indices in two, to fit a narrow column."""
    head, found, tail = chain.partition(r"\ne c_")
    return [head, found + tail] if found else [chain]


def index_form_math(form: Labelled, *, symmetric: bool = False) -> str:
    """Return the index form of an invariant in LaTeX math mode."""
    parts = index_parts(form)
    start = ""
    if parts.summed:
        chains = [r"\ne ".join(map(_index, chain)) for chain in parts.conditions]
        spaced = [chain + r",\," for chain in chains[:-1]] + chains[-1:]
        if len(spaced) > 2:
            pieces = [piece for chain in spaced for piece in _chain_pieces(chain)]
            start = r"{\sum}" + _script("_", pieces, r"{\vphantom{\sum}}") + r"\,"
        else:
            start = r"\sum" + (f"_{{{''.join(spaced)}}}" if spaced else "")
        start += _LAST_RESORT if spaced else " "
    factors = [
        rf"\varepsilon_{{{''.join(map(_index, row))}}}" for row in parts.epsilons
    ]
    for indices, exponent in parts.factors:
        size = 10 if max(map(len, indices)) == 1 else 5
        pieces = ["".join(map(_index, chunk)) for chunk in chunks(indices, size)]
        factors.append("x" + _script("_", pieces) + _power(exponent))
    text = start + LATEX_TIMES.join(factors)
    return rf"\mathrm{{Sym}}[{text}]" if symmetric else text


def monomials_math(monomials: Sequence[Monomial], n: int) -> list[str]:
    """Return each monomial in LaTeX math mode."""
    names = {k: f"x_{{{word(k, n)}}}" for k in set().union(*monomials)}
    texts = []
    for monomial in monomials:
        if len(set(monomial)) == len(monomial):
            factors = [names[k] for k in monomial]
        else:
            powers = {k: monomial.count(k) for k in monomial}
            factors = [names[k] + _power(e) for k, e in powers.items()]
        times = LATEX_TIMES if len(factors) * (n + 2) > 24 else " "
        texts.append(times.join(factors))
    return texts


def unbroken(math: str) -> str:
    """Remove the line-break commands from LaTeX, since a browser does not know them."""
    for mark in "_^":  # the pieces of a script join up again
        math = math.replace(f"}}{_LAST_RESORT}{{}}{mark}{{", "")
    return re.sub(r"\\(allowbreak|penalty\d+|\*) ?", " ", math)


def factors_of(math: str) -> list[str]:
    """Split a product in LaTeX into its factors, without line-break commands."""
    return list(map(unbroken, math.split(LATEX_TIMES)))


def signed_terms(
    terms: Iterable[tuple[Any, str]],
    times: str = " ",
    spell: Callable[[Any], str] = str,
) -> Iterator[str]:
    """Yield the signed text of each non-zero term, from (coefficient, text) pairs.

    >>> list(signed_terms([(1, ""), (0, "x"), (-1, "y"), (2, "z")]))
    ['1', '- y', '+ 2 z']
    """
    plus = ""
    for c, body in terms:
        if c:
            parts = [spell(abs(c))] * (abs(c) != 1 or not body) + [body] * bool(body)
            yield (plus if c > 0 else "- ") + times.join(parts)
            plus = "+ "


def in_powers(
    coefficients: Iterable[int], variable: str, power: str = LATEX_POWER
) -> Iterator[tuple[int, str]]:
    """Yield each coefficient with the text of its power, the constant first."""
    for k, c in enumerate(coefficients):
        yield c, variable * (k > 0) + power.format(k) * (k > 1)


def binomials(pairs: Iterable[tuple[int, int]], power: str = LATEX_POWER) -> list[str]:
    """Return the text of the factor (1 - t^d)^e for each pair (d, e)."""
    return [
        f"(1 - t{power.format(d) * (d > 1)})" + power.format(e) * (e > 1)
        for d, e in pairs
    ]
