"""From a basis to programs, and the choice of the passes that they go through."""
