"""Reduce a form to its independent columns, to evaluate it on a stabilizer group.

A relabelling puts all the columns in the group if and only if it puts a basis of them
there. So a form whose columns are dependent counts the same relabellings as a form of
lower degree, its *spanning form*.
"""

from functools import reduce
from operator import xor

from generator.algebra.forms import Form
from generator.algebra.symmetric import image_count
from generator.states.gf2 import independent
from generator.states.group import weight


def spanning_form(form: Form) -> Form:
    """Return the form made of the lightest independent columns and their product.

    If that would not lower the degree, return the form itself.

    >>> spanning_form(Form.parse("0111111/0222222")).label
    '11/22'
    """
    n = form.n
    columns = sorted(set(form.columns), key=lambda word: (weight(word, n), word))
    chosen = independent(columns)
    if len(chosen) + 1 == form.r:
        return form
    return Form.from_columns([*chosen, reduce(xor, chosen, 0)], n)


def from_span(form: Form, spanning: Form, value: int, *, symmetric: bool) -> int:
    """Return the value of a form, given the value of its spanning form."""
    if form is spanning or not value:
        return value
    count = abs(value)
    if symmetric:  # both add up the same counts over all orders of the qubits
        count = count * image_count(form) // image_count(spanning)
    return -count if form.phase else count
