"""Turning the bytes of a file that a person saved into text."""

import re

# A byte order mark, valid UTF-8 or an XML declaration gives a confidence of 0.8 or more. A few accents among
# ASCII give far less, and a code page almost at random.
_SURE = 0.5
_LIKE_ASCII = ("utf-7", "hz")  # Plain text may hold their escapes by chance.


def encoding_of(content: bytes) -> tuple[str | None, bool]:
    """The bytes' encoding, or None if they are not text, and whether they tell it. If not, it is cp1252."""
    if re.fullmatch(rb"[\t\n\r -~]+", content):  # Detecting takes longer than reading a config.
        return "ascii", True
    import chardet

    whole = len(content) + 1
    found = chardet.detect(content, max_bytes=whole, prefer_superset=True, exclude_encodings=_LIKE_ASCII)
    return (found["encoding"], True) if found["confidence"] > _SURE else ("cp1252", False)


def decode(content: bytes) -> str | None:
    """The text, without its byte order mark, or None if the bytes are not text."""
    encoding, _ = encoding_of(content)
    return encoding and content.decode(encoding, errors="replace")
