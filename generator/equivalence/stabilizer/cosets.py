"""List the cosets of a subgroup of permutations, given only a test of membership."""

from collections.abc import Callable, Iterator, Sequence

Places = Sequence[int]  # where each qubit goes


def then(first: Places, second: Places) -> tuple[int, ...]:
    """Return the permutation that applies ``first`` and then ``second``."""
    return tuple(second[place] for place in first)


def inverse(places: Places) -> list[int]:
    """Return the inverse of a permutation."""
    return sorted(range(len(places)), key=places.__getitem__)


def cosets(
    n: int, generators: Sequence[Places], inside: Callable[[tuple[int, ...]], bool]
) -> Iterator[Places]:
    """Yield one permutation from each coset of a subgroup, the identity first.

    ``generators`` generate the whole group, and ``inside`` tests for the subgroup. The
    coset of g holds ``then(h, g)`` for each h in the subgroup. By Schreier's lemma, the
    permutations that pass the test during a full run generate the subgroup.
    """
    firsts = [tuple(range(n))]
    yield firsts[0]
    for first in firsts:
        for generator in generators:
            moved = then(first, generator)
            if not any(inside(then(moved, inverse(other))) for other in firsts):
                firsts.append(moved)
                yield moved
