"""Passes, each of which takes a program and gives one with the same values."""
