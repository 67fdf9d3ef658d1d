"""Measurements in each layout, with their right reading or the cause of a refusal."""

import gzip
import io
import json
import re
import subprocess
import sys
from collections import Counter, OrderedDict, defaultdict
from fractions import Fraction
from pprint import pformat

import numpy as np
import pytest

import generator
from generator import InputError, InputWarning, LimitError, as_state, read_state
from generator.readers import limits
from generator.readers.counts import lines
from generator.readers.counts.reading import measurements
from tests.estimates import simulation
from tests.readers.test_samples import SAMPLES

# No symmetry under reversal, or under another order of X, Y and Z.
COUNTS = {"XZY": {"001": 3, "110": 1}, "ZZX": {"000": 1, "011": 2}}
JSON = json.dumps(COUNTS)
ROWS = [(s, o, c) for s, tally in COUNTS.items() for o, c in tally.items()]
SHOTS = [(s, o) for s, o, c in ROWS for _ in range(c)]
BITS = np.array([list(map(int, o)) for _, o in SHOTS])
RECIPES = np.array([list(map("XYZ".index, s)) for s, _ in SHOTS])


def table(header, row, rows=ROWS):
    return "\n".join([header, *(row.format(*r, k=k) for k, r in enumerate(rows))])


def shot_lines(shots=SHOTS):
    pairs = ([f"{s} {1 - 2 * int(o)}" for s, o in zip(*shot)] for shot in shots)
    return "\n".join([str(len(shots[0][0])), *map(" ".join, pairs)])


def saved(write=np.savez, *arrays, **named):
    write(file := io.BytesIO(), *arrays, **named)
    return file.getvalue()


def result(m_idx, counts, **metadata):
    clbits = list(range(len(m_idx)))
    return {"counts": counts, "metadata": {"m_idx": m_idx, "clbits": clbits} | metadata}


def tallied(data):
    found = defaultdict(Counter)
    for bases, bits, count in zip(data.bases, data.outcomes, data.counts):
        found["".join("IXYZ"[k] for k in bases)]["".join(map(str, bits))] += count
    return found


@pytest.fixture
def load(tmp_path):
    """Read text or bytes as a file, and anything else as it is."""

    def run(data, **options):
        if isinstance(data, str | bytes):
            path = tmp_path / "data"
            path.write_bytes(data.encode() if isinstance(data, str) else data)
            data = path
        return measurements(data, **options)

    return run


CSV = table("setting,outcome,count", "{},{},{}")
NUMPY = {s: Counter({o: np.int64(c) for o, c in t.items()}) for s, t in COUNTS.items()}
NESTED = defaultdict(lambda: 0, {s: defaultdict(int, t) for s, t in COUNTS.items()})
ORDERED = OrderedDict((s, OrderedDict(t)) for s, t in COUNTS.items())
RESULTS = [
    result([1, 0, 2], {"100": 3, "011": 1}),
    result([0, 0, 1], {"0x0": 1, "0x6": 2}),
]
TEXTS = [
    JSON,
    json.dumps(COUNTS, indent=1),
    json.dumps({"n": 3, "shots": 7, "backend": "trap", "counts": COUNTS}),
    json.dumps(COUNTS | {"shots": 7}),
    json.dumps({"bits": BITS.tolist(), "recipes": RECIPES.tolist()}),
    "\n".join(json.dumps({s: t}) for s, t in COUNTS.items()),
    JSON.replace('"001": 3', '"001": 2, "001": 1.0'),
    '{"XZY": {"001": 2}, ' + JSON[1:].replace("3", "1"),
    f"Results of the run\n# checked\ncounts = {COUNTS}",
    f"Out[3]: {NUMPY}",
    str(COUNTS).replace("'001': 3", "'001': 2, '001': 1").replace("}", ",}"),
    str({np.str_(s): t for s, t in COUNTS.items()} | {"YYY": Counter()}),
    *(show(each) for each in (NUMPY, NESTED) for show in (repr, pformat)),
    pformat(NESTED, width=20),
    CSV,
    CSV + "\nTotal,,7",
    "[[3,1,1]] code\n" + CSV,
    table("Count;Basis;Outcome;;", "{2},0;{0};{1};;"),
    table("outcome\tsetting\tcounts", "{1}\t{0}\t{2}.0"),
    table(",setting,outcome,count", "{k},{},{},{}"),
    table("  setting outcome  count", "{k}   {}   {}   {}"),
    table('"setting" "outcome" "count"', '"{k}" "{}" "{}" {}'),
    table("# setting outcome count", "{} {} {:.18e}"),
    table("| basis | outcome | count |\n|---|---|--:|", "| {} | {} | {} |"),
    table("Run 7\nsetting, outcome, count, probability, notes", "{}, {}, {}, 0.{k}"),
    table("state,setting,outcome,count,shots", 'W,{},="{}",{},7'),
    table("id,setting,outcome,count", "{k},{},{},{}"),
    table("shot,setting,outcome", "{k},{},{}", SHOTS),
    table("\tsetting\toutcome", "{k}\t{}\t{}", SHOTS),
    CSV.lower() + "\n\n,,\nYYY,000,0 # not run\n# end",
    shot_lines(),
    shot_lines().replace(" 1", " +1").replace(" ", ",").replace("3", "3,,,,,"),
]
VALUES = [
    COUNTS,
    NUMPY,
    NESTED,
    ORDERED,
    {"a1": COUNTS},
    {
        tuple(s): {tuple(map(np.int8, o)): Fraction(c) for o, c in t.items()}
        for s, t in COUNTS.items()
    },
    (BITS, RECIPES),
    np.array([BITS, RECIPES], dtype=np.int8),
    {"bits": BITS.astype(bool), "recipes": RECIPES.astype(float)},
]
ARCHIVES = [
    saved(bits=BITS, recipes=RECIPES),
    saved(np.savez_compressed, recipes=RECIPES, bits=BITS, seed=1, n=3),
    gzip.compress(CSV.encode()),
]
OTHERS = [
    str(ORDERED),
    shot_lines()[2:],
    saved(np.save, np.array([BITS, RECIPES])),
]


def numbered(cases):
    return [pytest.param(case, id=str(k)) for k, case in enumerate(cases)]


@pytest.mark.parametrize("data", numbered(TEXTS + VALUES + ARCHIVES + OTHERS))
def test_what_is_read(load, data):
    assert tallied(load(data)) == COUNTS


@pytest.mark.parametrize("text", numbered(TEXTS))
def test_other_encodings_and_short_blocks(load, monkeypatch, text):
    monkeypatch.setattr(lines, "_BLOCK_LENGTH", 7)
    for end, code in (("\r\n", "utf-8-sig"), (" \n\n", "utf-16"), ("\r", "ascii")):
        assert tallied(load(text.replace("\n", end).encode(code))) == COUNTS


@pytest.mark.parametrize("n", [1, 2, 100])
def test_random_shots_in_each_layout(load, rng, n):
    bits, recipes = rng.integers(2, size=(300, n)), rng.integers(3, size=(300, n))
    shots = [
        ("".join("XYZ"[k] for k in recipe), "".join(map(str, outcome)))
        for recipe, outcome in zip(recipes, bits)
    ]
    counts = defaultdict(Counter)
    for setting, outcome in shots:
        counts[setting][outcome] += 1
    assert tallied(measurements(bits=bits, recipes=recipes)) == counts
    csv = table("basis,outcome", "{},{}", shots)
    for text in (json.dumps(counts), repr(counts), csv, shot_lines(shots)):
        assert tallied(load(text)) == counts


def test_names_of_files_and_standard_input(tmp_path, monkeypatch):
    (path := tmp_path / "counts.json").write_text(JSON)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CSV.encode())))
    assert tallied(measurements(str(path))) == tallied(measurements("-")) == COUNTS
    with pytest.raises(InputError, match="a string names a file"):
        measurements(JSON)
    with pytest.raises(InputError, match=r"cannot read .*absent"):
        measurements(tmp_path / "absent")


@pytest.mark.parametrize(
    ("options", "setting", "outcome"),
    [
        ({"endian": "big"}, "XZY", "001"),
        ({"endian": "little"}, "YZX", "100"),
        ({"reversed_outcomes": True}, "XZY", "100"),
        ({"endian": "little", "reversed_outcomes": True}, "YZX", "001"),
    ],
)
def test_the_order_of_qubits(load, options, setting, outcome):
    for data in (COUNTS, CSV, shot_lines(), ARCHIVES[0], measurements(COUNTS)):
        assert tallied(load(data, **options))[setting][outcome] == 3
    # With the order given, there is nothing to warn of.
    assert tallied(load("# from Qiskit\n" + CSV, **options))[setting][outcome] == 3


def test_the_order_of_a_library_is_not_turned(load):
    for data in (RESULTS, json.dumps(RESULTS)):
        for options in ({"endian": "little"}, {"reversed_outcomes": True}):
            with pytest.raises(InputError, match="library fixes the order"):
                load(data, **options)


WARNED = [
    (CSV.replace(",00", ",").replace(",011", ",11"), "line 2: .* leading zeros"),
    (JSON.replace('"001"', '"00 1"'), "Qiskit's registers"),
    (CSV.replace("110", "1 10"), "Qiskit's registers"),
    (RESULTS, "taken for Z, X, Y, which is wrong unless .* ExperimentData"),
    (json.dumps(RESULTS), "taken for Z, X, Y"),
    (re.sub("('[01]+')", r"np.str_(\1)", str(NUMPY)), "PennyLane, .* rightly"),
    ("Counts from Qiskit\n" + CSV, "line 1 says 'Qiskit'.*endian=.* or .*reversed_"),
    ("# little endian\n" + JSON, "says 'little'"),
    (shot_lines() + " # reversed", "line 8 says 'reversed'"),
    (COUNTS | {"endian": "little"}, "key 'endian' says 'little'"),
    ({"counts": COUNTS, "flipped": True}, "key 'flipped' is not used"),
    (table("run,setting,outcome,count", "{k},{},{},{}"), "'run' .* of one state"),
    (table("id,setting,outcome,count", "w{k},{},{},{}"), "'id' .* of one state"),
    (table("time,setting,outcome,count", "0.{k},{},{},{}"), "'time' .* of one state"),
    (table("setting,outcome,time", "{},{},0.{k}", SHOTS), "'time' .* of one state"),
    (CSV.replace("count", "shots"), "'shots' is read as the count"),
    (CSV.replace("\nZZX,000", "\n# W\nZZX,000"), "line 4 .* second data set"),
    (CSV.replace("\nZZX,000", "\nsetting,outcome,count\nZZX,000"), "second data set"),
    (shot_lines(SHOTS[:2]) + "\n" + shot_lines(SHOTS[2:]), "line 4 .* second data"),
    (saved(bits=BITS, recipes=RECIPES, wires=[2, 1, 0]), "'wires' is not used"),
    (saved(bits=BITS, recipes=RECIPES, extra=np.array({})), "'extra' is not used"),
]


@pytest.mark.parametrize("case", numbered(WARNED))
def test_what_is_warned_of(load, case):
    data, warning = case
    with pytest.warns(InputWarning, match=warning):
        assert tallied(load(data)) == COUNTS


def test_doubts_about_the_numbers_themselves(load):
    with pytest.warns(InputWarning, match="3 shots of 7 qubits; .* transpose"):
        measurements(bits=BITS.T, recipes=RECIPES.T)
    ones = {"bits": np.ones_like(BITS), "recipes": RECIPES}
    for data in (ones, "basis,outcome\nZ,1\nZ,1", {"ZZ": {(1, 1): 5}}):
        with pytest.warns(InputWarning, match="every outcome is 1"):
            load(data)


def test_marks_between_thousands(load):
    for row in ('Z,0,"1,234"', "Z,0,1 234", "Z;0;1'234"):
        header = row[1].join(["basis", "outcome", "count"])
        assert load(f"{header}\n{row}").shots == 1234


def arrays(bits=BITS, recipes=RECIPES):
    return {"bits": bits, "recipes": recipes}


def bad_count(count):
    return {"XZ": {"00": 4}, "ZZ": {"00": 1, "01": count}}


PLACE = "setting 'ZZ', outcome '01': the count "
REFUSED = [
    (bad_count(-1), PLACE + "'-1' is negative"),
    (bad_count(0.48), PLACE + "'0.48' is not a whole .* multiply probabilities"),
    *(
        (bad_count(count), PLACE + ".* not a number of shots")
        for count in (True, np.True_, None, np.nan, np.inf, 1j, [4], "many")
    ),
    (json.dumps(bad_count(True)), PLACE + "'True'"),
    (bad_count(10**400), "over the limit"),
    ({"XZ": {"00": 0}}, "no shots"),
    ({"XZ": {}}, "no shots"),
    ({"XZ": {"00": 4, "1": 4}}, "outcome '1' has 1 bit, but its setting has 2"),
    ({"XZ": {"00 1": 4}}, "3 bits.* idle register"),
    ({"XZ": {"00": 4}, "X": {"0": 4}}, "'X' has 1 letter, but the first has 2"),
    ({"XZ": {"00": 4}, "XI": {"00": 4}}, "'XI' has 'I', .* each qubit"),
    ({"XZ": {"00": 4}, "pair": {"00": 4}}, "'pair' has 'P'"),
    ({"HV": {"00": 4}}, "'HV' has 'H'"),
    ({"XZ": {"00": 4}, "ZZ": [1, 2, 3, 4]}, "'ZZ' needs a dict"),
    ({"XZ": {"0x4": 4}}, "3 bits, but its setting has 2"),
    ({"XZ": {"1.1": 4}}, "'1.1' is not bits"),
    ({"XZ": {(0, -1): 4}}, "both signs and zeros"),
    ({"XZ": {"+-": 4, "01": 4}}, "both signs and zeros"),
    ({"n": 2, "counts": COUNTS}, "3 qubits, but the key 'n' is '2'"),
    ({"a1": COUNTS, "c1": COUNTS}, r"2 data sets \('a1, c1'\).*\['a1'\]"),
    (f'{{"a": {JSON}, "a": {JSON}}}', "2 data sets"),
    (COUNTS | {"again": COUNTS}, "second data set"),
    (f"{JSON}\n{JSON}", r"2 data sets \('0, 1'\)"),
    ([{"a": COUNTS}, {"b": COUNTS}], "2 data sets"),
    (JSON[:-1], "not JSON"),
    ("{'XZ': {'00': print(4)}}", "not a plain value"),
    (CSV.replace(",2", ",-2"), "line 5: the count '-2' is negative"),
    (CSV.replace(",2", ",2.5"), "line 5: .* not a whole number"),
    (CSV.replace(",2", ",2.000"), "line 5: .* thousands or decimals"),
    (CSV.replace(",2", ",2,000"), "line 5: .* 4 cells"),
    (CSV + "\nTotal,,8", "line 6 .* not the sum of the counts, 7"),
    (CSV.replace(",2", ""), "line 5: the count is missing"),
    (CSV.replace("110", "11"), "line 3: the outcome '11' has 2 bits"),
    (CSV.replace("110", '"110'), "line 3: a quote is not closed"),
    (CSV.replace("XZY,110", ",110"), "line 3: the setting is missing"),
    (CSV.replace("count", "probability"), "'probability' gives no counts"),
    (CSV.replace("count", "count (%)"), "gives no counts"),
    (CSV.replace(",count", ""), "line 2: .* 3 cells"),
    (CSV.replace(",count", ","), "column 3 has no name"),
    (CSV.partition("\n")[2], "line 1 .* no known header"),
    ("XZY,001,5\n" + CSV, "line 1 .* is no title"),
    ("setting outcome\n480 XZ 00\n520 XZ 11", "line 2: .* 3 cells"),
    ("setting,outcome\n", "no shots"),
    ("setting,outcome\nZ,0\nZ,-1", "both signs and zeros"),
    ("setting,outcome\nZZ,0\nZZ,3", "line 3: .* not bits"),
    (f"setting,outcome\n{'Z' * 20},{'1' * 15}0000", "19 bits"),
    (table("state,setting,outcome,count", "W{k},{},{},{}"), "several data sets"),
    (table(",setting,outcome,count", "W{k},{},{},{}"), "several data sets"),
    (table("basis,setting,outcome", "{0},{0},{1}"), "each give the setting"),
    ("2\nZ 1 X -1\nZ 0 X 1", "line 3: 'Z 0 X 1' is not .* 1 or -1"),
    ("2\nZ 1 X -1\nZ 1 I 1", "line 3: 'I 1' is not X, Y or Z"),
    ("3\nZ 1 X -1", "line 2: the shot has 2 qubits, and not 3"),
    (arrays(RECIPES, BITS), "swapped"),
    (arrays(BITS.T), r"shape \(3, 7\) and recipes \(7, 3\)"),
    (arrays(np.zeros((3, 200)), np.zeros((3, 200))), "transpose"),
    (arrays(-BITS), r"bits\[0, 0\] is 0; give either the bits"),
    (arrays(BITS / 2), r"bits\[0, 2\] is 0.5"),
    (arrays(recipes=RECIPES + 1), r"recipes\[0, 1\] is 3"),
    (arrays(BITS[0], RECIPES[0]), "a row for each shot"),
    (arrays([[0], [0, 1]]), "bits is no matrix"),
    (saved(np.savez, BITS, RECIPES), "no names"),
    (saved(bits=BITS), "needs the arrays bits and recipes"),
    (saved(bits=BITS.astype(object), recipes=RECIPES), "plain numbers"),
    ([result([3], {"0": 4})], "result 0: .* not of Pauli bases"),
    ([result([0, 1], {"0": 4})], "result 0: the outcome '0' lacks bit 1"),
    ([result([0], {"0": 0.5})], "result 0, outcome '0': .* not a whole"),
    ([result([0], None)], "no counts"),
    ([result([0], {"0": 4}), result([0], {"0": 4}) | {"metadata": 5}], "not as"),
    ({"00": 480, "11": 520}, "no settings"),
    ("{'00': 480, '11': 520}", "no settings"),
    ("00 480\n11 520", "no settings"),
    ("outcome,count\n00,480\n11,520", "no settings"),
    ({"XX": 0.5, "ZZ": 0.5}, "`evaluate`"),
    ([0.6, 0.8], "`evaluate`"),
    (as_state("XX,ZZ"), "`evaluate`"),
    ("X 1 Y 0 Z 0", "`evaluate`"),
    (saved(psi=[0.6, 0.8]), "`evaluate`"),
    ("# nothing", "empty"),
    (5, "the int holds no measurements"),
]


@pytest.mark.parametrize("case", numbered(REFUSED))
def test_what_is_refused(load, case):
    data, cause = case
    with pytest.raises(InputError, match=cause) as error:
        load(data)
    assert "\n" not in str(error.value)


def test_wrong_arguments():
    for arguments in ({}, {"bits": BITS}, {"data": COUNTS, **arrays()}):
        with pytest.raises(InputError, match="either data, or both"):
            measurements(**arguments)
    with pytest.raises(InputError, match="'big' or 'little'"):
        measurements(COUNTS, endian="Little")


def test_an_archive_is_limited_by_its_bytes_alone(load, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ENTRIES", 4)
    assert load(ARCHIVES[0]).shots == 7
    zeros = np.zeros((5000, 3), dtype=np.int8)
    monkeypatch.setattr(limits, "MAX_BYTES", 20_000)
    with pytest.raises(LimitError, match="20,000 bytes"):
        load(saved(np.savez_compressed, bits=zeros, recipes=zeros))


def test_every_sample_of_a_state_points_to_evaluate(root):
    for name in (name for name in SAMPLES if not name.endswith(".qasm")):
        with pytest.raises(InputError, match=r"it holds a state.*`evaluate`"):
            measurements(root / "tests" / "data" / "inputs" / name)


@pytest.mark.parametrize("data", numbered(TEXTS + ARCHIVES + OTHERS + ["1\nZ 1\nX 1"]))
def test_a_file_of_measurements_points_to_estimate(tmp_path, data):
    path = tmp_path / "data"
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    with pytest.raises(InputError, match="`estimate`"):
        read_state(path)


@pytest.mark.parametrize("value", numbered([*VALUES, RESULTS, measurements(COUNTS)]))
def test_a_value_of_measurements_points_to_estimate(value):
    for call in (
        lambda: as_state(value),
        lambda: generator.evaluate(value, 2),
        lambda: generator.compare("XXX,ZZI,IZZ", value),
        lambda: generator.symmetries(value),
    ):
        with pytest.raises(InputError, match="`estimate`"):
            call()


def test_a_state_with_its_counts_beside_it_is_still_a_state(read, check):
    check(read(json.dumps({"counts": COUNTS, "psi": [0.6, 0.8]})), [0.6, 0.8])


def test_counts_of_a_simulation_keep_their_meaning(rng):
    """The eigenvalue +1 of X, -1 of Y and +1 of Z, on three qubits in turn."""
    state = np.kron(np.kron([1, 1], [1, -1j]), [1, 0]) / 2
    data = measurements(simulation.sample(rng, simulation.table(state, ["XYZ"]), 9))
    assert (data.bases.tolist(), data.outcomes.tolist()) == ([[1, 2, 3]], [[0, 1, 0]])


def test_reading_needs_no_heavy_package(root):
    code = (
        "import sys; from generator.readers.counts.reading import measurements; "
        f"measurements({COUNTS}); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True)
    assert not {"scipy", "sympy", "stim", "qiskit"} & set(loaded.split())
