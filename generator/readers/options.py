"""The options that say how to read an input."""

from dataclasses import dataclass

from generator.algebra.sizes import check_positive, spell
from generator.errors import InputError, LimitError, excerpt
from generator.spelling import option, reading_option

MAX_QUBITS = 1024
KINDS = (
    "vector",
    "density",
    "coordinates",
    "stabilizers",
    "check-matrix",
    "interleaved",
    "additive",
    "linear",
    "graph",
    "edges",
    "counted-edges",
    "circuit",
)
# Each of these kinds picks one of two readings of a broader kind.
BROADER = {"edges": "graph", "counted-edges": "graph"}
BROADER |= {"additive": "stabilizers", "linear": "stabilizers"}
# The advice for a file that holds several states.
TAKES_MANY = "`read_states(path)` takes many"


def check_qubits(n: int) -> int:
    """Return n, if a stabilizer state of that size is within the limit."""
    if n > MAX_QUBITS:
        raise LimitError(
            f"{spell(n)} qubits are over the limit of {MAX_QUBITS:,}; if the state is "
            "a product, give its factors one at a time"
        )
    return n


@dataclass(frozen=True, kw_only=True)
class Options:
    """The reading options of the command line."""

    kind: str | None = None
    qubits: int | None = None
    qubits_from: str | None = None  # the key in the file that gave ``qubits``, if any
    endian: str | None = None  # big, unless the input shows otherwise
    normalize: bool = False
    count_from: int | None = None
    exact: bool = False  # keep a dense state's numbers in SymPy too
    many: bool = False  # the file may hold several states
    lines: bool = False  # each line is a state

    def __post_init__(self) -> None:
        if self.kind not in (None, *KINDS):
            known = ", ".join(KINDS)
            raise InputError(
                f"unknown kind {excerpt(str(self.kind))}; choose from {known}"
            )
        if self.endian not in (None, "big", "little"):
            raise InputError(f"endian is 'big' or 'little', not {self.endian!r}")
        if self.count_from not in (None, 0, 1):
            raise InputError(f"count_from is 0 or 1, not {self.count_from!r}")
        if self.qubits is not None:
            check_qubits(check_positive("qubits", self.qubits))

    @property
    def little(self) -> bool:
        """True if the input puts qubit 0 last."""
        return self.endian == "little"

    def allows(self, kind: str) -> bool:
        """Return True if the input may be read as this kind."""
        return self.kind in (None, kind, BROADER.get(kind))

    def exactly(self, n: int) -> int:
        """Return n, an input's own size. Raise InputError if ``qubits`` differs."""
        if self.qubits not in (None, n):
            given = self.qubits_from or option("qubits", ...)
            raise InputError(f"it has {n} qubits, but {given} is {self.qubits}")
        return check_qubits(n)

    def at_least(self, n: int) -> int:
        """Return the size of an input that names n qubits and may have idle ones."""
        if self.qubits is None and n == 0:
            raise InputError(
                f"it names no qubit; {reading_option('qubits')} gives the size"
            )
        return self.exactly(max(n, self.qubits or 0))

    def first_number(self, lowest: int, highest: int, size: int | None) -> int | None:
        """Return the number of the first qubit, 0 or 1, or None if nothing shows it."""
        if lowest < (self.count_from or 0):
            given = option("count_from", ...)
            raise InputError(f"it names the qubit {lowest}, but {given} is 1")
        if self.count_from is not None:
            return self.count_from
        return 0 if lowest == 0 else 1 if highest == size else None
