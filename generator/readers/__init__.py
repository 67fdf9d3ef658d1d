"""Turn files and Python objects into states. Input is checked here, once.

A *reading* is one way to understand an input, such as a table of bits taken for a
graph. A *note* tells the user how an input was read, and a ``Guess`` is a note that is
also given as a warning. To *account for* a part of the input is to use it, to know that
it is harmless, to name it in a note, or to refuse the input. In messages, "it" is the
input.

To add a file format, write one module in ``files`` with a ``FORMAT``, which ``source``
describes. To add a library, write one module in ``objects``, named after its package,
with a ``read``. Neither needs registering. If the parts of a format have names, hand
them to ``records``, which knows the names in ``names``. Measurements share those names,
and each of their layouts ends as the rows of ``counts/rows.py``. Attach a ``Guess`` to
the state for any choice that could change it.

``python -m tests.readers.fuzzing COUNT SEED`` tries the readers on damaged files, and
``tests/readers/test_nothing_silent.py`` checks that the user is told of any damage.
"""
