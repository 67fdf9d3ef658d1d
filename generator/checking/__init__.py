"""Generated text, read back into polynomials and held against the verified ones.

Nothing here imports the writer or its templates, and no file is ever run. Each reader
cuts out of its file the parts that vary (formulas, labels, tables and sizes) and proves
each against a ``Truth``. What is left must be, by its hash, one of the fixed texts that
the tests cover. So every character outside a comment is accounted for.

A part that can be read and is false raises ``VerificationError``. Anything that cannot
be read raises ``UnreadableError``: it may be right, but nobody vouches for it.
"""
