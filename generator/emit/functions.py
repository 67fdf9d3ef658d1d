"""The named function of each invariant, as Python and C both spell it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial

from generator.algebra.basis import Basis
from generator.algebra.index_form import index_form
from generator.algebra.words import word
from generator.emit.banner import plural
from generator.emit.plan import Plan
from generator.emit.statements import Program, write_program


@dataclass(frozen=True)
class Function:
    """The parts of one named function."""

    name: str
    index_form: str
    cost: str
    program: Program


def function_name(label: str) -> str:
    """``p_011_101_123`` for the label ``011/101/123``."""
    return "p_" + label.replace("/", "_")


def variable_names(n: int) -> Callable[[int], str]:
    """A map from positions in x to names such as ``x_XY``."""
    return cache(lambda k: f"x_{word(k, n)}")


def load_groups(program: Program, n: int) -> list[list[int]]:
    """A program's variables, in groups short enough to be read on one line."""
    size = 3 if n <= 7 else 1
    variables = program.variables
    return [variables[k : k + size] for k in range(0, len(variables), size)]


def cost(program: Program) -> str:
    """A program's operation counts, in words."""
    multiplications = plural(program.multiplications, "multiplication")
    return f"{multiplications}, {plural(program.additions, 'addition')}"


def named_functions(
    basis: Basis, plan: Plan, *, width: int, number: Callable[[int], str] = str
) -> Iterator[Function]:
    """One closed form for each invariant of an expanded basis."""
    write = partial(
        write_program,
        variable=variable_names(basis.n),
        number=number,
        width=width,
        share_pairs=False,
    )
    for invariant, result in zip(basis.invariants, plan.results):
        program = write([result])
        yield Function(
            function_name(invariant.label),
            index_form(invariant.form, symmetric=basis.symmetric),
            f"{plural(invariant.monomials, 'monomial')}: {cost(program)}",
            program,
        )
