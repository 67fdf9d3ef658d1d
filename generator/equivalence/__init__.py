"""Decide whether states are equivalent, with a certificate for either verdict."""
