import os
import threading

import pytest

from gait_opt.errors import GaitOptError
from gait_opt.files import write_atomically


def test_a_link_is_followed_and_not_replaced(tmp_path):
    (tmp_path / "link").symlink_to("target")
    write_atomically(tmp_path / "link", "é")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "target").read_bytes() == b"\xc3\xa9"


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = threading.Thread(target=write_atomically, args=(pipe, "walk"))
    writer.start()
    assert pipe.read_text() == "walk"
    writer.join()
    assert pipe.is_fifo()


def test_a_folder_in_the_way_is_named(tmp_path):
    with pytest.raises(GaitOptError, match=r"cannot write .*directory"):
        write_atomically(tmp_path, "")
