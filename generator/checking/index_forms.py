"""Read an index form, in plain text or LaTeX, and find its form or diagram.

Suppose that the indices of each qubit must take different values, because of conditions
or of one epsilon. Giving them the digits 1, 2, 3 makes a form. The sum then runs over
that form's distinct relabellings with their signs, so it is the form's invariant. A sum
with no conditions may instead be a diagram's invariant, which ``networks`` decides.
"""

import re
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from generator.algebra.forms import is_admissible, is_odd
from generator.checking.faults import UnreadableError
from generator.checking.networks import Signed, as_diagram
from generator.errors import excerpt

_Indices = tuple[str, ...]
_Pair = frozenset[str]


class IndexForm(NamedTuple):
    """The parts of a formula. An index is a letter, perhaps with a number."""

    symmetric: bool
    summed: bool
    chains: list[list[str]]  # in each, neighbours differ
    epsilons: list[list[str]]
    columns: list[list[str]]  # the subscripts of each x, repeated for a power


_INDEX = "[a-w][0-9]*"
_CHAIN = rf"{_INDEX}(?:!={_INDEX})+"
_PLAIN = re.compile(
    rf"(sum(?:_\{{({_CHAIN}(?:, {_CHAIN})*)\}})? )?"
    rf"((?:(?:eps_(?:{_INDEX})+|x_(?:I|{_INDEX})+(?:\^[1-9][0-9]{{0,2}})?) )+)"
)
_SUBSCRIPTS = re.compile(rf"I|{_INDEX}")

# Where a long script may break, and where a line may; neither changes the formula.
_TEX_JOINS = re.compile(r"\}\\penalty700 \{(?:\\vphantom\{\\sum\})?\}_\{")
_TEX_SPACES = re.compile(r"(?:\\,)?(?:\\penalty700|\\allowbreak|\\\*) ")
_TEX_INDEX = r"(?:[a-w](?:_\{[0-9]+\})?)"
_TEX_CHAIN = rf"{_TEX_INDEX}(?:\\ne {_TEX_INDEX})+"
_TEX = re.compile(
    rf"(?:(?:\\sum|\{{\\sum\}})(?:_\{{{_TEX_CHAIN}(?:,\\,{_TEX_CHAIN})*\}})? )?"
    rf"(?:(?:\\varepsilon_\{{{_TEX_INDEX}+\}}"
    rf"|x_\{{(?:I|{_TEX_INDEX})+\}}(?:\^\{{[0-9]+\}})?) )+"
)
_TEX_NUMBER = re.compile(r"_\{([0-9]+)\}")
_TEX_WORDS = {r"\varepsilon": "eps", r"\sum": "sum", r"\ne ": "!=", r",\,": ", "}


def _unknown(text: str) -> UnreadableError:
    return UnreadableError(f"{excerpt(text)} is not an index form")


def _inside(text: str, opening: str) -> tuple[bool, str]:
    if text.startswith(opening) and text.endswith("]"):
        return True, text[len(opening) : -1]
    return False, text


def read_plain(text: str) -> IndexForm:
    """Parse an index form in plain text, such as ``sum_{a!=b} x_a^2 x_b^2``."""
    symmetric, body = _inside(text, "Sym[")
    if not (match := _PLAIN.fullmatch(body + " ")):
        raise _unknown(text)
    chains = [chain.split("!=") for chain in match[2].split(", ")] if match[2] else []
    epsilons, columns = [], []
    for factor in match[3].split():
        name, _, scripts = factor.partition("_")
        subscripts, _, power = scripts.partition("^")
        if name == "eps":
            epsilons.append(_SUBSCRIPTS.findall(subscripts))
        else:
            columns += [_SUBSCRIPTS.findall(subscripts)] * int(power or 1)
    return IndexForm(symmetric, bool(match[1]), chains, epsilons, columns)


def read_latex(text: str) -> IndexForm:
    """Parse an index form in LaTeX math mode."""
    symmetric, body = _inside(text, r"\mathrm{Sym}[")
    body = _TEX_SPACES.sub(" ", _TEX_JOINS.sub("", body))
    if not _TEX.fullmatch(body + " "):
        raise _unknown(text)
    body = _TEX_NUMBER.sub(r"\1", body).replace("{", "").replace("}", "")
    for word, plain in _TEX_WORDS.items():
        body = body.replace(word, plain)
    # Only the conditions keep their braces in plain text.
    body = re.sub(r"^sum_((?:\S+, )*\S+)", r"sum_{\1}", body)
    return read_plain(body)._replace(symmetric=symmetric)


@lru_cache(maxsize=1 << 14)
def _qubit(subscripts: _Indices, epsilon: _Indices) -> tuple[str, set[_Pair]] | None:
    """Return one qubit's row, and the pairs of its indices that must be unequal.

    Return None if the subscripts and the epsilon make no admissible row.
    """
    own = sorted(set(subscripts) - {"I"})
    if len(own) > 3 or (epsilon and (len(epsilon) != 3 or sorted(epsilon) != own)):
        return None
    digits = dict(zip(["I", *(epsilon or own)], "0123"))
    row = "".join(map(digits.__getitem__, subscripts))
    if not is_admissible(row) or is_odd(row) != bool(epsilon):
        return None
    return row, set() if epsilon else set(map(frozenset, combinations(own, 2)))


def matrix(formula: IndexForm, n: int, r: int) -> tuple[str, ...] | None:
    """Return the rows of the n by r form whose invariant the formula is, or None."""
    if len(formula.columns) != r or set(map(len, formula.columns)) != {n}:
        return None
    epsilons = {max(indices): tuple(indices) for indices in formula.epsilons}
    if len(epsilons) < len(formula.epsilons):
        return None
    rows = []
    indices: list[str] = []
    needed: set[_Pair] = set()
    for subscripts in zip(*formula.columns):
        if not (qubit := _qubit(subscripts, epsilons.pop(max(subscripts), ()))):
            return None
        rows.append(qubit[0])
        needed |= qubit[1]
        indices += set(subscripts) - {"I"}
    unequal = {frozenset(pair) for chain in formula.chains for pair in pairwise(chain)}
    shared = len(set(indices)) < len(indices)
    if epsilons or shared or unequal != needed or formula.summed != bool(indices):
        return None
    return tuple(rows)


def contracted(formula: IndexForm, n: int) -> Signed | None:
    """Return the signed diagram on n qubits that the formula sums, or None."""
    columns = [[None if k == "I" else k for k in column] for column in formula.columns]
    summed = any(map(any, columns))
    if formula.chains or formula.summed != summed or set(map(len, columns)) != {n}:
        return None
    return as_diagram(columns, formula.epsilons)
