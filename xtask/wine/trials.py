"""The packages for Windows, tried by a Windows Python in a folder that `cargo xtask wine` lays out."""

import ctypes
import json
import os
import re
import signal
import subprocess
import sys
import time
import unittest
import urllib.request
from pathlib import Path

DESK = Path.cwd()
SDORS = str(next(DESK.glob("zip/*/sdors.exe")))
OPTIMA = json.loads((DESK / "optima.json").read_text())
METHODS = ["price", "mip", "2-lbbd", "2-bdd", "3-lbbd"]
PATIENCE = 300
INTERRUPTED = 0xC000013A
NO_INPUT = subprocess.DEVNULL


def run(*words, status=0):
    command = [SDORS, *map(str, words)]
    done = subprocess.run(command, stdin=NO_INPUT, capture_output=True, encoding="utf-8", timeout=PATIENCE)
    assert done.returncode == status, f"{words}: {done.returncode} {done.stderr}"
    return done


def result(*words):
    return json.loads(run(*words, "--json").stdout)


def start(*words, **options):
    return subprocess.Popen(
        [SDORS, *words], stdin=NO_INPUT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options
    )


def ask(url, body=None):
    data = body and json.dumps(body).encode()
    request = urllib.request.Request(url, data, {"Content-Type": "application/json"})
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(request, timeout=PATIENCE) as answer:
        return answer.read()


def starter(folder):
    run("init", folder, "--sessions")
    return DESK / folder


class Commands(unittest.TestCase):
    def test_the_optima_are_those_of_linux(self):
        for name, optimum in OPTIMA.items():
            found = result("solve", name, "--gap", "0")
            self.assertEqual(found["status"], "optimal")
            self.assertAlmostEqual(found["objective"], optimum, delta=0.01, msg=name)

    def test_every_method_proves_the_same_optimum(self):
        run("generate", "6-2-2-2", "--scenarios", "4", "--out", "six.txt")
        optimum = result("solve", "six.txt", "--gap", "0")["objective"]
        for method in METHODS:
            for preset in ["paper", "tuned"]:
                found = result("solve", "six.txt", "--gap", "0", "--method", method, "--preset", preset)
                self.assertEqual(found["status"], "optimal", method)
                self.assertAlmostEqual(found["objective"], optimum, delta=0.01, msg=method)

    def test_every_method_stops_at_its_time_limit(self):
        for method in METHODS[1:]:
            found = result("solve", "Data25-3-5-5.txt", "--method", method, "--time-limit", "2")
            self.assertEqual(found["status"], "time_limit", method)

    def test_the_other_commands(self):
        run("init", "new", "--sessions")
        solved = result("solve", "new", "--out", r"new\result")
        for schedule in ["result.json", "schedule.csv", "schedule.xlsx"]:
            self.assertAlmostEqual(
                result("evaluate", "new", rf"new\result\{schedule}")["objective"], solved["objective"]
            )
        columns = [r"new\cases.csv", "--procedure", "procedure", "--start", "start", "--end", "end"]
        self.assertEqual(len(result("fit", *columns, "--out", "fitted.csv")["procedures"]), 6)
        run("backtest", *columns, "--out", "backtest.html")
        self.assertIn("</html>", Path("backtest.html").read_text(encoding="utf-8"))
        self.assertIn("5", run("saa", "suites", "--scenarios", "5", "--replications", "2").stdout)
        self.assertIn("Register-ArgumentCompleter", run("completions", "powershell").stdout)
        for name, last_line in [("модель.mps", "ENDATA"), ("model.lp", "End")]:
            run("export", "suites", "--scenarios", "3", "--out", name)
            self.assertEqual(Path(name).read_text().split()[-1], last_line)


class Files(unittest.TestCase):
    def test_drive_letters_shares_and_names_outside_ascii(self):
        plan = starter("Säle 手術")
        (plan / "списки").mkdir()
        text = (plan / "patients.csv").read_text().replace("P01", "Łódź-01")
        (plan / "списки" / "ожидание.csv").write_text(text, encoding="utf-8")
        settings = (plan / "plan.toml").read_text()
        share = r"\\server\lists\Säle 手術"
        for folder in ["", f"{plan}\\", f"{share}\\"]:
            table = f"'{folder}списки\\ожидание.csv'"
            (plan / "plan.toml").write_text(settings.replace('"patients.csv"', table), encoding="utf-8")
            for path in [plan, share, rf"\\?\{plan}"]:
                printed = run("solve", path, "--gap", "0", "--json", "--out", rf"{path}\итог").stdout
                self.assertTrue(printed.isascii() and json.dumps("Łódź-01") in printed)
                self.assertAlmostEqual(json.loads(printed)["objective"], OPTIMA["sessions"], delta=0.01)
        self.assertIn("Łódź-01", run("evaluate", plan, plan / "итог" / "schedule.xlsx").stdout)

    def test_backslashes_in_double_quotes_get_a_hint(self):
        plan = starter("quotes")
        settings = (plan / "plan.toml").read_text()
        for path in [r"C:\Users\patients.csv", r"C:\new\table.csv"]:
            (plan / "plan.toml").write_text(settings.replace("patients.csv", path))
            self.assertIn("single quotes", run("solve", plan, status=2).stderr)

    def test_a_workbook_that_is_held_open_is_not_lost(self):
        run("solve", "sessions", "--out", "held")
        workbook = Path("held/schedule.xlsx")
        before = workbook.read_bytes()
        # Like Excel, Python lets nobody replace a file that it has open.
        with workbook.open("r+b"):
            said = run("solve", "sessions", "--from", "Tue", "--out", "held").stderr
        self.assertIn(r"the new one is held\schedule.new-1.xlsx", said)
        self.assertEqual(workbook.read_bytes(), before)
        new = result("evaluate", "sessions", "held/schedule.new-1.xlsx", "--from", "Tue")
        self.assertEqual(new["rooms"], json.loads(Path("held/result.json").read_text())["rooms"])
        self.assertEqual(list(Path("held").glob(".sdors-*")), [])


class Console(unittest.TestCase):
    def test_from_a_shell_it_prints_help(self):
        shell = subprocess.run(
            ["cmd", "/c", SDORS],
            stdin=NO_INPUT,
            capture_output=True,
            timeout=PATIENCE,
            creationflags=subprocess.CREATE_NO_WINDOW,
        )
        self.assertIn(b"Usage: sdors", shell.stderr)

    def test_a_double_click_opens_the_board_and_a_patient_can_be_moved(self):
        with start(creationflags=subprocess.CREATE_NO_WINDOW) as board:
            try:
                url = board.stdout.readline().decode().strip()
                self.assertRegex(url, r"^http://127\.0\.0\.1:")
                self.assertIn(b"<title>sdors</title>", ask(url))
                ask(f"{url}api/start/example", {"name": ""})
                revision = json.loads(ask(f"{url}api/status"))["revision"]
                places = json.loads(ask(f"{url}api/places?revision={revision}&patient=0"))
                move = {"revision": revision, "change": {"kind": "move", "moves": places[0]["moves"]}}
                week = json.loads(ask(f"{url}api/change", move))
            finally:
                board.kill()
        saved = result("evaluate", r"sdors-plans\Example", r"sdors-plans\Example\board.json")
        self.assertEqual([room["patients"] for room in saved["rooms"]], [["W101"]])
        self.assertEqual(saved["objective"], week["cost"])

    def test_ctrl_c_keeps_the_best_so_far(self):
        sender = [sys.executable, __file__, "interrupt"]
        sent = subprocess.run(
            sender,
            stdin=NO_INPUT,
            capture_output=True,
            timeout=PATIENCE,
            creationflags=subprocess.CREATE_NO_WINDOW,
        )
        self.assertEqual(sent.stdout.split(), [b"interrupted", str(INTERRUPTED).encode()], sent.stderr)


def interrupt():
    """On a console of its own, presses Ctrl-C during a solve, and then on the board."""
    signal.signal(signal.SIGINT, lambda *_: None)
    ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
    run("generate", "300-1-5-6", "--kind", "pooled", "--out", "hard")
    with start("solve", "hard", "--gap", "0", "--json") as solve:
        time.sleep(4)
        os.kill(0, signal.CTRL_C_EVENT)
        print(json.loads(solve.communicate(timeout=30)[0])["status"])
    with start("board", "hard", "--no-open") as board:
        board.stdout.readline()
        os.kill(0, signal.CTRL_C_EVENT)
        print(board.wait(timeout=30))


class Wheel(unittest.TestCase):
    def python(self, *words):
        done = subprocess.run(
            [sys.executable, *words], cwd="wheel", stdin=NO_INPUT, capture_output=True, timeout=PATIENCE
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.decode()

    def test_the_package_and_its_command_find_those_optima(self):
        for name, optimum in OPTIMA.items():
            found = self.python("-c", f"import sdors; print(sdors.solve(r'..\\{name}', gap=0).objective)")
            self.assertAlmostEqual(float(found), optimum, delta=0.01, msg=name)
        self.assertTrue(re.match(r"sdors \d", self.python("-m", "sdors", "--version")))


if __name__ == "__main__":
    if sys.argv[1:] == ["interrupt"]:
        interrupt()
    else:
        unittest.main(verbosity=2)
