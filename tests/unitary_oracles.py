"""Local unitary invariants from matrices and brute force, without the package."""

from functools import cache
from itertools import permutations, product
from string import ascii_lowercase

import numpy as np
from flint import nmod_mat

from tests.oracles import coordinates, qubits
from tests.oracles import random_local_unitary as _random_local_unitary
from tests.oracles import value as form_value

PRIME = 2**61 - 1
EPSILON = np.zeros((3, 3, 3), dtype=int)
for _i, _j, _k in permutations(range(3)):
    EPSILON[_i, _j, _k] = (_j - _i) * (_k - _i) * (_k - _j) // 2


def random_local_unitary(n, rng):
    return _random_local_unitary(rng, n)


def diagram_at(label, x):
    """A diagram, read literally, at one point or at each row. Integers stay exact."""
    rows, x = label.split("/"), np.asarray(x)
    x = x.reshape(*x.shape[:-1], *[4] * len(rows))
    names, factors, indices = {}, [], [[] for _ in rows[0]]
    for qubit, row in enumerate(rows):
        for letter in sorted(set(row) - {"0"}):
            places = [j for j, each in enumerate(row) if each == letter]
            # A delta's two places share an index, and an epsilon's have one each.
            keys = places if len(places) == 3 else [letter] * 2
            ends = [names.setdefault((qubit, key), len(names)) for key in keys]
            for j, end in zip(places, ends):
                indices[j].append(end)
            if len(places) == 3:
                factors += [EPSILON.astype(x.dtype), ends]
    for column, ends in zip(zip(*rows), indices):
        block = [0 if letter == "0" else slice(1, 4) for letter in column]
        factors += [x[(..., *block)], [..., *ends]]
    return np.asarray(np.einsum(*factors, [...], optimize=("greedy", 10**8)))[()]


def label_at(label, points):
    """A form or a diagram at each row of an array of coordinates."""
    if label.islower():
        return diagram_at(label, points)
    return form_value(label, points.T) + 0 * points[:, 0]


def diagram_value(label, rho):
    assert label.count("/") + 1 == qubits(rho)
    return float(diagram_at(label, coordinates(rho)))


def blocks(x):
    """The two Bloch vectors and the correlation matrix of two qubits."""
    x = np.asarray(x).reshape(4, 4)
    return x[1:, 0], x[0, 1:], x[1:, 1:]


def triple(u, v, w):
    return np.einsum("ijk,i,j,k", EPSILON, u, v, w)


def makhlin_at(x):
    """I1 to I18 of quant-ph/0002045, with a, b and T for his s, p and beta."""
    a, b, t = blocks(x)
    left, right = t @ t.T, t.T @ t
    return [
        triple(*t),
        np.trace(right),
        np.trace(right @ right),
        a @ a,
        a @ left @ a,
        a @ left @ left @ a,
        b @ b,
        b @ right @ b,
        b @ right @ right @ b,
        triple(a, left @ a, left @ left @ a),
        triple(b, right @ b, right @ right @ b),
        a @ t @ b,
        a @ left @ t @ b,
        np.einsum("ijk,lmn,i,l,jm,kn", EPSILON, EPSILON, a, b, t, t),
        triple(a, left @ a, t @ b),
        triple(a @ t, b, right @ b),
        triple(a @ t, a @ left @ t, b),
        triple(a, t @ b, left @ t @ b),
    ]


def makhlin(rho):
    """Makhlin's 18 of a 4 x 4 matrix, up to his powers of 2."""
    return np.array(makhlin_at(coordinates(rho)))


def _renamed(row):
    letters = "".join(dict.fromkeys(row.replace("0", "")))
    return row.translate(str.maketrans(letters, ascii_lowercase[: len(letters)]))


@cache
def _diagram_rows(r):
    """All rows that name their letters in order, ascending."""
    rows = {""}
    for _ in range(r):
        longer = (row + k for row in rows for k in "0" + ascii_lowercase[: r // 2])
        rows = set(map(_renamed, longer))
    return [
        row
        for row in sorted(rows)
        if sorted(row.count(k) for k in set(row) - {"0"} if row.count(k) != 2)
        in ([], [3])
    ]


@cache
def least_labels(n, r):
    """The least label of each class of diagrams, over all orders of the columns."""

    def extend(head, orders):  # the orders that keep the rows so far
        if len(head) == n:
            yield "/".join(head)
            return
        seen = set()
        for row in _diagram_rows(r):
            if row not in seen:
                images = [_renamed("".join(row[j] for j in order)) for order in orders]
                seen.update(images)
                keeping = [
                    order for order, image in zip(orders, images) if image == row
                ]
                yield from extend([*head, row], keeping)

    return list(extend([], list(permutations(range(r)))))


def independent(vectors):
    """The places of the integer vectors that lie outside the span of those before."""
    reduced, rank = nmod_mat(np.transpose(vectors).tolist(), PRIME).rref()
    columns = iter(range(len(vectors)))
    return [next(j for j in columns if reduced[i, j] != 0) for i in range(rank)]


def row_orders(label):
    return list(map("/".join, permutations(label.split("/"))))


def invariant_at(label, x, symmetric=False):
    """A symmetric value adds up the orders of the rows that differ at a point."""
    point = np.random.default_rng(0).integers(-40, 40, np.shape(x)[-1])
    orders = row_orders(label) if symmetric else [label]
    images = {diagram_at(image, point): image for image in orders}
    return sum(diagram_at(image, x) for image in images.values())


def greedy_labels(n, top, points, symmetric=False):
    """For each degree up to ``top``, the basis and the generators, by their values."""

    def values(label):
        images = row_orders(label) if symmetric else [label]
        return sum(diagram_at(image, points) for image in images)

    bases, generators = {}, {}
    for r in range(1, top + 1):
        labels = least_labels(n, r)
        vectors = list(map(values, labels))
        bases[r] = {labels[k]: vectors[k] for k in independent(vectors)}
        assert len(bases[r]) < len(points), "too few points to show a rank"
        products = [
            f * g
            for low in range(1, r // 2 + 1)
            for f in bases[low].values()
            for g in bases[r - low].values()
        ]
        places = (k - len(products) for k in independent(products + vectors))
        generators[r] = [labels[k] for k in places if k >= 0]
    return {r: list(basis) for r, basis in bases.items()}, generators


def permutation_trace(matrices, orders):
    """For each matrix, the trace of its copies times a permutation on each qubit."""
    n, r = len(orders), len(orders[0])
    tensors, factors = np.reshape(matrices, (-1, *[2] * 2 * n)), []
    for copy in range(r):
        rows = [qubit * r + copy for qubit in range(n)]
        columns = [qubit * r + order[copy] for qubit, order in enumerate(orders)]
        factors += [tensors, [..., *rows, *columns]]
    return np.einsum(*factors, [...], optimize=("greedy", 10**8))


def permutation_classes(n, r):
    """A permutation for each qubit, in all ways up to renumbering the copies."""
    group, seen = list(permutations(range(r))), set()
    for orders in product(group, repeat=n):
        if orders not in seen:
            yield orders
            seen.update(
                tuple(tuple(g.index(order[k]) for k in g) for order in orders)
                for g in group
            )
