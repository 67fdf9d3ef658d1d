"""Find one stabilizer group for each class of codes.

Every stabilizer group of an [[n, k + 1]] code is a subgroup of that of an [[n, k]]
code, so the classes are found for one k after another.
"""

from collections.abc import Hashable, Iterator

from generator.algebra.words import TO_LETTERS
from generator.equivalence.stabilizer.labelling import small_code_key
from generator.progress import Progress
from generator.states.gf2 import all_sums, independent
from generator.states.group import Group, digits, weight


def _subgroups(group: Group) -> Iterator[Group]:
    """Yield the subgroups of index 2.

    Each set of generators gives one: the products with an even number of factors from
    that set.
    """
    for mask in range(1, 2 ** len(group.basis)):
        last = group.basis[mask.bit_length() - 1]
        words = (word ^ last * (mask >> k & 1) for k, word in enumerate(group.basis))
        yield Group.span(group.n, words)


def with_fewer_generators(groups: list[Group], progress: Progress) -> list[Group]:
    """Return a group for each class of [[n, k + 1]] codes, given those for [[n, k]]."""
    n, size = groups[0].n, len(groups[0].basis)
    found: dict[Hashable, Group] = {}
    for group in progress(groups, desc=f"k = {n - size + 1}"):
        for each in _subgroups(group):
            found.setdefault(small_code_key(each), each)
    return list(found.values())


def least_weight_generators(group: Group) -> list[str]:
    """Return generators of least total weight, or the identity for a trivial group."""
    n, words = group.n, all_sums(group.basis)
    words.sort(key=lambda word: (weight(word, n), -word))
    basis = independent(words)
    return [digits(word, n).translate(TO_LETTERS) for word in basis or [0]]
