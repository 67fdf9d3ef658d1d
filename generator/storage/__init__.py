"""Files on disk: writing them safely, and opening stored JSON."""
