"""Damage files at random, and see that reading ends in a state or in ``InputError``.

``python -m tests.readers.fuzzing COUNT SEED [SECONDS]`` caps its own memory. With
SECONDS it also stops at a file that takes longer. The tests give none, since their
result must not depend on the speed of the machine.
"""

import io
import random
import resource
import signal
import sys
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse

from generator import InputError
from generator.readers.options import KINDS, Options
from generator.readers.registry import read_matrix, read_source
from generator.readers.source import Source
from tests.readers import test_layouts, test_markup, test_reading, test_records

BYTES = 4 << 30
PIECES = [
    *"()[]{}<>|,;:=-+*/^.\"'#%&$\\ \n\t019eiXZw",
    "9" * 30,
    "1e999",
    "sqrt",
    "\xb2",
    "\u0663",
]


def seeds():
    inputs = Path(__file__).parents[1] / "data" / "inputs"
    found = [path.read_bytes() for path in sorted(inputs.iterdir())]
    cases = test_layouts.LAYOUTS + test_reading.SPELLINGS + test_markup.READ
    cases += test_records.READ + test_records.WARNED + test_records.REFUSED
    found += [text.encode() for text, _ in cases]
    found.append("\n".join(nx.generate_graphml(nx.path_graph(3))).encode())
    found.append(b"3 1\n1 2\n1 1 0\n2\n1\n1\n0\n1 2")
    sparse = scipy.sparse.csc_array(np.eye(2) / 2)
    for write in (
        lambda file: np.save(file, np.eye(2) / 2),
        lambda file: np.savez(file, hx=[[1, 1]], hz=[[1, 1]]),
        lambda file: scipy.sparse.save_npz(file, sparse, compressed=False),
        lambda file: scipy.io.savemat(file, {"rho": sparse}),
    ):
        write(file := io.BytesIO())
        found.append(file.getvalue())
    return found


def damaged(data, others, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 1, 1, 3, 20])
        piece = rng.choice(
            [
                b"",
                rng.choice(PIECES).encode(),
                rng.choice(PIECES).encode() * rng.choice([1, 2, 5000]),
                rng.randbytes(end - start),
                data[start:end] * rng.choice([2, 300]),
                rng.choice(others)[: rng.randrange(40)],
            ]
        )
        data = data[:start] + piece + data[end:] * (rng.random() < 0.95)
    return data


def run(count, seed, seconds=0):
    def too_slow(*_):
        raise SystemExit(f"over {seconds} s")

    signal.signal(signal.SIGALRM, too_slow)
    resource.setrlimit(resource.RLIMIT_DATA, (BYTES, BYTES))
    warnings.simplefilter("ignore")
    rng, originals, accepted = random.Random(seed), seeds(), 0
    for _ in range(count):
        data = damaged(rng.choice(originals), originals, rng)
        many = rng.random() < 0.2
        options = Options(
            kind=rng.choice([None] * 30 + list(KINDS)),
            qubits=rng.choice([None] * 9 + [3]),
            normalize=rng.random() < 0.2,
            many=many,
            lines=many and rng.random() < 0.5,
        )
        signal.alarm(seconds)  # 0 sets no alarm
        try:
            if rng.random() < 0.05:
                read_matrix(Source(data))
            accepted += len(read_source(Source(data), options))
        except InputError:
            pass
        except BaseException:
            print(options, data[:600], sep="\n", file=sys.stderr)
            raise
    signal.alarm(0)
    return accepted


if __name__ == "__main__":
    print(run(*map(int, sys.argv[1:])))
