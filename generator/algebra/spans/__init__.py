"""Linear algebra on invariants, by their exact values at integer points.

Values cannot make dependent polynomials look independent, but they could make
independent ones look dependent. Suppose, though, that the rank of the values equals the
dimension of the degree, which characters give. Then no non-zero invariant of that
degree vanishes at all the points. So every linear relation among the values holds among
the polynomials too.

The points are drawn at random, but only that rank is relied on. If it falls short,
other points are drawn. No result depends on which were taken.
"""
