"""Parsers for the pieces of text that several file formats share."""
