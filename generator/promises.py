"""What the writer of a file and its reader must agree on beforehand."""

from generator.algebra.basis import Basis, asked_degrees
from generator.algebra.building import Choice
from generator.algebra.degrees import Asked, spell_degrees

EXACT_MONOMIALS = 20_000
POINT_BITS = 60  # of each coordinate of a random point
_MAX_COMPACT_NAMES = 1000  # more functions would dominate the time to compile


def degrees_name(degrees: Asked) -> str:
    """Return some degrees as part of an identifier, such as ``1to6``."""
    return spell_degrees(degrees, "to", "_")


def choice_of(basis: Basis) -> Choice:
    """Return the choice that gives a basis."""
    labels = [each.form for each in basis] if basis.selected else None
    flags = basis.fundamental, basis.symmetric, basis.unitary
    return Choice(basis.n, asked_degrees(basis), labels, *flags)


def default_name(choice: Choice) -> str:
    """Return the stem of the files, for when the user gives none."""
    size = f"n{choice.n}_r{degrees_name(choice.degrees)}"
    flags = "_fundamental" * choice.fundamental + "_symmetric" * choice.symmetric
    return f"{'lu' if choice.unitary else 'lc'}_{size}{flags}"


def schema_version(basis: Basis) -> int:
    """The least version of the JSON that holds a basis, so that most releases read it.

    Version 2 adds several degrees, 3 diagrams, and 4 all the generators.
    """
    if basis.complete:
        return 4
    return 3 if basis.unitary else 2 if basis.degrees[1:] else 1


def has_named_functions(basis: Basis) -> bool:
    """Whether the C has a function for each label."""
    return basis.expanded or basis.unitary or len(basis) <= _MAX_COMPACT_NAMES


def is_exact(basis: Basis) -> bool:
    """Whether sums and products in Python and C are compared term by term."""
    return basis.monomials <= EXACT_MONOMIALS


def reads_exactly(basis: Basis, language: str, optimize: bool | None) -> bool:
    """Whether nothing in the proof of a file is left to chance.

    Tables of forms, and calls that contract tensors, are read exactly at any size.
    """
    has_sums = language in ("python", "c") and (basis.expanded or optimize)
    return is_exact(basis) or not has_sums


def promises(basis: Basis, language: str, optimize: bool | None) -> list[str]:
    """What proving a file shows, in sentences for its banner."""
    if reads_exactly(basis, language, optimize):
        proved = ["Every formula, label and table gives those polynomials, exactly."]
    else:
        proved = [
            f"Past {EXACT_MONOMIALS:,} monomials, formulas are compared with those "
            f"polynomials at random integers below 2^{POINT_BITS}. A wrong one of "
            f"degree d passes with a chance of at most d/2^{POINT_BITS}. Labels and "
            "index forms are compared exactly."
        ]
    fixed = (
        "The rest is the same text in every file. The generator's tests cover it, and "
        "it is compared with the generator's own."
    )
    return proved + [fixed] * (language != "json")
