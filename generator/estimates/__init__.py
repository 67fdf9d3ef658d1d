"""Estimate invariants, with errors and intervals, from measurement counts."""
