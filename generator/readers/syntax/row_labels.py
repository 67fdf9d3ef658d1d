"""Tables whose rows and columns are labelled by number or by bit string."""

import re
from collections.abc import Sequence

import numpy as np

from generator.errors import InputError
from generator.readers.basis_labels import bit_strings, labelled_vector
from generator.readers.options import Options
from generator.readers.syntax.headers import header_cells
from generator.readers.syntax.rows import Row, parse_rows
from generator.readers.syntax.text import Line
from generator.states.dense import DenseState


def _check_order(labels: Sequence[str], place: object) -> None:
    found = bit_strings(labels)
    if found and len(set(map(len, found))) == 1 and found != sorted(found):
        raise InputError(f"{place} does not list the basis in the order 00, 01, 10, 11")


def without_labels(rows: list[Row], titles: Sequence[Line]) -> list[Row]:
    """Drop the labels of the rows and columns, as pandas writes them."""
    head, body = rows[0][1], rows[1:]
    counted = [str(k) for k in range(len(head))]
    if body and len(body[0][1]) > 1 and head[:1] == [""]:
        labels = [row[0] for _, row in body if row]
        numbered = head[1:] == counted[:-1] and labels == list(
            map(str, range(len(body)))
        )
        if numbered or labels == head[1:]:
            _check_order(labels, f"line {rows[0][0]}")
            return [(number, row[1:]) for number, row in body]
    elif head == counted and len(body) == len(head) > 2:
        return body
    elif titles:
        names = [name.lower() for name in header_cells(titles[-1].text) if name]
        _check_order(names, titles[-1])
        if len(names) > 1 and [row[:1] for _, row in rows] == [[n] for n in names]:
            return [(number, row[1:]) for number, row in rows]
    return rows


def by_basis(rows: list[Row], options: Options) -> DenseState | None:
    """Return the vector if each row is a bit string and its amplitude, or else None."""
    labels = [row[0] for _, row in rows if len(row) == 2]
    shown = any(re.match(r"0[01]|\||.*:", label) for label in labels)
    found = bit_strings(labels) if shown and len(labels) == len(rows) else None
    if not found or len(set(map(len, found))) > 1:
        return None
    table = parse_rows([(number, row[1:]) for number, row in rows]).mapped(np.ravel)
    return labelled_vector(labels, table, options)
