import socket
import subprocess
from urllib.request import ProxyHandler, build_opener

import pytest
from servers import PHENOMHM, serving

fetch = build_opener(ProxyHandler({})).open


def test_the_server_listens_on_loopback_only():
    psutil = pytest.importorskip("psutil")
    with serving([*PHENOMHM, "--prefix", "class"]) as server:
        listening = [
            each.laddr.ip for each in psutil.Process(server.pid).net_connections() if each.status == "LISTEN"
        ]
        assert listening == ["127.0.0.1"]
        assert b"<title>phenomhm</title>" in fetch(f"{server.url}class/").read()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--reference", "absent.npz"], "absent.npz"),
        (["--model", "fancy"], "no file 'fancy'"),
        (["--port", "70000"], "from 1 to 65535"),
        ([], "Choose another with --port"),
    ],
)
def test_a_bad_start_ends_in_one_line(arguments, cause):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [*PHENOMHM, "--port", str(taken.getsockname()[1]), *arguments]
        result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode == 1 and cause in result.stderr and len(result.stderr.splitlines()) == 1
