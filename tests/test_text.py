"""Text as editors save it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gait_opt.robots.reading.description import Description
from gait_opt.robots.reading.parsing import parse_model
from gait_opt.text import decode
from tests.robots.bipeds import Biped

FILES = {"nothing": "", "one key": "a: 1\n", "digits": "k: [0.1, -2.5e-3, 3]\n" * 30, "URDF": Biped().urdf()}
WESTERN = [
    "# Zoé's gait",
    "name: Müller",
    "name: Größe",
    "# Größe der Füße",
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


DECLARED = [
    ("GBK", "gbk", "脖子"),
    ("GB2312", "gbk", "頸部"),  # Windows saves more letters than the declared standard has.
    ("Big5", "big5", "頸部"),
    ("Shift_JIS", "shift_jis", "首の関節"),
    ("Shift_JIS", "cp932", "首①"),
    ("EUC-JP", "euc_jp", "首の関節"),
    ("EUC-KR", "euc_kr", "목관절"),
    ("windows-1251", "cp1251", "шея"),
    ("KOI8-R", "koi8_r", "шея"),
    ("windows-1250", "cp1250", "szyję"),
    ("ISO-8859-7", "iso8859_7", "λαιμός"),
    ("ISO-8859-1", "cp1252", "Größe\u2019"),
]


@pytest.mark.parametrize(("declared", "encoding", "name"), DECLARED)
def test_a_model_that_declares_its_encoding_reads_as_it_does_in_utf_8(tmp_path, declared, encoding, name):
    def read(declared, encoding):
        text = f'<?xml version="1.0" encoding="{declared}"?>' + FILES["URDF"].replace("neck", name)
        (model := tmp_path / "biped.urdf").write_bytes(text.encode(encoding))
        parsed = parse_model(model, Description(model=model.name))
        return parsed.robot, list(parsed.notes)

    robot, notes = read(declared, encoding)
    assert name in dict(robot.held)
    assert (robot, notes) == read("UTF-8", "utf-8")


@pytest.mark.parametrize("text", ["name: +AGEAYgBj-", "name: ~{<:Ky2;S{~}"])
def test_ascii_that_looks_like_an_escape_stays_as_it_is(text):
    assert decode(text.encode()) == text


@pytest.mark.parametrize("content", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", bytes(range(256))])
def test_other_bytes_are_no_text(content):
    assert decode(content) is None
