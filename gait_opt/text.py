"""Turning the bytes of a file that a person saved into text."""

from charset_normalizer import from_bytes


def decode(content: bytes) -> str | None:
    """The text, in whichever encoding an editor saved it. None if the bytes are not text."""
    best = from_bytes(content).best()
    return None if best is None else str(best)
