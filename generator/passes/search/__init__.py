"""The parts of the search for a schedule, which ``passes/scheduling.py`` explains."""
