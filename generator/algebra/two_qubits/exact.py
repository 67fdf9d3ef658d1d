"""Find the generators of one piece exactly, over the rationals.

A linear form on a piece's invariants is a value for each canonical monomial. Those that
vanish on all products of lower degrees are the *kernel*, and it has one dimension for
each generator. Everything here that the result depends on is in integers.

Let S be the integer matrix of the products. Its kernel is found in one of two ways.

- The ranks modulo the prime may leave some linear forms whose span holds the kernel. We
  cut them down to those that S sends to zero modulo the prime, bring these to echelon
  form, and guess integers from their residues. If S sends the guesses to zero exactly,
  the piece has at least that many generators. It has no more, since reducing modulo a
  prime can only enlarge the kernel.

- Otherwise FLINT brings S^T S, which has the same kernel, to echelon form over the
  integers.

Either way, the generators are the labels at which a vector of the kernel can have its
first non-zero entry. A row of S is a sum of at most 36 terms of size 1, so the exact
check fits in 64-bit integers.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from flint import fmpz_mat
from scipy.sparse import csr_array, vstack

from generator.algebra.ranks import independent_columns
from generator.algebra.two_qubits.modular import Field, Residues
from generator.algebra.two_qubits.monomials import (
    Listing,
    Monomials,
    Piece,
    image_keys,
    image_signs,
    keys,
    piece_signs,
)

Products = Any  # a sparse matrix of integers


def all_products(
    piece: Piece, lower: Mapping[Piece, Monomials], listing: Listing
) -> Products:
    """Return a matrix of the products in a piece, with a column for each of its forms.

    There is a row for each lower generator times each form of the remaining degrees.

    A linear form sees only the average of a polynomial. So one monomial of the second
    factor does as well as its whole invariant, and a row has at most 36 terms.
    """
    forms = listing.forms(piece)
    known, first = np.unique(image_keys(forms), return_index=True)
    columns, signs = first // 36, piece_signs(piece)[first % 36]
    rows = [csr_array((0, len(forms)), dtype=np.int64)]
    for rest, generators in lower.items():
        wanted = image_keys(generators)[:, :, None] + keys(listing.forms(rest))
        places = np.searchsorted(known, wanted).clip(max=len(known) - 1)
        # A monomial that is not known averages to zero.
        terms = (known[places] == wanted) * signs[places]
        terms *= image_signs(generators)[:, :, None]
        data, indices = (
            each.swapaxes(1, 2).ravel() for each in (terms, columns[places])
        )
        starts = np.arange(0, len(data) + 1, 36)
        rows.append(csr_array((data, indices, starts), (len(starts) - 1, len(forms))))
    return vstack(rows, format="csr")


def _by_elimination(products: Products) -> list[int]:
    # Over the rationals the Gram matrix has the same kernel, and it is smaller. With
    # the greatest label first, the columns without a pivot are the least labels.
    gram = (products.T @ products).toarray()[::-1, ::-1]
    pivots = set(independent_columns(fmpz_mat(gram.tolist())))
    return [k for k in range(len(gram)) if len(gram) - 1 - k not in pivots]


def _by_lifting(products: Products, within: Residues, field: Field) -> list[int] | None:
    # The kernel over the rationals is no larger than modulo the prime. So if a basis of
    # the latter lifts to integers that every product sends to zero, that is all of it.
    broken = field.echelon(field.reduce(products @ within))
    kernel = field.small_multiple(field.column_basis(field.remainders(within, broken)))
    if kernel is None or (products @ kernel).any():
        return None
    # The basis is in echelon form, so each of its members starts at a generator.
    return sorted(kernel.astype(bool).argmax(axis=0).tolist())


def least_generators(
    products: Products, within: Residues | None, field: Field
) -> list[int]:
    """Return the positions of the forms that are generators.

    These are the forms outside the span of the products and of the forms before them.

    ``within`` may give columns whose span holds the kernel modulo the prime. If the
    kernel's entries are small fractions, that spares an elimination over the integers.
    """
    lifted = None if within is None else _by_lifting(products, within, field)
    return _by_elimination(products) if lifted is None else lifted
