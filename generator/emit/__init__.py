"""Print verified invariants and their programs as Python, C, LaTeX or JSON."""
