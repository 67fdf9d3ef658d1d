"""The estimated time of each step in the search for gates between dense states.

A step has a fixed cost, and a further cost for each coordinate that it reads.
"""

from generator.costs.units import MICROSECOND, SECOND, Cost

STEP = 20 * MICROSECOND  # for any one step, however small its arrays are
PROFILE = 400 * MICROSECOND  # for a table of the largest and mean sizes on each support
LENGTHS = 200 * MICROSECOND  # for a table of the Euclidean lengths on each support

# For each coordinate that is ...
COPIED = 4  # copied or compared
SAMPLED = 24  # compared under all six gates
SIGNED = 32  # matched in its sign
WEIGHED = 8  # searched for the closest signs, once for each qubit
PROFILED = 12  # entered in a table of sizes
MEASURED = 8  # entered in a table of lengths

SEARCH = 4 * SECOND  # for a verdict, on up to SEARCH_QUBITS qubits
SEARCH_QUBITS = 10
WARNING_SHARE = 1 / 4  # of that, to see whether rounding could explain a "no"
ADVICE_SHARE = 1 / 16  # of that, for each tolerance that an "undecided" might name


def search_allowance(n: int) -> Cost:
    """Return the time for a verdict. On large states it grows with their size."""
    return float(SEARCH * 4 ** max(0, n - SEARCH_QUBITS))
