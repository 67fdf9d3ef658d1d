"""The estimated time of each step in comparing codes under permutations of qubits."""

from generator.costs.units import MICROSECOND, MILLISECOND, SECOND, Cost

# Low-weight stabilizers and inner codes

WEIGHING = 500  # to count the sites of one Pauli string
BLOCK = MILLISECOND  # to find the logical operators and the edges of one inner code


def spanning(strings: int, weight: int) -> Cost:
    """Return the time to test some Pauli strings against a span, or to add them."""
    return strings * (600 + 100 * weight)


def block_search(qubits: int, n: int) -> Cost:
    """Return the time to find the stabilizers that lie within some of n qubits."""
    return qubits * (15 * MICROSECOND + 90 * n)


# Searching a graph. An incidence, or letter, is one point's place in one edge.

MAX_GRAPH_SEARCH = 12 * SECOND  # for a graph that is sure to decide
MAX_TRIAL_SEARCH = 4 * SECOND  # for a graph that may not decide
MAX_BLISS_SEARCH = 15 * SECOND  # by an estimate that ignores pruning, and so is high
QUICK_GRAPH_SEARCH = 300 * MILLISECOND  # the time to import igraph for bliss
ORBIT_POINT = 500  # to look up the orbit of one point, or to join two orbits
EDGE_CHECK = 60  # for each letter of the edges that are sorted and compared


def refinement_round(points: int, incidences: int) -> Cost:
    """Return the time to colour each point anew by the colours in its edges."""
    return 50 * MICROSECOND + 30 * points + 3 * incidences


def pair_counts(points: int, edges: int, rare: int) -> Cost:
    """Return the time to count the rare edges that hold each pair of points."""
    return 100 * MICROSECOND + 30 * edges + points**2 * (10 + rare / 20)


def bliss_node(incidences: int) -> Cost:
    """Return the time that bliss spends at one node of its search tree."""
    return 10 * incidences


def search_node(points: int) -> Cost:
    """Return the time to choose which cell of points to split next."""
    return 30 * MICROSECOND + 30 * points


# Trying which symmetries of a graph are symmetries of its code

MAX_COSETS = 2 * SECOND  # for one graph


def coset_lookup(n: int) -> Cost:
    """Return the time to compose two permutations, and to look their product up."""
    return 5 * MICROSECOND + 130 * n


def fitting(n: int, generators: int) -> Cost:
    """Return the time to solve for the local Cliffords that go with one permutation."""
    return 100 * MICROSECOND + 500 * n * generators


def fitting_nearby(n: int, moved: int) -> Cost:
    """Return the time of ``fitting`` if only the qubits that move get gates."""
    return 200 * MICROSECOND + moved**2 * (5 * MICROSECOND + 10 * n)
