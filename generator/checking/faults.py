"""The errors for a file that cannot be read, and for a file that is wrong."""

from generator.errors import InputError, VerificationError


class UnreadableError(InputError):
    """A file holds something that its reader does not know, so there is no verdict."""


def wrong(label: str, cause: str) -> VerificationError:
    """Return the error for an invariant that a file gets wrong."""
    return VerificationError(f"the invariant {label} is wrong: {cause}")
