"""Labels, index forms and terms in LaTeX, with places to break any long line."""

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
    """Some items, so many at a time."""
    return [items[k : k + size] for k in range(0, len(items), size)]


def _script(mark: str, pieces: Sequence[str], base: str = "{}") -> str:
    """A subscript or superscript that may break between its pieces."""
    return (_LAST_RESORT + base).join(f"{mark}{{{piece}}}" for piece in pieces)


def _label_pieces(label: str) -> list[str]:
    return re.findall(r"\w{1,15}/?", label)


def label_text(label: str) -> str:
    """A label in typewriter type. It breaks within a row only if the row cannot fit."""
    if len(label) <= 16:
        return rf"\texttt{{{label}}}"
    within_row = _LAST_RESORT.strip() + "{}"
    rows = [within_row.join(_label_pieces(row)) for row in label.split("/")]
    text = r"/\allowbreak{}".join(rows)
    return rf"\texttt{{{text}}}"


def symbol(form: str | Labelled, *, symmetric: bool = False) -> str:
    """The name of an invariant in math mode: p for a form, and u for a diagram."""
    label = str(form)
    pieces = [label] if len(label) <= 24 else _label_pieces(label)
    return r"\bar " * symmetric + initial(form) + _script("^", pieces)


def _power(exponent: int) -> str:
    return f"^{{{exponent}}}" if exponent > 1 else ""


def _index(name: str) -> str:
    return name if len(name) == 1 else f"{name[0]}_{{{name[1:]}}}"


def _chain_pieces(chain: str) -> list[str]:
    """Four numbered indices are too wide for a narrow column, so they are halved."""
    head, found, tail = chain.partition(r"\ne c_")
    return [head, found + tail] if found else [chain]


def index_form_math(form: Labelled, *, symmetric: bool = False) -> str:
    """The index form in math mode."""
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
    """Each monomial in math mode."""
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
    """Some mathematics less its places to break, which a browser does not know."""
    for mark in "_^":  # the pieces of a script join up again
        math = math.replace(f"}}{_LAST_RESORT}{{}}{mark}{{", "")
    return re.sub(r"\\(allowbreak|penalty\d+|\*) ?", " ", math)


def factors_of(math: str) -> list[str]:
    """A product, cut at the places where it may break between factors."""
    return list(map(unbroken, math.split(LATEX_TIMES)))


def signed_terms(
    terms: Iterable[tuple[Any, str]],
    times: str = " ",
    spell: Callable[[Any], str] = str,
) -> Iterator[str]:
    """The terms of a sum, from each coefficient and what it multiplies.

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
    """Each coefficient with its power of a variable, from the constant up."""
    for k, c in enumerate(coefficients):
        yield c, variable * (k > 0) + power.format(k) * (k > 1)


def binomials(pairs: Iterable[tuple[int, int]], power: str = LATEX_POWER) -> list[str]:
    """The factor (1 - t^d)^e for each pair (d, e)."""
    return [
        f"(1 - t{power.format(d) * (d > 1)})" + power.format(e) * (e > 1)
        for d, e in pairs
    ]
