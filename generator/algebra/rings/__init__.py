"""The choice of a ring of invariants, as one value that the other parts ask."""
