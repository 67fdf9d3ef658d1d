"""Rings of invariants. A ``Ring`` holds the options unitary, symmetric and pure."""
