"""Dense and stabilizer states: reading them, and the values of invariants on them."""
