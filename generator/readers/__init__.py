"""Turn files and Python objects into states. Input is checked here, once.

A *reading* is one way to understand an input, such as a table of bits taken for a
graph. A *note* tells the user how an input was read, and a ``Guess`` is a note that is
also given as a warning. To *account for* a part of the input is to use it, to know that
it is harmless, to name it in a note, or to refuse the input. In messages, "it" is the
input.
"""
