"""The version, which the build and every banner read."""

__version__ = "0.4.0"
