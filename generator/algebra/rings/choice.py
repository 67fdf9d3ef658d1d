"""From the public keywords to the ring that they choose."""

from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.groups import CLIFFORD, UNITARY


def ring_of(*, symmetric: object = False, unitary: object = False) -> Ring:
    """Return the ring that some options choose. Each public function calls this once.

    >>> ring_of(unitary=True).dimensions.at(3, 4)
    148
    """
    return Ring(UNITARY if unitary else CLIFFORD, bool(symmetric))
