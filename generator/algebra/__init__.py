"""Forms, polynomials, dimensions and proofs. No input, output or templates."""
