"""Read generated files back, and prove that they hold the verified polynomials.

Nothing here imports the writer, and no file is ever run. The reader of each language
parses its file and cuts out the parts that vary: formulas, labels, tables and sizes. It
checks each part against a ``Truth``, which holds the verified basis. What is left is
the *fixed text*. It must have the same syntax as the templates, which the tests cover.
So everything outside a comment is accounted for.

A part that can be read and is false raises ``VerificationError``. A part that cannot be
read raises ``UnreadableError``: it may be right, but it has not been proved.
"""
