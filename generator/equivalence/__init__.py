"""Deciding local Clifford equivalence, with a certificate either way."""
