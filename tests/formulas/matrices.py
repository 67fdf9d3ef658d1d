"""Formulas by plain matrices, and random formulas. None of it uses the package."""

from fractions import Fraction
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from tests import oracles
from tests.unitary_oracles import diagram_at


def bits_of(index, n):
    return [index >> (n - 1 - qubit) & 1 for qubit in range(n)]


def index_of(bits):
    return int("".join(map(str, bits)), 2)


class Matrix(NamedTuple):
    """A matrix on some qubits, held with the identity on all the others."""

    whole: np.ndarray
    qubits: frozenset

    @property
    def n(self):
        return oracles.qubits(self.whole)

    @property
    def own(self):
        places = [
            k
            for k in range(2**self.n)
            if not any(
                b for q, b in enumerate(bits_of(k, self.n)) if q not in self.qubits
            )
        ]
        return self.whole[np.ix_(places, places)]


def on_qubits(letter, qubits, n):
    return oracles.pauli("".join(letter if q in qubits else "I" for q in range(n)))


def reduced(rho, qubits):
    """The mean over the Paulis of a qubit replaces it by half the identity."""
    n = oracles.qubits(rho)
    for qubit in set(range(n)) - set(qubits):
        paulis = [on_qubits(letter, [qubit], n) for letter in "IXYZ"]
        rho = sum(each @ rho @ each for each in paulis) / 2
    return Matrix(rho, frozenset(qubits))


def transposed(matrix, qubits):
    n = oracles.qubits(matrix)
    result = np.empty_like(matrix)
    for i, j in product(range(2**n), repeat=2):
        row, column = bits_of(i, n), bits_of(j, n)
        for qubit in qubits:
            row[qubit], column[qubit] = column[qubit], row[qubit]
        result[index_of(row), index_of(column)] = matrix[i, j]
    return result


def moment(matrix, k):
    return float(np.sum(np.linalg.eigvalsh(matrix) ** k))


def hyperdeterminant_tangle(psi):
    """Cayley's hyperdeterminant is the discriminant of det(A + t B) in t."""
    a, b = np.reshape(psi, (2, 2, 2))
    middle = np.linalg.det(a + b) - np.linalg.det(a) - np.linalg.det(b)
    return 4 * abs(middle**2 - 4 * np.linalg.det(a) * np.linalg.det(b))


def named(name, rho, cut=(1,)):
    """The keys of a named quantity that are polynomials, from their definitions."""
    n, x = oracles.qubits(rho), oracles.coordinates(rho)
    if name == "purity":
        return {"purity": moment(rho, 2)}
    if name == "magic":
        return {"stabilizer_purity": np.sum(x**4) / 2**n}
    if name == "sectors":
        weights = np.array([n - word.count("I") for word in oracles.words(n)])
        return {f"sector_{k}": np.sum(x[weights == k] ** 2) for k in range(n + 1)}
    if name == "moments":
        return {f"moment_{k}": moment(rho, k) for k in (2, 3, 4)}
    if name == "pt_moments":
        p2, p3 = (moment(transposed(rho, cut), k) for k in (2, 3))
        return {"pt_moment_2": p2, "pt_moment_3": p3, "p3_ppt": p2**2 - p3}
    if name == "det_pt":
        return {"det_pt": np.prod(np.linalg.eigvalsh(transposed(rho, [1])))}
    pair = reduced(rho, [0, 1]).own
    if name == "kempe":
        return {"kempe": moment(transposed(pair, [1]), 3)}
    r = pair @ oracles.pauli("YY") @ pair.conj() @ oracles.pauli("YY")
    return {"tangle_squared": 8 * (np.trace(r) ** 2 - np.trace(r @ r)).real}


def sum_value(coefficients, rho):
    """The value of a dict from label to coefficient."""
    x = oracles.coordinates(rho)

    def value(label):
        if not label:
            return 1
        return (diagram_at if "a" in label else oracles.value)(label, x)

    return sum(float(Fraction(str(c))) * value(k) for k, c in coefficients.items())


class RandomFormulas:
    """Makes the text of a formula, with a function that gives its value on a state.

    Those that are ``free`` may transpose any matrix and name any coordinate, so most of
    them are no invariants. Each formula's degree is at most the one asked for.
    """

    def __init__(self, random, n, free=False):
        self.random, self.n, self.free = random, n, free

    def some(self, qubits):
        qubits = sorted(qubits)
        return self.random.sample(qubits, self.random.randint(1, len(qubits)))

    def constant(self):
        text = self.random.choice(["2", "3", "0.25", "(1/3)", "(-1.5)", "2**-1", "1e1"])
        return text, lambda rho: eval(text)

    def transpose(self, text, qubits, value, cut):
        def result(rho):
            return value(rho)._replace(whole=transposed(value(rho).whole, cut))

        return f"pt({text}, {','.join(map(str, cut))})", qubits, result

    def matrix(self, degree, turned):
        """It is transposed on its qubits among ``turned``."""
        choice, n = self.random.random(), self.n
        if degree > 1 and choice < 0.55:
            first = self.random.randint(1, degree - 1)
            (a, p, f), (b, q, g) = (
                self.matrix(k, turned) for k in (first, degree - first)
            )
            return f"{a}*{b}", p | q, lambda r: Matrix(f(r).whole @ g(r).whole, p | q)
        if degree > 1 and choice < 0.65:
            a, p, f = self.matrix(degree // 2, turned)
            return f"({a})^2", p, lambda r: Matrix(f(r).whole @ f(r).whole, p)
        choice = self.random.random()
        if choice < 0.12:
            (a, p, f), (b, q, g) = (self.matrix(k, turned) for k in (degree, 1))
            c, h = self.constant()
            return (
                f"({a} - {c}*{b})",
                p | q,
                lambda r: Matrix(f(r).whole - h(r) * g(r).whole, p | q),
            )
        if choice < 0.22:
            a, p, f = self.matrix(degree, turned)
            y = on_qubits("Y", p, n)
            return f"flip({a})", p, lambda r: Matrix(y @ f(r).whole.T @ y, p)
        if choice < 0.34:
            cut = set(self.some(range(n)))
            a, p, f = self.matrix(degree, turned if self.free else turned ^ cut)
            return self.transpose(a, p, f, sorted(cut & p)) if cut & p else (a, p, f)
        if choice < 0.38 and degree > 1:
            (a, f), (b, q, g) = self.number(degree - 1), self.matrix(1, turned)
            return f"({a})*{b}", q, lambda r: Matrix(f(r) * g(r).whole, q)
        kept = self.some(range(n))
        text = f"rho({', '.join(map(str, kept))})" if len(kept) < n else "rho"
        if choice < 0.42:
            one = Matrix(np.eye(2**n), frozenset(kept))
            return f"{text}**0", one.qubits, lambda r: one
        own = text, frozenset(kept), lambda r: reduced(r, kept)
        cut = sorted(turned & set(kept))
        return self.transpose(*own, cut) if cut else own

    def label(self):
        rows = self.random.choices(["00", "11"], k=self.n)
        if self.random.random() < 0.5:
            name = "u_" + "_".join(rows).replace("1", "a")
            return name, lambda r: oracles.value("/".join(rows), oracles.coordinates(r))
        images = {"/".join(each) for each in permutations(rows)}
        return f"sym(p_{'_'.join(rows)})", lambda r: sum(
            oracles.value(each, oracles.coordinates(r)) for each in images
        )

    def number(self, degree):
        choice = self.random.random()
        if choice < 0.15:
            (a, f), (b, g) = self.number(degree), self.number(degree)
            c, h = self.constant()
            return f"({a} - {b}/{c} + 1)", lambda r: f(r) - g(r) / h(r) + 1
        if choice < 0.3 and degree > 1:
            (a, f), (b, g) = self.number(degree // 2), self.number(degree - degree // 2)
            return f"-{a}*{b}", lambda r: -f(r) * g(r)
        if choice < 0.36 and degree > 1:
            return self.label()
        if choice < 0.42 and self.free:
            word = "".join(self.random.choices("IXYZ", k=self.n))
            return f"x_{word}", lambda r: np.trace(r @ oracles.pauli(word))
        if choice < 0.5:
            a, f = self.number(degree)
            part = self.random.choice(["re", "im"])
            take = np.real if part == "re" else np.imag
            return f"{part}({a})", lambda r: take(f(r))
        turned = set(self.some(range(self.n))) if choice < 0.7 else set()
        if choice > 0.85:
            a, p, f = self.matrix(max(degree // 2, 1), turned)
            if 2 ** len(p) * max(degree // 2, 1) <= degree:
                return f"det({a})", lambda r: np.linalg.det(f(r).own)
        a, p, f = self.matrix(degree, turned)
        return f"tr({a})", lambda r: np.trace(f(r).own)
