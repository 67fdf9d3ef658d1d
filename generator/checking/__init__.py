"""Generated text, read back into polynomials and held against the verified ones.

Nothing here imports the writer, and no file is ever run. Each reader parses its file,
takes out the parts that vary (formulas, labels, tables and sizes), and proves each
against a ``Truth``. What is left must have the syntax of the fixed text in the
templates, which the tests cover. So everything outside a comment is accounted for.

A part that can be read and is false raises ``VerificationError``. Anything that cannot
be read raises ``UnreadableError``: it may be right, but nobody vouches for it.
"""
