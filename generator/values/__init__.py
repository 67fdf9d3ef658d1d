"""Evaluate invariants on states. Start at ``evaluation``; ``routes`` picks a method."""
