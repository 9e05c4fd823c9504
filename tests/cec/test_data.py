import hashlib
import io
import shutil
import struct
import sys
import threading
import zipfile
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
from scipy.io import loadmat, savemat

from gait_opt import cec
from gait_opt.cec.data import ARCHIVES
from gait_opt.errors import GaitOptError, InputError


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def rarred(files):
    """A RAR 4 archive without compression, made on Windows."""

    def block(kind, flags, fields):
        header = struct.pack("<BHH", kind, flags, 7 + len(fields)) + fields
        return struct.pack("<H", zlib.crc32(header) & 0xFFFF) + header

    packed = b"Rar!\x1a\x07\x00" + block(0x73, 0, bytes(6))
    for name, content in files.items():
        path, size = name.replace("/", "\\").encode(), len(content)
        fields = struct.pack("<IIBIIBBHI", size, size, 2, zlib.crc32(content), 0, 20, 0x30, len(path), 0x20)
        packed += block(0x74, 0x8000, fields + path) + content
    return packed + block(0x7B, 0x4000, b"")


@pytest.fixture
def publish(monkeypatch):
    """Serve `body` on loopback as a suite's archive. Returns the list of requests that arrive."""
    reply, requests = {}, []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_response(reply["status"])
            self.send_header("Content-Length", str(len(reply["body"]) + reply["withheld"]))
            self.end_headers()
            self.wfile.write(reply["body"])

    def publish(suite, body, *, status=200, withheld=0, sha256=None):
        reply.update(body=body, status=status, withheld=withheld)
        url, sha256 = (
            f"http://127.0.0.1:{server.server_port}/data",
            sha256 or hashlib.sha256(body).hexdigest(),
        )
        monkeypatch.setitem(ARCHIVES, suite, replace(ARCHIVES[suite], url=url, sha256=sha256))
        return requests

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield publish
        server.shutdown()


def members(source, suite):
    return {f"{ARCHIVES[suite].folder}/{path.name}": path.read_bytes() for path in (source / suite).iterdir()}


@pytest.mark.parametrize(("suite", "pack"), [("cec2010", rarred), ("cec2017", zipped)])
def test_the_data_is_downloaded_once_into_the_cache(suite, pack, publish, generated_files, cache):
    strays = {"Other/Function1.mat": b"another", f"{ARCHIVES[suite].folder}/main.m": b"code"}
    requests = publish(suite, pack(members(generated_files, suite) | strays))
    with ThreadPoolExecutor(4) as workers:
        problems = list(workers.map(lambda name: cec.load(suite, name, 10), cec.names(suite)))
    assert len(requests) == 1
    cached = {name: content for name, content in members(cache, suite).items() if "/." not in name}
    assert cached == members(generated_files, suite)
    shift = loadmat(generated_files / suite / "Function3.mat")["o"][:, :10]
    assert problems[2].evaluate(shift)[2] == 0  # In both suites, C03's equality holds at the shift.


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ({"body": b"", "status": 404}, "download failed (Not Found)"),
        ({"body": b"half", "withheld": 4}, "download failed"),
        ({"body": zipped({"Problems/Function9.mat": b"altered"}), "sha256": "0" * 64}, "SHA-256"),
        ({"body": b"no archive"}, "cannot be unpacked"),
        ({"body": b"PK, but no archive"}, "cannot be unpacked"),
        ({"body": zipped({"Elsewhere/Function9.mat": b"1"})}, "has no Function9.mat"),
    ],
    ids=["missing", "cut short", "altered", "no archive", "no zip", "other layout"],
)
def test_a_failed_download_keeps_nothing_and_says_what_to_put_where(reply, cause, publish, cache):
    publish("cec2010", **reply)
    with pytest.raises(GaitOptError) as caught:
        cec.load("cec2010", "C09", 10)
    for part in (cause, ARCHIVES["cec2010"].url, "put Function9.mat", f"into {cache / 'cec2010'}"):
        assert part in str(caught.value)
    assert not list(cache.rglob("*.mat"))


def test_a_zip_needs_no_libarchive_which_cannot_inflate_on_windows(
    publish, generated_files, cache, monkeypatch
):
    monkeypatch.setitem(sys.modules, "archi", None)
    publish("cec2017", zipped(members(generated_files, "cec2017")))
    assert cec.load("cec2017", "C01", 10).dim == 10


def test_files_put_into_the_cache_by_hand_are_used(publish, generated_files, cache):
    requests = publish("cec2010", b"", status=404)
    shutil.copytree(generated_files, cache)
    assert cec.load("cec2010", "C10", 30).dim == 30
    assert not requests


def test_a_cache_that_cannot_be_written_points_to_the_variable(cache):
    cache.write_text("a file in the way")
    with pytest.raises(GaitOptError, match=r"cannot write to .* set GAIT_OPT_CEC_DATA"):
        cec.load("cec2017", "C01", 10)


def test_a_named_folder_without_the_file_is_an_error_not_a_download(publish, monkeypatch, tmp_path):
    requests = publish("cec2017", b"")
    monkeypatch.setenv("GAIT_OPT_CEC_DATA", str(tmp_path))
    with pytest.raises(
        InputError, match=r"GAIT_OPT_CEC_DATA is set, but there is no .*ShiftAndRotation\.mat"
    ):
        cec.load("cec2017", "C21", 50)
    assert not requests


@pytest.mark.parametrize(
    "content", [b"", b"<html>" * 50, {"x": np.ones(30)}, {"o": np.ones(10)}, {"o": np.full(30, np.nan)}]
)
def test_a_damaged_file_is_named(content, monkeypatch, tmp_path):
    monkeypatch.setenv("GAIT_OPT_CEC_DATA", str(tmp_path))
    path = tmp_path / "cec2010" / "Function1.mat"
    path.parent.mkdir()
    if isinstance(content, bytes):
        path.write_bytes(content)
    else:
        savemat(path, content)
    with pytest.raises(InputError, match=r"cannot read .* 'o' of shape \(30,\) from .*Function1\.mat"):
        cec.load("cec2010", "C01", 10)
