"""Find local unitaries between two states, or prove that there are none.

A one-qubit unitary acts as a rotation of the Bloch sphere. Rotations *fit* if they map
the first state to the second within the tolerance. A *diagram* is the label of a local
unitary invariant (see ``algebra/diagrams.py``). Start reading at ``verdict``.
"""
