"""Linear algebra on invariants, by their exact values at integer points.

Values cannot make dependent polynomials look independent. Now let the values of some
invariants have a rank as high as the dimension of their degree, which characters give.
Then no invariant of that degree but zero vanishes at all those points. So every linear
relation among the values is one among the polynomials too.

The points are drawn at random, but only that rank is relied on. If it falls short,
other points are drawn. No result depends on which were taken.
"""
