"""The requests of the grid."""

from dataclasses import dataclass

from tests.grid.kinds import KINDS

MOST_DENSE_QUBITS = 12
MOST_QUBITS = 1024

# Labels at any n. Each holds the rows that are not zero, or one row for every qubit.
LABELS = {
    "TRACE": ("0",),
    "PAIR": ("11", "11"),
    "PAIR7": ("0111111", "0111111"),
    "TRIANGLE": ("011", "101", "110"),
    "WIDE": "11",
    "WIDE8": "11111111",
}

# The files are named by their roles in `state_of`.
EVERYWHERE = (
    "evaluate copy --r 1",
    "evaluate copy --r 1-2 --symmetric --json",
    "evaluate copy --r 2 --nonzero --csv",
    "evaluate copy --r 3 --symmetric --nonzero",
    "evaluate copy --r 7 --symmetric",
    "evaluate copy --r 1000",
    "evaluate copy --select TRACE PAIR PAIR7 TRIANGLE --json",
    "evaluate copy --select TRACE PAIR PAIR7 TRIANGLE --symmetric",
    "evaluate copy --select WIDE WIDE8",
    "evaluate state --r 1-2 --exact --normalize --json",
    "compare state copy --json",
    "compare state moved --permute --json",
    "compare state changed --json",
    "compare state changed --permute --json",
    "classify state changed copy --separate --json",
    "symmetries copy --json",
    "symmetries copy --permute",
)
# Reading the largest states takes seconds, and these add nothing there.
BELOW_THE_LARGEST = (
    "evaluate state --r 1 --symmetric --nonzero --exact --normalize --json",
    "evaluate copy --r 1-2",
    "evaluate copy --r 3 --json",
    "evaluate copy --r 3 --symmetric --csv",
    "evaluate copy --r 4 --nonzero --json",
    "evaluate copy --r 2,4 --symmetric --json",
    "evaluate copy --r 7 --nonzero --json",
    "evaluate copy --select PAIR TRIANGLE --nonzero --latex",
    "compare state copy --tol 1e-6 --stim",
    "compare state moved",
    "classify state moved changed --permute --separate --tol 1e-6 --json",
    "classify state copy changed --labels",
    "symmetries copy --permute --stim",
)
FOR_SMALL_STATES = (
    "evaluate copy --r 1-6 --symmetric --nonzero --json",
    "evaluate copy --r 2 --symmetric --endian little --no-limit",
    "evaluate state --r 4 --symmetric --exact --normalize --csv",
    "evaluate copy --r 12 --symmetric --nonzero --csv",
    "evaluate copy --r 128 --json",
    "compare state moved --permute --no-limit",
    "classify state changed copy",
    "classify state changed copy --latex",
    "symmetries copy --no-limit",
)
FOR_CODES = (
    "compare state fewer --json",
    "classify state moved fewer --permute --json",
)

_QUICK_WHOLE = (("ghz", 4), ("product", 26), ("vector", 13))
_QUICK_SAMPLED = (
    ("pairs", 6),
    ("ring", 23),
    ("sun", 26),
    ("graph", 26),
    ("toric", 50),
    ("shor", 9),
    ("random-code", 4),
    ("two-checks", 4),
    ("no-check", 3),
    ("vector", 1),
    ("cat", 4),
    ("density", 2),
    ("expectations", 3),
)
_QUICK_SINGLE = (
    ("bicycle", 144, "symmetries copy --permute"),
    ("one-check", 64, "evaluate copy --r 3 --symmetric --csv"),
    ("one-check", 1024, "evaluate copy --r 1"),
    ("no-check", 1025, "symmetries copy --permute"),
    ("product", 1024, "evaluate copy --r 1"),
    ("product", 3, "evaluate copy --r 7 --symmetric"),
    ("w", 3, "evaluate state --r 1-2 --exact --normalize --json"),
    ("noisy", 3, "compare state moved --permute --json"),
)


@dataclass(frozen=True)
class Cell:
    kind: str
    n: int
    request: str

    def __str__(self):
        return f"{self.kind} {self.n}: {self.request}"

    @property
    def dense(self):
        return KINDS[self.kind].orders is None

    @property
    def too_large(self):
        return self.n > (MOST_DENSE_QUBITS if self.dense else MOST_QUBITS)

    @property
    def arguments(self):
        """The command line. Labels that need more than n qubits are left out."""
        words = []
        for word in self.request.split():
            rows = LABELS.get(word)
            if rows is None:
                words.append(word)
            elif isinstance(rows, str):
                words.append("/".join([rows] * self.n))
            elif len(rows) <= self.n:
                zeros = ["0" * len(rows[0])] * (self.n - len(rows))
                words.append("/".join([*rows, *zeros]))
        return words

    def after(self, flag):
        """The words that follow a flag, or the command, up to the next flag."""
        words = self.arguments
        rest = words[words.index(flag) + 1 :] if flag in words else []
        ends = (k for k, word in enumerate(rest) if word.startswith("--"))
        return rest[: next(ends, len(rest))]

    @property
    def command(self):
        return self.request.split()[0]

    @property
    def files(self):
        return self.after(self.command)

    @property
    def degrees(self):
        if self.has("--select"):
            return sorted({len(each.split("/")[0]) for each in self.after("--select")})
        parts = self.after("--r")[0].split(",")
        ends = [list(map(int, part.split("-"))) for part in parts]
        return [r for each in ends for r in range(each[0], each[-1] + 1)]

    def has(self, flag):
        return flag in self.request.split()


def cells_of(kind, n):
    probe = Cell(kind, n, "")
    requests = EVERYWHERE
    if probe.too_large:
        requests = tuple({each.split()[0]: each for each in EVERYWHERE}.values())
    else:
        requests += BELOW_THE_LARGEST * (n <= (10 if probe.dense else 200))
        requests += FOR_SMALL_STATES * (n <= 5) + FOR_CODES * (not probe.dense)
    if (kind, n) == ("graph", 42):  # no route here could confirm that these differ
        requests = [r for r in requests if "changed --permute" not in r]
    cells = (Cell(kind, n, request) for request in requests)
    return [
        cell for cell in cells if cell.after("--select") or not cell.has("--select")
    ]


def all_cells():
    return [
        cell for kind in KINDS for n in KINDS[kind].sizes for cell in cells_of(kind, n)
    ]


def quick_cells():
    """Each request on a few states, some on each kind, and a few that need seconds."""
    cells = [cell for kind, n in _QUICK_WHOLE for cell in cells_of(kind, n)]
    for turn, (kind, n) in enumerate(_QUICK_SAMPLED):
        low = [
            cell
            for cell in cells_of(kind, n)
            if cell.command != "evaluate" or max(cell.degrees) < 4 or n > 5
        ]
        cells += low[turn % 7 :: 7]
    return cells + [Cell(*each) for each in _QUICK_SINGLE]
