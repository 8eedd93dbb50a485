import subprocess
import sys
import urllib.request


def test_the_wheel_has_the_board(tmp_path):
    command = [sys.executable, "-m", "sdors", "board", "--no-open"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as board:
        try:
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            page = direct.open(board.stdout.readline().strip(), timeout=60).read()
        finally:
            board.kill()
    assert b"<title>sdors</title>" in page
