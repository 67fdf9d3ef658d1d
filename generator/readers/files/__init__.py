"""File formats, one in each module. The registry finds each module's ``FORMAT``."""
