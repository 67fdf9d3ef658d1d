"""Checks what ``symmetries`` printed."""

import json
import re
from functools import cache
from itertools import product

import stim

from tests import oracles
from tests.grid.check_verdicts import check_map
from tests.grid.kinds import KINDS, circuit_of, state_of
from tests.grid.truth import sample, truth_of


@cache
def _order(kind, n, permute):
    if n <= 5:
        return oracles.automorphism_count(state_of(kind, n), permute)
    return KINDS[kind].orders(n)[permute]


def _from_json(data):
    def named(logicals):
        halves = logicals.items() if logicals else ()
        return {
            f"{half.upper()}{k}": word
            for half, words in halves
            for k, word in enumerate(words)
        }

    generators = [
        (circuit_of(each["gates"], each["permutation"]), named(each["logical"]))
        for each in sample(data["generators"])
    ]
    return data["order"], data["complete"], named(data["logical_basis"]), generators


def _circuit(text, n):
    gates, places = [""] * n, list(range(n))
    for word, qubits in re.findall(r"([HS]+) on ([\d ]+)", text):
        for qubit in qubits.split():
            gates[int(qubit)] = word
    for cycle in re.findall(r"\((.*?)\)", text):
        qubits = list(map(int, cycle.split()))
        for i, j in zip(qubits, qubits[1:] + qubits[:1]):
            places[i] = j
    return circuit_of(gates, places)


def _from_text(cell, text):
    head, *blocks = text.split("\n\n")
    bound, order = re.search(r"order (at least )?(\d+)", head).groups()
    generators = [
        (
            stim.Circuit(block) if cell.has("--stim") else _circuit(block, cell.n),
            dict(re.findall(r"(\w+) -> ([-*\w]+)", block)),
        )
        for block in sample(blocks)
    ]
    basis = dict(re.findall(r"logical (\w+) = (\S+)", head))
    return int(order), not bound, basis, generators


def _check_logicals(cell, basis, circuit, images):
    """Each word of the basis must go to its stated image, times a stabilizer."""
    truth = truth_of(cell.kind, cell.n, "copy")
    for name in {*sample(list(basis)), *sample(list(images))}:
        image = stim.PauliString(images.get(name, name))
        word = basis[name].after(circuit) * image.sign
        for k in image.pauli_indices():
            x, z = basis[f"X{k}"], basis[f"Z{k}"]
            word *= (x, 1j * x * z, z)[image[k] - 1]
        assert truth.holds(word), f"the image of {name}"


def check_symmetries(cell, status, output):
    text = output.read_text()
    order, complete, basis, generators = (
        _from_json(json.loads(text)) if cell.has("--json") else _from_text(cell, text)
    )
    true = _order(cell.kind, cell.n, cell.has("--permute"))
    assert order == true if complete else true % order == 0, "the order"
    assert bool(generators) == (order > 1), "the generators"
    assert len(basis) == 2 * (cell.n - truth_of(cell.kind, cell.n, "copy").k)
    basis = {
        k: stim.PauliString(cell.n) * stim.PauliString(w) for k, w in basis.items()
    }
    for a, b in product(sample(list(basis)), basis):
        paired = a != b and a[1:] == b[1:]
        assert basis[a].commutes(basis[b]) != paired, "the logical basis"
    for circuit, images in generators:
        check_map(cell, "copy", "copy", circuit)
        _check_logicals(cell, basis, circuit, images)
