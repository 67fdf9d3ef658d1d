"""States that come as named parts.

The keys of JSON, the arrays of an archive, the columns under a header and the blocks
under headings all become a ``Record``, and ``assembly.record_state`` reads any record.
"""
