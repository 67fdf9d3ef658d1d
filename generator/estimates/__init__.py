"""Invariants from measurements."""
