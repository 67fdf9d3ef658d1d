"""From a user's formula, such as ``det(pt(rho, 1))``, to an exact polynomial.

``syntax`` reads the text into a ``tree``, and never runs it. ``structure`` tells what
the shape of that tree proves. ``expansion`` writes it in forms, and ``formula`` joins
those steps. ``named`` is the table of the quantities that have a name of ours.
"""
