"""The basis on one qubit, indexed by exponents as in Theorem 4."""

from generator.algebra.dimensions import ALL_FORMS
from generator.algebra.forms import Form
from generator.algebra.listing import enumerate_labels
from generator.algebra.polynomials import Polynomial, expand
from generator.errors import InputError

MAX_FORMS = 20_000


def lambda_polynomial(exponents: tuple[int, ...]) -> Polynomial:
    """Return the one-qubit invariant of Theorem 4 that has the given exponents.

    It is x_I**l0 times the sum of x_X**a x_Y**b x_Z**c over all six orders (a, b, c) of
    (l1, l2, l3). If these are odd, each term has the sign of its order.

    Parameters
    ----------
    exponents
        The powers (l0, l1, l2, l3) of x_I, x_X, x_Y and x_Z. The last three are all
        even or all odd.

    Returns
    -------
    Polynomial
        In the paper's normalisation, which is 1, 2 or 6 times the ``expand`` of its
        form.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 4, with the signs that
       docs/mathematics.md adds.

    Examples
    --------
    >>> print(lambda_polynomial((1, 2, 0, 0)))
    2*x_I*(x_X**2 + x_Y**2 + x_Z**2)
    """
    if len(exponents) != 4 or min(exponents) < 0 or not any(exponents):
        raise InputError("give four exponents, none negative and not all zero")
    form = Form(("".join(digit * power for digit, power in zip("0123", exponents)),))
    scale = 6 // form.relabellings
    return Polynomial(1, tuple((m, scale * c) for m, c in expand(form).terms))


def one_qubit_basis(r: int) -> dict[tuple[int, ...], Polynomial]:
    """Return the basis of one degree on one qubit.

    Parameters
    ----------
    r
        The degree.

    Returns
    -------
    dict
        Each lambda with its non-zero ``lambda_polynomial``, in the order of their
        labels.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 4, with the signs that
       docs/mathematics.md adds.

    Examples
    --------
    >>> list(one_qubit_basis(4))
    [(4, 0, 0, 0), (2, 2, 0, 0), (0, 4, 0, 0), (0, 2, 2, 0)]
    """
    ALL_FORMS.checked(1, r, MAX_FORMS, advice="lambda_polynomial gives any one of them")
    exponents = (tuple(map(row.count, "0123")) for row in enumerate_labels(1, r))
    return {each: lambda_polynomial(each) for each in exponents}
