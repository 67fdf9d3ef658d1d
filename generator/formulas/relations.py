"""``relations``: identities on pure states, and relations between generators."""

from generator.algebra.degrees import Degrees, check_degrees
from generator.algebra.relations import generator_relations, identities
from generator.algebra.rings.choice import ring_of
from generator.algebra.sizes import check_positive
from generator.errors import InputError
from generator.formulas.sums import Relation
from generator.progress import Progress, silent
from generator.spelling import option


def relations(
    n: int,
    r: Degrees,
    *,
    pure: bool = False,
    fundamental: bool = False,
    unitary: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> list[Relation]:
    """Find the polynomials in invariants that are zero, each proved exactly.

    Parameters
    ----------
    n
        The number of qubits.
    r
        A degree, or several, such as ``3``, ``"1-6"`` or ``[2, 4]``.
    pure
        Take pure states only. Without ``fundamental``, this writes each label that the
        pure basis drops in those that it keeps.
    fundamental
        Give the relations of these degrees from a minimal set of relations between the
        generators.
    unitary
        Take all local unitaries in place of the local Cliffords.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    list of Relation
        The relations, by degree and then by their first terms.

    Examples
    --------
    >>> [found] = relations(1, 2, pure=True)
    >>> print(found)
    p_11 = p_00
    >>> found, found.to_sympy()
    ({('11',): 1, ('00',): -1}, -p_00 + p_11)
    >>> [each.degree for each in relations(2, "1-10", fundamental=True, unitary=True)]
    [8, 10, 10, 10]
    """
    if not (pure or fundamental):
        raise InputError(
            f"the invariants of a basis are independent; give {option('pure')} for "
            f"their identities on pure states, or {option('fundamental')} for the "
            "relations between generators, or both"
        )
    ring = ring_of(unitary=unitary, pure=pure)
    find = generator_relations if fundamental else identities
    equations = find(ring, check_positive("n", n), check_degrees(r), no_limit, progress)
    found = list(map(Relation, equations))
    for each in found:
        each.unitary = bool(unitary)
    return found
