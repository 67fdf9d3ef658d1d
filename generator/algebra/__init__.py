"""The mathematics: forms, polynomials, dimensions and proofs.

Nothing here reads or writes a file, or uses a template.
"""
