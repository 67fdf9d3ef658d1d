"""Lowering: turn a basis into programs, and choose the passes that optimise them."""
