"""Measurements from files and objects, one module a format or library."""
