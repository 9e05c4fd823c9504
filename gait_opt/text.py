"""Turning the bytes of a file that a person saved into text."""

import chardet

# Our files are nearly all ASCII, so a few accents could not tell further code pages from these two.
_CODE_PAGES = ("cp1252", "gb18030")
_UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be")


def encoding_of(content: bytes) -> str | None:
    """The name of the encoding in which the bytes were saved, or None if they are not text."""
    detected = chardet.detect(content, include_encodings=_UNICODE + _CODE_PAGES, max_bytes=len(content) + 1)
    return detected["encoding"]


def decode(content: bytes) -> str | None:
    """The text, without its byte order mark, or None if the bytes are not text."""
    encoding = encoding_of(content)
    return encoding and content.decode(encoding, errors="replace")
