"""Invariants of degrees 2 and 3 as sums of traces of reduced states, symbolically."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations, product

from generator.algebra.fields import conform
from generator.algebra.forms import Form
from generator.algebra.notation import unbroken
from generator.algebra.sizes import check_positive
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, LimitError

MAX_TERMS = 2**18

Qubits = frozenset[int]


def subsets(qubits: Iterable[int]) -> Iterator[Qubits]:
    """Yield every subset of the qubits, the smallest first."""
    items = sorted(qubits)
    sizes = range(len(items) + 1)
    return map(frozenset, chain.from_iterable(combinations(items, k) for k in sizes))


@dataclass(frozen=True)
class TraceFormula:
    """i**phase * p^M is the sum over ``terms`` of a coefficient times a trace.

    ``supports`` holds one set at degree 2, where a term is Tr rho_A**2. It holds three
    at degree 3, where a term is the trace of a product of three reduced states, each
    extended by the identity to all n qubits.
    """

    n: int
    supports: tuple[Qubits, ...]
    phase: int

    def __post_init__(self) -> None:
        conform(self)
        n, uses = check_positive("n", self.n), Counter(chain(*self.supports))
        if len(self.supports) not in (1, 3) or not all(0 <= i < n for i in uses):
            raise InputError(f"supports are one or three sets of qubits below n = {n}")
        if len(self.supports) == 3 and 1 in uses.values():
            raise InputError("no form of degree 3 has a qubit in just one support")
        # Only a row with three different digits has a phase, which is i or -i.
        odd_rows = list(uses.values()).count(3)
        phases = (odd_rows % 2, odd_rows % 2 + 2) if odd_rows else (0,)
        if self.phase not in phases:
            allowed = " or ".join(map(str, phases))
            raise InputError(
                f"these supports have the phase {allowed}, not {self.phase}"
            )

    def terms(self) -> Iterator[tuple[Fraction, tuple[Qubits, ...]]]:
        """Yield each term as its coefficient and one subset of each support."""
        total = sum(map(len, self.supports))
        if 2**total > MAX_TERMS:
            raise LimitError(
                f"the formula has 2^{total} terms, over the limit of {MAX_TERMS:,}"
            )
        scale = Fraction(1, 2 ** self.n if len(self.supports) == 3 else 1)
        for parts in product(*map(subsets, self.supports)):
            size = sum(map(len, parts))
            yield (-1) ** (total - size) * 2**size * scale, parts

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        lines = ["p^{M} = " + unbroken(traces_math(self, latex.members))]
        if len(self.supports) == 3:
            lines.append(latex.text("where a tilde extends a state by the identity"))
        return latex.formula(*lines)


def traces_math(formula: TraceFormula, members: Callable[[Qubits], str]) -> str:
    """Return the sum that equals p^M, in LaTeX. ``members`` prints a set's qubits."""
    sums = r"\allowbreak ".join(
        rf"\sum_{{{a} \subseteq \{{{members(s)}\}}}}"
        for a, s in zip("ABC", formula.supports)
    )
    total = sum(map(len, formula.supports))
    if len(formula.supports) == 1:
        return rf"{sums} (-1)^{{{total}-|A|}}\, 2^{{|A|}} \operatorname{{Tr}} \rho_A^2"
    factor = ("", "-i", "-", "i")[formula.phase]
    return (
        rf"{factor}{'(-1)' * (total % 2)} 2^{{-{formula.n}}} {sums} \allowbreak "
        r"(-2)^{|A|+|B|+|C|} \allowbreak "
        r"\operatorname{Tr}(\tilde\rho_A \tilde\rho_B \tilde\rho_C)"
    )


def trace_formula(form: str | Form) -> TraceFormula:
    """Write an invariant of degree 2 or 3 in partial traces.

    Parameters
    ----------
    form
        A ``Form``, or its label, such as ``"011/101"``.

    Returns
    -------
    TraceFormula
        The sum, whose ``terms`` are traces of products of reduced states.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, the formulas behind Theorem 7, as
       docs/mathematics.md corrects them.

    Examples
    --------
    >>> list(trace_formula("00/11").terms())
    [(Fraction(-1, 1), (frozenset(),)), (Fraction(2, 1), (frozenset({1}),))]
    """
    form = Form.parse(form)
    if form.r not in (2, 3):
        raise InputError(f"partial traces give degrees 2 and 3, not degree {form.r}")
    supports = tuple(
        frozenset(i for i, row in enumerate(form.rows) if row[j] != "0")
        for j in range(1 if form.r == 2 else 3)
    )
    return TraceFormula(form.n, supports, form.phase)
