"""Find all the generators of two qubits.

Start with the module ``generators``. The module ``monomials`` defines the terms
*block*, *piece* and *word*, and ``quotient`` defines the algebra Q.
"""
