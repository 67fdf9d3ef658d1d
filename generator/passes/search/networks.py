"""Tensor networks, and the ways to make one from smaller ones.

A network is an index sum in which some indices, its *legs*, are not summed. Its entries
are a flat list, in which the last leg runs fastest.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain, permutations, product
from typing import NamedTuple

from generator.algebra.diagrams import order_sign
from generator.program.graph import Indices

# Each entry of a result is a list of products. A product is a sign, a position in the
# left operand and a position in the right operand.
Table = list[list[tuple[int, int, int]]]


class Network(NamedTuple):
    """The fields of an ``IndexSum``, and the legs."""

    columns: tuple[Indices, ...]
    epsilons: tuple[Indices, ...]
    unequal: tuple[Indices, ...]
    legs: Indices


class Split(NamedTuple):
    """Two parts of a network, and the epsilons and inequalities that join them."""

    left: Network
    right: Network
    epsilons: tuple[Indices, ...]
    unequal: tuple[Indices, ...]


def _renamed(groups: tuple[Indices, ...], new: Mapping[int, int]) -> list[Indices]:
    return [tuple([new[index] for index in group]) for group in groups]


def _with_names(network: Network, new: Mapping[int, int]) -> Network:
    """Rename a network's indices. Two that get the same name become one index."""
    pairs = {(min(pair), max(pair)) for pair in _renamed(network.unequal, new)}
    return Network(
        tuple(sorted(_renamed(network.columns, new))),
        tuple(sorted(_renamed(network.epsilons, new))),
        tuple(sorted(pairs)),
        tuple([new[index] for index in network.legs]),
    )


def tidied(network: Network, n: int) -> Network:
    """Rename the indices so that equal networks mostly look the same.

    The legs keep their order, so the entries do too.
    """
    uses = Counter(chain(*network.columns))
    for place, index in enumerate(network.legs):
        uses[index] -= 1000 * (place + 1)
    columns = sorted(network.columns, key=lambda c: [(k % n, uses[k]) for k in c])
    new: dict[int, int] = {}
    unused = list(range(n))
    for index in chain(network.legs, *columns, *network.epsilons):
        if index not in new:
            new[index] = unused[index % n]
            unused[index % n] += n
    return _with_names(network, new)


def freed(network: Network, pair: Indices) -> tuple[Network, Network]:
    """Write a network as the difference of two that lack the inequality ``pair``.

    The first lets the two indices take any values, and the second makes them equal.
    """
    others = tuple([each for each in network.unequal if each != pair])
    free = network._replace(unequal=others)
    kept, dropped = pair if pair[0] in network.legs else pair[::-1]
    new = {index: index for index in chain(*free.columns, *free.epsilons)}
    return free, _with_names(free, new | {dropped: kept})


def _is_connected(groups: list[Indices]) -> bool:
    reached, waiting = set(groups[0]), groups[1:]
    while waiting:
        apart = []
        for group in waiting:
            if reached.isdisjoint(group):
                apart.append(group)
            else:
                reached.update(group)
        if len(apart) == len(waiting):
            return False
        waiting = apart
    return True


def is_connected(network: Network) -> bool:
    """Return True if indices link all the factors of a network."""
    return _is_connected([*network.columns, *network.epsilons, *network.unequal])


def _part(
    whole: Network, columns: tuple[Indices, ...], own: set[int], outside: set[int]
) -> Network:
    """Return the network of some columns of ``whole``, with the legs that it needs.

    ``own`` has the indices of these columns, and ``outside`` those of the others.
    """
    outside = outside.union(whole.legs)
    epsilons = []
    for triple in whole.epsilons:
        # If two indices of an epsilon occur only in this part, it can sum them and
        # leave the third, as a cross product does.
        if sum([k in own and k not in outside for k in triple]) >= 2:
            epsilons.append(triple)
        else:
            outside.update(triple)
    for pair in whole.unequal:
        if not own.issuperset(pair):
            outside.update(pair)
    unequal = [pair for pair in whole.unequal if not outside.issuperset(pair)]
    legs = sorted(own.union(*epsilons) & outside)
    return Network(columns, tuple(epsilons), tuple(unequal), tuple(legs))


def halves(network: Network) -> list[tuple[tuple[Indices, ...], tuple[Indices, ...]]]:
    """List the ways to divide a network's columns into two non-empty groups."""
    heaps: list[tuple[tuple[Indices, ...], tuple[Indices, ...]]] = [((), ())]
    for column, times in Counter(network.columns).items():
        heaps = [
            (left + (column,) * k, right + (column,) * (times - k))
            for left, right in heaps
            for k in range(times + 1)
        ]
    return heaps[1 : (len(heaps) + 1) // 2]  # the rest are their mirror images


def splits(network: Network, most_legs: int) -> Iterator[Split]:
    """Yield the splits into two connected parts of at most ``most_legs`` legs each.

    A network that is not connected is only split between its components.
    """
    connected = is_connected(network)
    for first, second in halves(network):
        ours, theirs = set().union(*first), set().union(*second)
        if len(ours & theirs) > most_legs * connected:
            continue
        left = _part(network, first, ours, theirs)
        if len(left.legs) > most_legs or (connected and not is_connected(left)):
            continue
        right = _part(network, second, theirs, ours)
        if len(right.legs) > most_legs or (connected and not is_connected(right)):
            continue
        inside = left.epsilons + right.epsilons + left.unequal + right.unequal
        epsilons = tuple([each for each in network.epsilons if each not in inside])
        unequal = tuple([each for each in network.unequal if each not in inside])
        if connected or not (epsilons or unequal):
            yield Split(left, right, epsilons, unequal)


def shape(split: Split, legs: Indices) -> tuple[tuple[Indices, ...], ...]:
    """Return the arguments of ``product_table``, with the indices numbered from 0."""
    groups = legs, split.left.legs, split.right.legs
    new = {index: k for k, index in enumerate(dict.fromkeys(chain(*groups)))}
    return tuple(
        tuple(_renamed(each, new)) for each in (groups, split.epsilons, split.unequal)
    )


@lru_cache(maxsize=1 << 12)
def product_table(
    legs: tuple[Indices, ...],
    epsilons: tuple[Indices, ...],
    unequal: tuple[Indices, ...] = (),
) -> Table:
    """List the products in each entry, given the legs of the result and each part."""
    count = len(set(chain(*legs)))
    places = [[0], [0], [0]]
    for index in range(count):
        for k, own in enumerate(legs):
            step = 3 ** (len(own) - 1 - own.index(index)) if index in own else 0
            places[k] = [place + step * v for place in places[k] for v in range(3)]
    table: Table = [[] for _ in range(3 ** len(legs[0]))]
    for values, entry, i, j in zip(product(range(3), repeat=count), *places):
        sign = 1
        for a, b, c in epsilons:
            sign *= _EPSILON.get((values[a], values[b], values[c]), 0)
        for a, b in unequal:
            sign *= values[a] != values[b]
        if sign:
            table[entry].append((sign, i, j))
    return table


_EPSILON = {order: order_sign(*order) for order in permutations(range(3))}


@lru_cache(maxsize=1 << 10)
def orbits_of_entries(qubits: Indices) -> list[list[int]]:
    """Group the entries by which legs of one qubit are equal, given the legs' qubits.

    Relabelling X, Y and Z takes each entry to all the others of its group.
    """
    groups: dict[Indices, list[int]] = {}
    for entry, values in enumerate(product(range(3), repeat=len(qubits))):
        pairs = list(zip(qubits, values))
        groups.setdefault(tuple(map(pairs.index, pairs)), []).append(entry)
    return list(groups.values())
