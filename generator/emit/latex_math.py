"""Labels, index forms and polynomials in LaTeX, with places to break any long line."""

import re
from collections.abc import Sequence

from generator.algebra.forms import Form
from generator.algebra.index_form import index_parts
from generator.algebra.polynomials import Polynomial
from generator.algebra.words import Monomial, word

_BREAK = r"\allowbreak "
_TIMES = r"\* "  # a break in a product, which shows a multiplication sign if taken
_LAST_RESORT = r"\penalty700 "
_TERMS_A_PARAGRAPH = 600  # TeX holds a whole paragraph in memory


def _chunks(items: Sequence[str], size: int) -> list[Sequence[str]]:
    return [items[k : k + size] for k in range(0, len(items), size)]


def _script(mark: str, pieces: Sequence[str], base: str = "{}") -> str:
    """A subscript or superscript that may break between its pieces."""
    return (_LAST_RESORT + base).join(f"{mark}{{{piece}}}" for piece in pieces)


def _label_pieces(label: str) -> list[str]:
    return re.findall(r"\d{1,15}/?", label)


def label_text(label: str) -> str:
    """A label in typewriter type."""
    if len(label) <= 16:
        return rf"\texttt{{{label}}}"
    return rf"\texttt{{{(_BREAK.strip() + '{}').join(_label_pieces(label))}}}"


def symbol(label: str, *, symmetric: bool = False) -> str:
    """The name of an invariant in math mode."""
    pieces = [label] if len(label) <= 24 else _label_pieces(label)
    return (r"\bar p" if symmetric else "p") + _script("^", pieces)


def _power(exponent: int) -> str:
    return f"^{{{exponent}}}" if exponent > 1 else ""


def _index(name: str) -> str:
    return name if len(name) == 1 else f"{name[0]}_{{{name[1:]}}}"


def _chain_pieces(chain: str) -> list[str]:
    """Four numbered indices are too wide for a narrow column, so they are halved."""
    head, found, tail = chain.partition(r"\ne c_")
    return [head, found + tail] if found else [chain]


def index_form_math(form: Form, *, symmetric: bool = False) -> str:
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
        chunks = ["".join(map(_index, chunk)) for chunk in _chunks(indices, size)]
        factors.append("x" + _script("_", chunks) + _power(exponent))
    text = start + _TIMES.join(factors)
    return rf"\mathrm{{Sym}}[{text}]" if symmetric else text


def _monomials(monomials: Sequence[Monomial], n: int) -> list[str]:
    names = {k: f"x_{{{word(k, n)}}}" for k in set().union(*monomials)}
    texts = []
    for monomial in monomials:
        if len(set(monomial)) == len(monomial):
            factors = [names[k] for k in monomial]
        else:
            powers = {k: monomial.count(k) for k in monomial}
            factors = [names[k] + _power(e) for k, e in powers.items()]
        texts.append((_TIMES if len(factors) * (n + 2) > 24 else " ").join(factors))
    return texts


def polynomial_math(polynomial: Polynomial) -> list[str]:
    """A non-zero invariant in math mode, one term a line, in one or more paragraphs.

    A line may break before each sign.
    """
    content, common, rest = polynomial.factored()
    outside, *inside = _monomials([common, *(m for m, _ in rest.terms)], rest.n)
    front = f"{content if content > 1 else ''} {outside}".strip()
    terms = [
        (r"\allowbreak+ " if c > 0 else r"\allowbreak- ") + text
        for (_, c), text in zip(rest.terms, inside)
    ]
    first = terms[0].removeprefix(r"\allowbreak").removeprefix("+ ")
    if len(terms) == 1:
        return [first + front]
    terms[0] = rf"{front} \bigl({first}" if front else first
    terms[-1] += r"\bigr)" if front else ""
    paragraphs = ["\n".join(chunk) for chunk in _chunks(terms, _TERMS_A_PARAGRAPH)]
    return paragraphs[:1] + ["{}" + paragraph for paragraph in paragraphs[1:]]
