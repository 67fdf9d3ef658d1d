"""The public functions that count and list the invariants of a ring."""

from collections.abc import Iterator, Sequence
from typing import overload

from generator.algebra.complete import generators_of
from generator.algebra.degrees import Degrees, check_degrees
from generator.algebra.diagrams import Labelled
from generator.algebra.forms import Form
from generator.algebra.rings.choice import ring_of
from generator.algebra.sizes import check_positive
from generator.progress import Progress, silent


def dimension(
    n: int,
    r: int,
    *,
    symmetric: bool = False,
    unitary: bool = False,
    pure: bool = False,
    progress: Progress = silent,
) -> int:
    """Return the number of independent invariants of degree r on n qubits.

    Parameters
    ----------
    n
        The number of qubits.
    r
        The degree.
    symmetric
        Add the permutations of the qubits to the group.
    unitary
        Take all local unitaries in place of the local Cliffords.
    pure
        Take only the invariants that are independent on pure states.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    int
        The dimension of their space. It comes from characters, so no form is listed.

    Examples
    --------
    >>> dimension(3, 4), dimension(3, 4, unitary=True), dimension(3, 4, symmetric=True)
    (206, 148, 58)
    >>> dimension(3, 4, pure=True)
    25
    """
    ring = ring_of(symmetric=symmetric, unitary=unitary, pure=pure)
    return ring.dimensions.at(n, r, progress)


def enumerate_labels(
    n: int,
    r: Degrees,
    *,
    symmetric: bool = False,
    unitary: bool = False,
    pure: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Iterator[str]:
    """Stream the labels of a basis.

    Parameters
    ----------
    n
        The number of qubits.
    r
        A degree, or several, such as ``3``, ``"1-6"`` or ``[2, 4]``.
    symmetric
        Give one form for each invariant of the permutations of the qubits too.
    unitary
        Give the diagrams of all local unitaries. Past degree 3 they need exact ranks,
        so all are found before the first is given.
    pure
        Take only the invariants that are independent on pure states.
    no_limit
        Lift the limit on the time for those ranks.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    iterator of str
        The labels, by degree and then ascending.

    Examples
    --------
    >>> list(enumerate_labels(2, 2))
    ['00/00', '00/11', '11/00', '11/11']
    >>> list(enumerate_labels(2, [1, 2], symmetric=True))
    ['0/0', '00/00', '00/11', '11/11']
    >>> list(enumerate_labels(1, 4, unitary=True))
    ['0000', '00aa', 'aabb']
    """
    ring = ring_of(symmetric=symmetric, unitary=unitary, pure=pure)
    return ring.labels(check_positive("n", n), check_degrees(r), no_limit, progress)


@overload
def enumerate_forms(
    n: int, r: Degrees, *, symmetric: bool = False, pure: bool = False
) -> Iterator[Form]: ...


@overload
def enumerate_forms(
    n: int,
    r: Degrees,
    *,
    symmetric: bool = False,
    unitary: bool,
    pure: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Iterator[Labelled]: ...


def enumerate_forms(
    n: int,
    r: Degrees,
    *,
    symmetric: bool = False,
    unitary: bool = False,
    pure: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Iterator[Labelled]:
    """Stream the forms of a basis.

    Parameters
    ----------
    n
        The number of qubits.
    r
        A degree, or several, such as ``3``, ``"1-6"`` or ``[2, 4]``.
    symmetric
        Give one form for each invariant of the permutations of the qubits too.
    unitary
        Give the diagrams of all local unitaries. Past degree 3 they need exact ranks,
        so all are found before the first is given.
    pure
        Take only the invariants that are independent on pure states.
    no_limit
        Lift the limit on the time for those ranks.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    iterator of Form or Diagram
        The forms, in the order of ``enumerate_labels``.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 5.

    Examples
    --------
    >>> [form.rows for form in enumerate_forms(1, 2)]
    [('00',), ('11',)]
    """
    ring = ring_of(symmetric=symmetric, unitary=unitary, pure=pure)
    return ring.basis(check_positive("n", n), check_degrees(r), no_limit, progress)


@overload
def fundamental_forms(
    n: int,
    r: Degrees,
    *,
    symmetric: bool = False,
    pure: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> list[Form]: ...


@overload
def fundamental_forms(
    n: int,
    r: Degrees,
    *,
    symmetric: bool = False,
    unitary: bool,
    pure: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Sequence[Labelled]: ...


def fundamental_forms(
    n: int,
    r: Degrees,
    *,
    symmetric: bool = False,
    unitary: bool = False,
    pure: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Sequence[Labelled]:
    """Return the minimal generators of degree r.

    They are the fewest basis elements that, with products of lower degrees, span that
    degree.

    Parameters
    ----------
    n
        The number of qubits.
    r
        A degree, or several, such as ``3``, ``"1-6"`` or ``[2, 4]``. ``"all"`` gives
        the generators of the whole ring, where the last degree is known. For the local
        Cliffords on two qubits that takes a minute or two, once in a process.
    symmetric
        Add the permutations of the qubits to the group.
    unitary
        Take all local unitaries in place of the local Cliffords.
    pure
        Take only the invariants that are independent on pure states.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    list of Form or Diagram
        The minimal generators, by degree and then by label.

    Examples
    --------
    >>> [form.label for form in fundamental_forms(1, range(5, 10))]
    ['111111', '111112223']
    >>> [form.r for form in fundamental_forms(1, "all")]
    [1, 2, 4, 6, 9]
    >>> [diagram.label for diagram in fundamental_forms(2, 4, unitary=True)]
    ['00aa/abab', '0aaa/a0aa', 'aabb/0a0a', 'aabb/abab']
    """
    ring = ring_of(symmetric=symmetric, unitary=unitary, pure=pure)
    return generators_of(ring, check_positive("n", n), r, no_limit, progress)
