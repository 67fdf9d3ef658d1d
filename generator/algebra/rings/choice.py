"""Turn the public options symmetric, unitary and pure into a ``Ring``."""

from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.groups import CLIFFORD, UNITARY
from generator.algebra.rings.pure_states import PureRing


def ring_of(
    *, symmetric: object = False, unitary: object = False, pure: object = False
) -> Ring:
    """Return the ring that some options choose. Each public function calls this once.

    >>> ring_of(unitary=True).dimensions.at(3, 4)
    148
    >>> ring_of(unitary=True, pure=True).dimensions.at(3, 4)
    12
    """
    kind = PureRing if pure else Ring
    return kind(UNITARY if unitary else CLIFFORD, bool(symmetric))
