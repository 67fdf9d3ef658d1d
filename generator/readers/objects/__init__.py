"""Readers for other libraries' objects. Each module is named after its library.

Each has ``read(value, options)``. One whose objects also come in lists, as Pauli
strings do, has ``read_list(values, options)`` too.
"""
