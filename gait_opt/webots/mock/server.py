"""Where a controller reaches the mock: a port on the loopback interface, which asks for a key."""

import json
import secrets
import socket
import threading
from contextlib import suppress
from urllib.parse import quote

from gait_opt.webots.mock.simulation import Simulation

_KEY_S = 5.0  # for a caller to give the key


def serve(simulation: Simulation, key: str) -> str:
    """Answer, on a thread, the first controller that gives `key`. Returns its WEBOTS_CONTROLLER_URL.

    Each line of JSON is a list of requests, and gets a line in answer.
    """
    listener = socket.create_server(("127.0.0.1", 0))
    port = listener.getsockname()[1]
    threading.Thread(target=_answer, args=(listener, simulation, key), daemon=True).start()
    return f"ipc://{port}/{quote(simulation.scene.name)}"


def _answer(listener: socket.socket, simulation: Simulation, key: str) -> None:
    with listener:
        link = _admit(listener, f"{key}\n".encode())
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    with link, link.makefile("rb") as lines, suppress(ConnectionError):
        for line in lines:
            if line.endswith(b"\n"):  # A controller may be killed as it writes.
                link.sendall(json.dumps(simulation.answer(json.loads(line))).encode() + b"\n")


def _admit(listener: socket.socket, key: bytes) -> socket.socket:
    """Every user of this machine can reach the port."""
    while True:
        link, _ = listener.accept()
        link.settimeout(_KEY_S)
        with suppress(OSError):
            if secrets.compare_digest(link.recv(len(key)), key):
                link.settimeout(None)
                return link
        link.close()
