"""Find a *witness*: an invariant whose values prove two states inequivalent."""
