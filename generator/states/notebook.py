"""States as the few lines of LaTeX that a notebook shows."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from generator.algebra.words import word
from generator.display import latex

_DUST = 1e-12  # smaller coordinates are rounding errors, and are not shown
_NOTES = 3


def heading(description: str, notes: Sequence[str]) -> list[str]:
    """Return lines with a state's description and the first few of its notes."""
    remarks = [f"note: {each}" for each in notes[:_NOTES]]
    remarks += [f"... and {len(notes) - _NOTES:,} more"] * (len(notes) > _NOTES)
    return [line for each in (description, *remarks) for line in latex.paragraph(each)]


def generator_lines(
    generators: Sequence[str], *, start: str = "", lines: int = latex.MAX_LINES
) -> list[str]:
    """Return lines that list as many generators as fit, in angle brackets."""
    strings = map(latex.pauli, generators)
    start, end = rf"{start}\langle", r" \rangle"
    return latex.listing(strings, len(generators), start=start, end=end, lines=lines)


def expansion_lines(x: NDArray[np.float64], n: int) -> list[str]:
    """Return lines with the first terms of rho as a sum of Pauli strings."""
    unseen = (x > _DUST) | (x < -_DUST)
    count = int(np.count_nonzero(unseen))

    def terms() -> Iterator[str]:
        for _ in range(count):
            k = int(unseen.argmax())  # which stops at the first, and lists no others
            unseen[k] = False
            sign = "- " if x[k] < 0 else "+ " * (k > 0)
            size = latex.number(abs(float(x[k])))
            yield sign + (size + r"\,") * (size != "1") + latex.pauli(word(k, n))

    return latex.flow(
        terms(),
        count,
        start=rf"\rho \approx \frac{{1}}{{{2**n}}} \bigl(",
        more=latex.more_terms(count),
        end=r"\bigr)",
    )
