"""Read states that come as named parts.

A *field* is one such part: a key of JSON, an array of an archive, a column under a
header or a block under a heading. A *record* holds the fields of one state, and
``assembly.record_state`` reads any record.
"""
