"""The layouts of laboratories, and the misreads that they used to invite."""

import json
from functools import reduce
from itertools import product

import numpy as np
import pytest

import generator as lc
from generator import InputError, InputWarning
from tests import oracles
from tests.estimates import simulation
from tests.readers.test_counts import (
    BITS,
    COUNTS,
    CSV,
    RECIPES,
    ROWS,
    SHOTS,
    load,  # noqa: F401
    numbered,
    saved,
    table,
    tallied,
)

# ruff: noqa: F811


def signs(outcome):
    return [1 - 2 * int(bit) for bit in outcome]


def signed(spell):
    return {s: {spell(signs(o)): c for o, c in t.items()} for s, t in COUNTS.items()}


def wide(spell=str):
    outcomes = simulation.all_outcomes(3)
    rows = [[s, *(str(t.get(o, 0)) for o in outcomes)] for s, t in COUNTS.items()]
    return "\n".join(map(",".join, [["basis", *map(spell, outcomes)], *rows]))


TOTALS = [sum(t.get(o, 0) for t in COUNTS.values()) for o in simulation.all_outcomes(3)]
RECORDS = [{"basis": s, "counts": t} for s, t in COUNTS.items()]
STRINGS = [o for _, o in SHOTS], [s for s, _ in SHOTS]
LAYOUTS = [
    *(CSV.replace("count", name) for name in ("clicks", "Coincidences", "events")),
    wide(),
    wide() + "\nTotal," + ",".join(map(str, TOTALS)),
    wide("n_{}".format),
    wide("|{}>".format),
    wide(lambda outcome: outcome.translate(str.maketrans("01", "+-"))),
    RECORDS,
    json.dumps({"n_qubits": 3, "data": RECORDS}, indent=1),
    "\n".join(json.dumps(each | {"shots": 4}) for each in RECORDS),
    [
        {"setting": list(s), "outcome": list(map(int, o)), "count": c}
        for s, o, c in ROWS
    ],
    [{"basis": s, "bitstring": o} for s, o in SHOTS],
    dict(zip(("setting", "outcome", "count"), zip(*ROWS))),
    signed(tuple),
    signed(lambda own: tuple(map(np.float64, own))),
    json.dumps(signed(lambda own: " ".join(map(str, own)))),
    json.dumps(signed(lambda own: ",".join(f"{z:+}" for z in own))),
    table("basis;outcome", "{};{}", [(s, signs(o)) for s, o in SHOTS]),
    saved(bits=1.0 - 2 * BITS, recipes=RECIPES),
    (1 - 2 * BITS, RECIPES),
    STRINGS,
    STRINGS[::-1],
    str(STRINGS),
    json.dumps(STRINGS),
    json.dumps(STRINGS, indent=1),
    # PennyLane's counts have NumPy's strings, and wire 0 first.
    {s: {np.str_(o): np.int64(c) for o, c in t.items()} for s, t in COUNTS.items()},
]


@pytest.mark.parametrize("data", numbered(LAYOUTS))
def test_each_layout(load, data):
    assert tallied(load(data)) == COUNTS


@pytest.mark.parametrize("data", numbered(LAYOUTS))
def test_each_layout_is_no_state(tmp_path, data):
    if isinstance(data, str | bytes):
        (path := tmp_path / "a").write_bytes(getattr(data, "encode", lambda: data)())
        data = path
    with pytest.raises(InputError, match="`estimate`"):
        lc.as_state(data)


@pytest.mark.parametrize("spell", [str, json.dumps])
def test_a_long_file_of_counts_is_no_state(tmp_path, spell):
    (path := tmp_path / "a").write_text(spell(RECORDS * 12_000))
    assert path.stat().st_size > 10**6
    with pytest.raises(InputError, match="`estimate`"):
        lc.as_state(path)


@pytest.mark.parametrize(
    "title",
    ["Counts per setting", "Pauli counts", "Pauli basis\nA test", "Settings\nA test"],
)
def test_a_title_with_the_words_of_a_header(load, title):
    for text in (CSV, CSV.replace(",", " "), wide(), wide().replace(",", " ")):
        assert tallied(load(f"{title}\n{text}")) == COUNTS
    assert tallied(load(f"{title}\n2\nZ 1 X -1")) == {"ZX": {"01": 1}}
    assert tallied(load(f"{title}\nbasis count\nH 3\nV 1")) == {"Z": {"0": 3, "1": 1}}


def test_a_lone_eigenvalue_decides_for_the_whole_file(load):
    data = load("setting,outcome\n" + "Z,1\n" * 30_000 + "Z,-1")
    assert tallied(data) == {"Z": {"0": 30_000, "1": 1}}


def test_hexadecimal_keys_need_their_order(load):
    keys = {s: {hex(int(o, 2)): c for o, c in t.items()} for s, t in COUNTS.items()}
    with pytest.warns(InputWarning, match="hexadecimal.*`endian='little'"):
        assert tallied(load(keys)) == COUNTS
    assert tallied(load(keys, reversed_outcomes=True))["XZY"] == {"100": 3, "011": 1}


@pytest.mark.parametrize("name", ["k", "weight", "Anzahl", "N_det", "id", "rate (Hz)"])
def test_a_column_that_may_hold_counts_is_refused(load, name):
    with pytest.raises(InputError, match=r"may hold counts .* name it count"):
        load(CSV.replace("count", name))


def test_other_columns_of_counts(load):
    with pytest.warns(InputWarning, match="'n' is read as the count"):
        assert tallied(load(CSV.replace("count", "n"))) == COUNTS
    for text in (table(",setting,outcome", "{2},{0},{1}"), "basis,0,1,2,3\nXZ,5,6,7,8"):
        with pytest.raises(InputError, match="may hold counts"):
            load(text)


@pytest.mark.parametrize(
    "title",
    [
        "Qubit 0 is the rightmost bit",
        "the last bit is qubit 0",
        "bits are read from right to left",
        "least significant bit is qubit 0",
        "Order: q2 q1 q0",
        "bitstrings c[2]c[1]c[0]",
        "qubit 2 comes first",
        "highest qubit on the left",
        "bit order as on the device",
        "outcomes are written backwards",
        "qubit 0 is not the leftmost bit",
        "qubit 0 is last not first",
        "the first bit is not qubit 0",
        "not big endian",
    ],
)
def test_any_word_on_the_order_of_the_bits_is_a_warning(load, read, title):
    for text in (f"{title}\n{CSV}", f"# {title}\n{COUNTS}", COUNTS | {"note": title}):
        with pytest.warns(InputWarning, match="endian='little'"):
            load(text)
    with pytest.warns(InputWarning, match="endian='little'"):
        read(f"# {title}\nXXI,ZZI,IIZ")


@pytest.mark.parametrize(
    "title",
    [
        "Qubit 0 is the leftmost bit",
        "qubit 0 first",
        "The first bit is qubit 0",
        "bit order: big endian",
        "First run on three qubits",
        "The first qubit is leftmost",
        "3 qubits at the end of the circuit",
        "The orbit, first run",
    ],
)
def test_our_own_order_is_no_warning(load, title):
    assert tallied(load(f"{title}\n{CSV}")) == COUNTS


def test_a_word_on_the_order_after_many_others(load):
    with pytest.warns(InputWarning, match="says 'little'"):
        load("# a remark\n" * 20 + f"{COUNTS}\n" + "# a remark\n" * 900 + "# little")


def test_paulis_of_qiskit_bring_their_order(load):
    from qiskit.quantum_info import Pauli
    from qiskit.result import Counts

    turned = {
        Pauli(s[::-1]): Counts({o[::-1]: c for o, c in t.items()})
        for s, t in COUNTS.items()
    }
    assert [str(pauli[0]) for pauli in turned] == [setting[0] for setting in COUNTS]
    plain = {pauli: dict(counts) for pauli, counts in turned.items()}
    records = [{"basis": pauli, "counts": counts} for pauli, counts in turned.items()]
    for data, options in product((turned, plain, str(plain), records), ({}, "little")):
        assert tallied(load(data, endian=options or None)) == COUNTS


KETS = {
    "H": [1, 0],
    "V": [0, 1],
    "D": [1, 1],
    "A": [1, -1],
    "R": [1, 1j],
    "L": [1, -1j],
}


def projections(rho, kets=KETS):
    """Counts so large that they give the state."""
    counts = {}
    for names in product(kets, repeat=oracles.qubits(rho)):
        ket = reduce(np.kron, (kets[k] / np.linalg.norm(kets[k]) for k in names))
        counts["".join(names)] = round(1e9 * (ket.conj() @ rho @ ket).real.item())
    return counts


def kwiat(counts, **keys):
    data = [
        {"basis": list(names), "integration_time": 2, "counts": [7, 7, 7, count]}
        for names, count in counts.items()
    ]
    return {"n_qubits": 3, "data": data, **keys}


@pytest.fixture
def rho(rng):
    return oracles.random_density(rng, 3)


def test_projections(load, rho):
    counts, label = projections(rho), "011/101/110"
    truth = oracles.value(label, oracles.coordinates(rho))
    rows = list(counts.items())
    for data in (
        counts,
        json.dumps(kwiat(counts)),
        table("basis,counts", "{},{}", rows),
        table("Projection;Time (s);Singles A;Coincidences", "{};0,5;9{k};{}", rows),
    ):
        found = lc.estimate(load(data), select=[label])
        assert found.values[label] == pytest.approx(truth, abs=1e-6)
        assert "R is read as the eigenvalue +1 of Y, and L as -1" in found.notes


def test_the_sign_of_r(rho):
    label, other = "011/101/123", KETS | {"R": KETS["L"], "L": KETS["R"]}
    truth, counts = oracles.value(label, oracles.coordinates(rho)), projections(
        rho, other
    )

    def value(data, **options):
        return lc.estimate(data, select=[label], **options).values[label]

    with pytest.warns(InputWarning, match=f"sign of '{label}' depends .*plus_y='L'"):
        assert value(counts) == pytest.approx(-truth, abs=1e-6)
    assert value(counts, plus_y="R") == pytest.approx(-truth, abs=1e-6)
    assert value(lc.measurements(counts), plus_y="L") == pytest.approx(truth, abs=1e-6)
    letters = {name: list(map(str, ket)) for name, ket in other.items()}
    defined = kwiat(counts, measurement_states=letters)
    assert value(defined) == pytest.approx(truth, abs=1e-6)
    assert abs(truth) > 1e-4 and lc.estimate(counts, select=["123/123/011"]).values


def test_projections_that_were_counted_for_unequal_times(load, rho):
    data = kwiat(counts := projections(rho))
    data["data"][1]["integration_time"] = 4
    with pytest.warns(
        InputWarning, match="unequal times .*2 for 'HHH', but 4 for 'HHV'"
    ):
        load(data)
    with pytest.warns(InputWarning, match="unequal times"):
        load(table("basis,counts", "{},{}", [*counts.items(), ("HHH", 5)]))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"H": 5, "V": 5, "D": 5, "R": 5}, "'X' lacks some .* projection 'A'"),
        ("basis,counts\nH,5\nV,5\nP,5", "line 4: 'P' has no outcome"),
        ("basis,counts\nP,5\nV,5", "line 2: 'P' has no outcome"),
        (wide().replace(",101,", ",n/a,"), "'n/a' may hold counts"),
        (wide() + "\nTotal,1,1,1,1,1,1,1,900", "is not the sum of the counts"),
        ("basis,rate\nH,5\nV,5", "need a column named count"),
        ("HH,5\nHV,5", "line 1 .* projection and count"),
        (kwiat({"HHH": 5}, measurement_states={"H": [3, 1]}), "'H' is no eigenstate"),
        (kwiat({"HH": 5}), "not a number of shots"),
        ([*RECORDS, {"basis": "XXX"}], "basis 'XXX'.* missing"),
        ((STRINGS[0], STRINGS[1][1:]), "lists differ in length"),
        ('a device\n[0, 1]\n[{"0": 0.25, "3": 0.75}]', "frequencies with no settings"),
    ],
)
def test_what_is_refused(load, data, cause):
    with pytest.raises(InputError, match=cause):
        load(data)
