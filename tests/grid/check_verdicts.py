"""Checks what ``compare`` and ``classify`` printed."""

import json
import re
from contextlib import suppress
from itertools import combinations

import numpy as np
import stim

from generator import compare
from tests.grid.code_truth import OutOfReachError
from tests.grid.dense_truth import coordinates
from tests.grid.kinds import apply, circuit_of, state_of
from tests.grid.truth import check_value, number, truth_of


def check_map(cell, first, second, circuit):
    swaps = any(step.name == "SWAP" for step in circuit)
    assert cell.has("--permute") or not swaps, "it moves qubits"
    image = apply(state_of(cell.kind, cell.n, first), circuit)
    truth = truth_of(cell.kind, cell.n, second)
    if cell.dense:
        assert np.abs(coordinates(image) - truth.x).max() < 1e-6, "the map"
    else:
        assert truth_of(cell.kind, cell.n, first).k == truth.k, "the map"
        assert all(truth.holds(stim.PauliString(word)) for word in image), "the map"


def _differ(cell, first, second):
    """Whether two states are inequivalent for a reason that is plain to see."""
    if {first, second} <= {"state", "copy", "moved" if cell.has("--permute") else ""}:
        return False
    a, b = (truth_of(cell.kind, cell.n, role) for role in (first, second))
    if cell.dense:
        return not np.allclose(*(np.sort(np.abs(t.x)) for t in (a, b)), atol=1e-9)
    return a.k != b.k or a.weights != b.weights


def _comparison(cell, text):
    """The circuit of an answer, or else its witness as a label and two values."""
    if cell.has("--json"):
        data = json.loads(text)
        if data["equivalent"]:
            return circuit_of(data["gates"], data["permutation"]), None
        found = data["witness"]
        return None, found and (found["label"], *found["values"])
    if "not equivalent" in text:
        found = re.search(r"invariant (\S+) is (\S+) on .* and (\S+) on", text)
        return None, found and (found[1], number(found[2]), number(found[3]))
    if cell.has("--stim"):
        return stim.Circuit(text), None
    rows = [line.split() for line in text.splitlines()[3:]]
    gates = [[gate for gate in row if gate in ("H", "S")] for row in rows]
    places = [int(row[-1 if cell.has("--permute") else 0]) for row in rows]
    return circuit_of(gates, places), None


def _check_witness(cell, roles, witness):
    if witness:
        label, *values = witness
        assert values[0] != values[1], "the witness does not separate"
        with suppress(OutOfReachError):
            for role, value in zip(roles, values):
                check_value(cell, role, label, value)
            return
    assert _differ(cell, *roles), "nothing shows that they differ"


def check_compare(cell, status, output):
    circuit, witness = _comparison(cell, output.read_text())
    assert status == (circuit is None), "the exit status"
    if circuit is None:
        _check_witness(cell, cell.files, witness)
    else:
        check_map(cell, *cell.files, circuit)


def _equivalent(cell, role):
    """Whether a companion is in the class of the state itself."""
    if role in ("state", "copy", "moved"):
        return True
    if _differ(cell, "state", role):
        return False
    # The package only suggests a certificate here, which is then checked.
    states = (state_of(cell.kind, cell.n, each) for each in ("state", role))
    result = compare(*states, permute=cell.has("--permute"))
    if result:
        check_map(cell, "state", role, circuit_of(result.gates, result.permutation))
    else:
        found = result.witness
        _check_witness(cell, ("state", role), found and (found.label, *found.values))
    return bool(result)


def _check_separation(cell, roles, found):
    for role, row in zip(roles, found["values"], strict=True):
        for label, value in zip(found["labels"], row, strict=True):
            with suppress(OutOfReachError):  # the classes are checked without them
                check_value(cell, role, label, value)
    for (j, u), (k, v) in combinations(enumerate(found["values"]), 2):
        assert u != v or [j, k] in found["unresolved"], "the separation"


def check_classify(cell, status, output):
    """Each cell has one file that may lie outside the class of the others."""
    inside = [_equivalent(cell, role) for role in cell.files]
    sides = ([k for k, own in enumerate(inside) if own == side] for side in (1, 0))
    classes, text = sorted(filter(None, sides)), output.read_text()
    roles = [cell.files[members[0]] for members in classes]
    if cell.has("--json"):
        data = json.loads(text)
        assert data["classes"] == classes, f"the classes are {classes}"
        if cell.has("--separate"):
            _check_separation(cell, roles, data["separation"])
    elif cell.has("--labels"):
        assert len(text.split()) == len(classes) - 1, "the number of labels"
        for label in text.split():
            truths = (truth_of(cell.kind, cell.n, role) for role in roles)
            u, v = (truth.value(label, cell.has("--permute")) for truth in truths)
            assert abs(u - v) > 1e-12 * max(abs(u), abs(v)), "it does not separate"
    else:
        sizes = re.findall(r"(?m)^ *\d+ [ &]+(\d+)", text)
        assert sizes == [str(len(members)) for members in classes], "the sizes"
