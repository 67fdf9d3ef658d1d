"""Read labels from the command line: as they are, as function names, or from a file.

A symmetric file gives its functions the same names as a plain one, so only the prefix
in ``lc_n2_r3_symmetric_p_000_011`` can tell which invariant a name stands for.
"""

import os
import re
import warnings

from generator.algebra.canonical import least_rows
from generator.algebra.diagrams import Diagram, Labelled, parse_label
from generator.algebra.symmetric import swapped_and_cycled
from generator.algebra.unitary.classes import least_diagram
from generator.cli.paths import path
from generator.errors import InputError, InputWarning, TooCostlyError, excerpt

# The file's name comes before "_" in C, and before "." in Python.
_FUNCTION = re.compile(
    r"(?:(?:\w+\.)*(?P<file>\w+)[._])?"
    r"(?:p_(?P<form>[0-9][0-9_]*)|u_(?P<diagram>[0a-z][0a-z_]*))"
)
_DEFAULT_FILE = re.compile(
    r"l[cu]_n\d+_r(all|\d[\dto_]*?)(_pure)?(_fundamental)?(?P<sum>_symmetric)?"
)


def _is_its_own_sum(form: Labelled) -> bool:
    """Return True if permuting the qubits is known to give no other polynomial."""
    orders = (form.rows, *swapped_and_cycled(form.rows))
    search = least_diagram if isinstance(form, Diagram) else least_rows
    try:
        return len({search(each)[0] for each in orders}) == 1
    except TooCostlyError:
        return False


def read_label(text: str, *, symmetric: bool) -> str:
    """Return the label that a function's name stands for, or other text unchanged.

    >>> read_label("lc_n2_r3_p_011_101", symmetric=False)
    '011/101'
    >>> read_label("lu_n2_r4_u_aabb_abab", symmetric=False)
    'aabb/abab'
    """
    if not (name := _FUNCTION.fullmatch(text)):
        return text
    form = parse_label((name["form"] or name["diagram"]).replace("_", "/"))
    file = _DEFAULT_FILE.fullmatch(name["file"] or "")
    agrees = bool(file["sum"]) == symmetric if file else symmetric
    if agrees or _is_its_own_sum(form):
        return form.label
    if file:
        kind, advice = ("not ", "drop") if symmetric else ("", "add")
        raise InputError(
            f"{excerpt(text)} is {kind}a symmetric invariant; {advice} --symmetric, or "
            f"give the label {excerpt(form.label)}"
        )
    warnings.warn(
        "a function's name is read as in a file written without --symmetric; add that "
        "flag if yours was written with it, or give the label",
        InputWarning,
        stacklevel=1,
    )
    return form.label


def _labels_in_file(name: str, symmetric: bool) -> list[str]:
    """Return the labels in a file, where spaces, commas or line ends separate them."""
    from generator.readers.foreign import reworded
    from generator.readers.loading import named_errors, open_source
    from generator.readers.syntax.text import cells

    if not name:
        raise InputError("--select @ needs the name of a file, as in @labels.txt")
    with named_errors(name):
        source = open_source(path(name))
        if source.text is None:
            raise InputError("it is not a text file")
        labels = []
        for line in source.typed_lines:
            with reworded(f"line {line.number}: "):
                for word in cells(line.text):
                    label = read_label(word, symmetric=symmetric)
                    labels.append(parse_label(label).label)
        if not labels:
            raise InputError("it holds no label")
    return labels


def read_selection(texts: list[str] | None, *, symmetric: bool) -> list[str] | None:
    """Return the labels of ``--select``, with those of each ``@FILE`` in its place."""
    if texts is None:
        return None
    labels = []
    for text in texts:
        if text.startswith("@"):
            labels += _labels_in_file(text[1:], symmetric)
        elif "." in text and not _FUNCTION.fullmatch(text) and os.path.isfile(text):
            raise InputError(f"to read labels from a file, write --select @{text}")
        else:
            labels.append(read_label(text, symmetric=symmetric))
    return labels
