"""Text as editors save it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gait_opt.text import decode
from tests.robots.bipeds import Biped

FILES = {"nothing": "", "one key": "a: 1\n", "digits": "k: [0.1, -2.5e-3, 3]\n" * 30, "URDF": Biped().urdf()}
WESTERN = [
    "# Zoé's gait",
    "name: Müller",
    "k: \u201c0.1\u201d",
    "# a \u2013 b",
    "k:\u00a01",
    "# 10°",
    "# it\u2019s",
]
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
@pytest.mark.parametrize("file", FILES)
def test_a_line_with_accents_or_typography_comes_back(file, encoding):
    for line in WESTERN:
        for text in (f"{line}\n{FILES[file]}", f"{FILES[file]}{line}\n"):
            assert decode(text.encode(encoding)) == text


@given(st.text(st.characters(exclude_categories=["Cc", "Cs"], exclude_characters="\ufeff")))
def test_utf_8_is_never_misread(text):
    assert decode(text.encode()) == text


@pytest.mark.parametrize("declared", ["windows-1252", "ISO-8859-1", "GBK", "UTF-16"])
def test_utf_8_outweighs_a_stale_declaration(declared):
    text = f'<?xml version="1.0" encoding="{declared}"?><robot name="bipède"/>'
    assert decode(text.encode()) == text


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_an_accent_at_the_end_of_a_long_file_counts(encoding):
    text = FILES["digits"] * 1000 + "name: Müller\n"
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("comment", "encoding"), [("左腿的关节", "gbk"), ("左脚の関節、", "shift_jis"), ("левая нога", "cp1251")]
)
def test_a_comment_in_another_code_page_leaves_the_rest_whole(comment, encoding):
    text = decode(f"<!--{comment}-->{FILES['URDF']}".encode(encoding))
    assert text.startswith("<!--") and text.endswith(f"-->{FILES['URDF']}")


def test_declared_gbk_is_read():
    text = '<?xml version="1.0" encoding="GBK"?>' + FILES["URDF"].replace("neck", "脖子")
    assert decode(text.encode("gbk")) == text


@pytest.mark.parametrize("content", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", bytes(range(256))])
def test_other_bytes_are_no_text(content):
    assert decode(content) is None
