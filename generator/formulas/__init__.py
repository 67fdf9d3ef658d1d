"""From a user's formula, such as ``det(pt(rho, 1))``, to an exact polynomial.

``syntax`` parses the text into a ``tree``, and never runs it. ``structure`` finds what
can be proved from the shape of that tree. ``expansion`` writes the tree as a sum of
forms, and ``formula`` joins those steps. ``named`` is the table of built-in quantities.
"""
