"""Routes to the truth that use nothing of the package: matrices and brute force."""

from collections import Counter
from functools import cache, reduce
from itertools import combinations, pairwise, permutations, product

import networkx as nx
import numpy as np
import stim
import sympy

PAULIS = {
    "I": np.eye(2),
    "X": np.array([[0, 1], [1, 0]]),
    "Y": np.array([[0, -1j], [1j, 0]]),
    "Z": np.diag([1, -1]),
}
GATES = {"H": np.array([[1, 1], [1, -1]]) / np.sqrt(2), "S": np.diag([1, 1j])}


def kron(matrices):
    return reduce(np.kron, matrices, np.eye(1))


def pauli(word):
    sign = -1 if word[0] == "-" else 1
    return sign * kron(PAULIS[letter] for letter in word.lstrip("+-"))


def words(n):
    return ["".join(letters) for letters in product("IXYZ", repeat=n)]


def qubits(rho):
    return len(rho).bit_length() - 1


@cache
def _all_paulis(n):
    return [pauli(w) for w in words(n)]


def coordinates(rho):
    n = qubits(rho)
    paulis = _all_paulis(n) if n <= 5 else map(pauli, words(n))  # 6 would keep 270 MB
    return np.array([np.sum(rho.T * p).real for p in paulis])


def unitary(gates):
    """The matrix of a word in H and S, first letter first."""
    return reduce(lambda matrix, gate: GATES[gate] @ matrix, gates, np.eye(2))


@cache
def cliffords():
    """One matrix for each of the 24 gates, from Stim's own list."""
    circuits = (tableau.to_circuit() for tableau in stim.Tableau.iter_all(1))
    return [
        unitary("".join(step.name * len(step.targets_copy()) for step in circuit))
        for circuit in circuits
    ]


def conjugate(u, rho):
    return u @ rho @ u.conj().T


def move(rho, permutation):
    """Send qubit i to place permutation[i]."""
    n = qubits(rho)
    places = [*permutation, *(n + i for i in permutation)]
    return np.moveaxis(rho.reshape((2,) * 2 * n), range(2 * n), places).reshape(
        rho.shape
    )


def random_vector(rng, n):
    psi = rng.normal(size=2**n) + 1j * rng.normal(size=2**n)
    return psi / np.linalg.norm(psi)


def projector(psi):
    return np.outer(psi, np.conj(psi))


def random_density(rng, n):
    return sum(p * projector(random_vector(rng, n)) for p in (0.6, 0.3, 0.1))


def random_local_clifford(rng, n):
    return kron(cliffords()[k] for k in rng.integers(24, size=n))


def random_local_unitary(rng, n):
    shape = (n, 2, 2)
    return kron(np.linalg.qr(rng.normal(size=shape) + 1j * rng.normal(size=shape))[0])


def admissible_rows(r):
    rows = ("".join(digits) for digits in product("0123", repeat=r))
    return [row for row in rows if len({row.count(d) % 2 for d in "123"}) == 1]


def matrices(label):
    """The distinct relabellings of a form with their signs, as the definition reads."""
    choices = []
    for row in label.split("/"):
        images = {}
        for order in permutations("123"):
            inversions = sum(a > b for a, b in combinations(order, 2))
            image = "".join(("0", *order)[int(d)] for d in row)
            images[image] = (-1) ** (inversions * row.count("1"))
        choices.append(images.items())
    for choice in product(*choices):
        yield [row for row, _ in choice], (-1) ** sum(s < 0 for _, s in choice)


def terms(label, signed=True):
    total = Counter()
    for rows, sign in matrices(label):
        monomial = tuple(sorted(int("".join(column), 4) for column in zip(*rows)))
        total[monomial] += sign if signed else 1
    return {monomial: c for monomial, c in total.items() if c}


def symmetric_terms(label):
    """The sum of the distinct images under all orders of the qubits."""
    orders = set(permutations(label.split("/")))
    total = Counter()
    for image in {frozenset(terms("/".join(rows)).items()) for rows in orders}:
        total.update(dict(image))
    return {monomial: c for monomial, c in total.items() if c}


def value(label, x, symmetric=False):
    polynomial = symmetric_terms(label) if symmetric else terms(label)
    return sum(reduce(lambda v, k: v * x[k], m, c) for m, c in polynomial.items())


def pure_points(rng, n, count, height=5):
    """The coordinates of vectors of Gaussian integers, exactly, one in each row."""
    vectors = rng.integers(-height, height + 1, (count, 2**n, 2)) @ [1, 1j]
    x = [coordinates(np.outer(psi, psi.conj())) for psi in vectors]
    return np.rint(x).astype(int).astype(object)


def index_form_value(text, x):
    """An index form, read literally."""
    words = text.replace(", ", ",").split()
    head = words.pop(0)[3:].strip("_{}") if words[0].startswith("sum") else ""
    letters = sorted(
        {c for word in [f"_{head}", *words] for c in word.split("_")[1] if c.islower()}
    )
    total = 0
    for choice in product("123", repeat=len(letters)):
        table = str.maketrans(dict(zip(letters, choice), I="0"))
        chains = [chain.translate(table).split("!=") for chain in head.split(",")]
        term = all(a != b for chain in chains for a, b in pairwise(chain))
        for name, rest in (word.split("_") for word in words):
            digits, _, power = rest.translate(table).partition("^")
            if name == "eps":
                term *= int(sympy.LeviCivita(*map(int, digits)))
            else:
                term *= x[int(digits, 4)] ** int(power or 1)
        total += term
    return total


def least_label(label):
    return min(
        "/".join(map("".join, zip(*sorted(zip(*rows))))) for rows, _ in matrices(label)
    )


def _spell(strings):
    return [str(each).replace("_", "I") for each in strings]


def _random_gates(rng, n):
    return "\n".join(
        f"{gate} {i}" for i in range(n) for gate in rng.choice(["H", "S", "X"], size=7)
    )


def random_code(rng, n, k, depth=None):
    """Signed generators, from a random circuit with ``depth`` two-qubit gates."""
    lines = [_random_gates(rng, n)]
    for _ in range(0 if n == 1 else 4 * n if depth is None else depth):
        i, j = rng.choice(n, size=2, replace=False)
        lines += [f"{rng.choice(['H', 'SQRT_X', 'S'])} {i}", f"CX {i} {j}"]
    tableau = stim.Tableau.from_circuit(stim.Circuit("\n".join(lines)))
    return _spell(tableau.z_output(int(i)) for i in rng.permutation(n)[:k])


def scramble(rng, generators, permute=False):
    """An equivalent code, with other generators."""
    strings = [stim.PauliString(each) for each in generators]
    n = len(strings[0])
    circuit = stim.Circuit(_random_gates(rng, n))
    strings = [each.after(circuit) for each in strings]
    for i, j in rng.integers(len(strings), size=(2 * len(strings), 2)):
        if i != j:
            strings[i] = strings[i] * strings[j]
    order = rng.permutation(n) if permute else range(n)
    return [text[0] + "".join(text[1 + i] for i in order) for text in _spell(strings)]


def code_density(generators):
    size = 2 ** len(generators[0].lstrip("+-"))
    rho = reduce(np.matmul, [(np.eye(size) + pauli(each)) / 2 for each in generators])
    return rho / np.trace(rho)


def graph_generators(graph):
    adjacency = nx.to_numpy_array(graph, nodelist=sorted(graph))
    return [
        "".join("X" if i == j else "IZ"[int(edge)] for j, edge in enumerate(row))
        for i, row in enumerate(adjacency)
    ]


def ghz(n):
    return ["X" * n] + ["I" * i + "ZZ" + "I" * (n - 2 - i) for i in range(n - 1)]


def labelled_graphs(n):
    pairs = list(combinations(range(n), 2))
    for chosen in product((0, 1), repeat=len(pairs)):
        graph = nx.empty_graph(n)
        graph.add_edges_from(pair for pair, bit in zip(pairs, chosen) if bit)
        yield graph


@cache
def _all_local_cliffords(n):
    return np.array([kron(each) for each in product(cliffords(), repeat=n)])


def equivalent(rho, sigma, permute=False):
    """Try all 24**n gates, and all orders of the qubits if asked."""
    n = qubits(rho)
    u = _all_local_cliffords(n)
    images = u @ rho @ u.conj().transpose(0, 2, 1)
    return any(
        np.abs(images - move(sigma, order)).max(axis=(1, 2)).min() < 1e-9
        for order in (permutations(range(n)) if permute else [range(n)])
    )


def unsigned_group(generators):
    group = {(0,) * len(generators[0].lstrip("+-"))}
    for each in generators:
        digits = ["IXYZ".index(letter) for letter in each.lstrip("+-")]
        group |= {tuple(a ^ b for a, b in zip(word, digits)) for word in group}
    return group


def codes_equivalent(first, second):
    """Try all 6**n relabellings; a Pauli can then mend any signs."""
    source, target = unsigned_group(first), unsigned_group(second)
    maps = [(0, *order) for order in permutations((1, 2, 3))]
    return len(source) == len(target) and any(
        all(tuple(m[d] for m, d in zip(choice, word)) in target for word in source)
        for choice in product(maps, repeat=len(next(iter(source))))
    )


def toric(size):
    def word(letter, edges):
        places = {2 * (i % size * size + j % size) + d for i, j, d in edges}
        return "".join(letter if q in places else "I" for q in range(2 * size**2))

    sites = [(i, j) for i in range(size) for j in range(size)][1:]
    stars = [
        word("X", [(i, j, 0), (i, j, 1), (i - 1, j, 0), (i, j - 1, 1)])
        for i, j in sites
    ]
    return stars + [
        word("Z", [(i, j, 0), (i, j, 1), (i, j + 1, 0), (i + 1, j, 1)])
        for i, j in sites
    ]


def shor(size):
    n = size**2
    pairs = ["I" * q + "ZZ" + "I" * (n - q - 2) for q in range(n) if (q + 1) % size]
    return pairs + [
        ("I" * size * b + "X" * 2 * size).ljust(n, "I") for b in range(size - 1)
    ]


def werner(p):
    singlet = projector(np.array([0, 1, -1, 0]) / np.sqrt(2))
    return p * singlet + (1 - p) * np.eye(4) / 4


def pseudo_pure(rho, purity):
    return purity * rho + (1 - purity) * np.eye(len(rho)) / len(rho)


def physical_state(rng, n):
    """A vector or matrix as physicists have them: sparse, round, weak, nearly mixed."""
    size, kind = 2**n, rng.integers(7)
    psi = rng.choice([0, 0, 1, -1, 1j, 2], size).astype(complex)
    psi[rng.integers(size)] = 1
    psi /= np.linalg.norm(psi)
    if kind == 0:
        return psi
    if kind == 1:
        angle = rng.choice([0.001, 0.02, 0.3, np.pi / 8])
        return np.array([np.cos(angle), *[0] * (size - 2), np.sin(angle)])
    if kind == 2:
        return pseudo_pure(projector(psi), 10.0 ** -rng.integers(1, 8))
    if kind == 3:
        return pseudo_pure(projector(psi), rng.integers(1, 50) / 50)
    if kind == 4:
        return np.diag(rng.multinomial(1000, [1 / size] * size) / 1000)
    if kind == 5:
        return code_density(random_code(rng, n, int(rng.integers(1, n + 1))))
    return random_vector(rng, n)


def density(state):
    return projector(state) if state.ndim == 1 else state


def scramble_dense(rng, state, permute=False):
    """A vector or matrix after random local Cliffords."""
    n = qubits(state)
    u = random_local_clifford(rng, n)
    if permute:
        u = np.moveaxis(u.reshape(*[2] * n, -1), range(n), rng.permutation(n))
        u = u.reshape(2**n, -1)
    return u @ state if state.ndim == 1 else conjugate(u, state)


def least_gap(rho, sigma):
    """The least distance under all 24**n gates, relative to the traceless parts."""
    u = _all_local_cliffords(qubits(rho))
    gaps = np.linalg.norm(u @ rho @ u.conj().transpose(0, 2, 1) - sigma, axis=(1, 2))
    mixed = np.eye(len(rho)) / len(rho)
    return gaps.min() / max(*(np.linalg.norm(m - mixed) for m in (rho, sigma)), 1e-12)


def printed(values, style):
    """The text of a vector or matrix, each real number in a style such as '.3f'."""
    rows = np.atleast_2d(values)
    if not rows.imag.any():
        return "\n".join(" ".join(f"{v:{style}}" for v in row) for row in rows.real)
    return "\n".join(
        " ".join(f"{v.real:{style}}{v.imag:+{style}}j" for v in row) for row in rows
    )


def css(n, x_checks, z_checks):
    """Words from lists of qubits."""
    return [
        "".join(letter if q in check else "I" for q in range(n))
        for letter, checks in (("X", x_checks), ("Z", z_checks))
        for check in map(set, checks)
    ]


def surface(d):
    """The rotated surface code."""
    checks = [], []
    for i, j in product(range(-1, d), repeat=2):
        cells = product((i, i + 1), (j, j + 1))
        qubits = [a * d + b for a, b in cells if 0 <= a < d and 0 <= b < d]
        kind = (i + j) % 2
        if len(qubits) == 4 or (len(qubits) == 2 and kind == (i in (-1, d - 1))):
            checks[kind].append(qubits)
    return css(d * d, *checks)


def colour(d):
    """The triangular colour code on hexagons. At d = 3 it is Steane's."""
    side = 3 * (d - 1) // 2
    points = [(a, b) for a in range(side + 1) for b in range(side + 1 - a)]
    qubits = {p: k for k, p in enumerate(p for p in points if (p[0] - p[1]) % 3 != 1)}
    steps = (1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)
    faces = [
        [qubits[a + u, b + v] for u, v in steps if (a + u, b + v) in qubits]
        for a, b in points
        if (a, b) not in qubits
    ]
    return css(len(qubits), faces, faces)


def bicycle(rows, columns, a, b):
    """The bivariate bicycle code of two polynomials, as lists of exponents."""
    sites = list(product(range(rows), range(columns)))

    def block(site, terms, sign, half):
        moved = (
            ((site[0] + sign * i) % rows, (site[1] + sign * j) % columns)
            for i, j in terms
        )
        return [half * len(sites) + i * columns + j for i, j in moved]

    x = [block(site, a, 1, 0) + block(site, b, 1, 1) for site in sites]
    z = [block(site, b, -1, 0) + block(site, a, -1, 1) for site in sites]
    return css(2 * len(sites), x, z)


def gross(rows=12):
    """The [[144,12,12]] code, or with 6 rows the [[72,12,6]] code."""
    return bicycle(rows, 6, [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)])


def shuffled(rng, generators, dense=False):
    """A copy after random gates and a permutation, in its own basis or a dense one."""
    strings = [stim.PauliString(each) for each in generators]
    n, count = len(strings[0]), len(strings)
    circuit = stim.Circuit(_random_gates(rng, n))
    strings = [each.after(circuit) for each in strings]
    for i, j in rng.integers(count, size=(12 * count * dense, 2)):
        if i != j:
            strings[i] *= strings[j]
    order, texts = rng.permutation(n), _spell(strings)
    return [
        texts[k][0] + "".join(texts[k][1 + i] for i in order)
        for k in rng.permutation(count)
    ]


def automorphism_count(generators, permute=True):
    """Try all relabellings and all orders of the qubits."""
    group = unsigned_group(generators)
    words = np.array(sorted(group))
    n = words.shape[1]
    maps = np.array([(0, *order) for order in permutations((1, 2, 3))])
    choices = np.array(list(product(range(6), repeat=n)))
    images = maps[choices[:, None, :], words[None]]
    inside = np.zeros(4**n, dtype=bool)
    inside[words @ 4 ** np.arange(n)] = True
    orders = permutations(range(n)) if permute else [range(n)]
    return sum(int(inside[images @ 4 ** np.array(o)].all(axis=1).sum()) for o in orders)


def w_state(n):
    return np.array([k.bit_count() == 1 for k in range(2**n)]) / np.sqrt(n)


def chang_graphs():
    """The line graph of K8, switched at four disjoint edges, C3 + C5 or C8."""
    pairs = list(combinations(range(8), 2))
    graphs = []
    for lengths in ([2, 2, 2, 2], [3, 5], [8]):
        cycles = nx.disjoint_union_all(map(nx.cycle_graph, lengths))
        graph = nx.empty_graph(len(pairs))
        for (i, p), (j, q) in combinations(enumerate(pairs), 2):
            switched = cycles.has_edge(*p) != cycles.has_edge(*q)
            if bool(set(p) & set(q)) != switched:
                graph.add_edge(i, j)
        graphs.append(graph)
    return graphs
