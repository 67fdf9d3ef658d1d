"""Find local Clifford gates that map one dense state to another, within a tolerance."""
