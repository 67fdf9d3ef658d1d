"""Find gates and permutations between two stabilizer codes, or from one to itself.

The gates come from linear algebra over GF(2) (``gates``). To find a permutation, a code
is split into connected *parts* (``parts``), and each part is reduced to its *core*
(``contraction``). The low-weight stabilizers of a core are drawn as a graph
(``stages``, ``drawing``), so that the question becomes one of graph isomorphism
(``permutations``, ``automorphisms``).
"""
