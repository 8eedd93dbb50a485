"""Threads, signals, other packages and the installed command."""

import json
import os
import signal
import subprocess
import sys
import sysconfig
import threading
from pathlib import Path

import pytest
import sdors

pytestmark = pytest.mark.filterwarnings("ignore::sdors.PlanWarning")

COMMAND = Path(sysconfig.get_path("scripts")) / "sdors"
# With no gap and no time limit, only an interrupt ends a solve of this.
ENDLESS = {"plan": sdors.generate("400-5-5-5", kind="mixed"), "gap": 0, "time_limit": None}
# Not a measure of speed: a test that hangs must end.
PATIENCE = 120


def python(program):
    command = [sys.executable, "-I", "-c", program]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=False)


def test_ctrl_c_keeps_the_best_schedule_and_other_threads_run_meanwhile():
    seen = []
    has_a_bound = threading.Event()

    def watch(progress):
        seen.append(progress)
        if progress.bound is not None:
            has_a_bound.set()

    def press_ctrl_c():
        has_a_bound.wait(PATIENCE)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press_ctrl_c).start()
    result = sdors.solve(**ENDLESS, progress=watch)
    assert (result.status, len(result.schedule)) == ("interrupted", 400)
    assert seen[-1].bound <= result.bound < result.objective <= seen[-1].objective + 1e-6


def test_an_error_while_watching_ends_the_solve():
    with pytest.raises(ZeroDivisionError):
        sdors.solve(**ENDLESS, progress=lambda _: 1 / 0)


def test_ctrl_c_stops_saa():
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        sdors.saa(**ENDLESS)


def test_progress_is_shown_only_on_request(capfd):
    options = {"plan": sdors.generate("200-2-5-5", kind="pooled"), "gap": 0, "time_limit": 1}
    sdors.solve(**options)
    assert capfd.readouterr() == ("", "")
    sdors.solve(**options, progress=True)
    out, err = capfd.readouterr()
    assert out == "" and err.startswith("\r") and " best " in err and err.endswith("\n")


def test_the_exit_status_survives_a_method_that_is_still_running():
    done = python(
        "import sdors, sys\n"
        "print(sdors.solve(sdors.generate('25-3-5-5'), method='mip', time_limit=2).status)\n"
        "sys.exit(7)"
    )
    assert (done.returncode, done.stdout) == (7, "time_limit\n")


@pytest.mark.parametrize("imports", ["pyscipopt, sdors", "sdors, pyscipopt"])
def test_pyscipopt_works_beside_it(imports):
    done = python(
        f"import {imports}\n"
        "model = pyscipopt.Model(); model.hideOutput()\n"
        "model.setObjective(model.addVar(vtype='I', lb=1.5))\n"
        "result = sdors.solve(sdors.generate('5-1-2-2', scenarios=5), method='2-bdd', gap=0)\n"
        "model.optimize(); print(model.getObjVal(), result.status)"
    )
    assert done.stdout == "2.0 optimal\n", done.stderr


def test_it_needs_nothing_outside_the_package_and_works_after_a_fork():
    done = python(
        "import sys; sys.modules['pandas'] = sys.modules['numpy'] = None\n"
        "import multiprocessing, sdors\n"
        "instance = sdors.generate('6-1-2-2'); first = sdors.solve(instance)\n"
        "with multiprocessing.get_context('fork').Pool(1) as pool:\n"
        "    assert pool.apply(sdors.solve, [instance]).schedule == first.schedule\n"
        "print(*{line.split()[-1] for line in open('/proc/self/maps') if 'libscip' in line})"
    )
    package = Path(sdors.__file__).resolve().parent
    assert Path(done.stdout.strip()).parent == package / "lib", done.stderr
    assert "Eclipse Public License" in (package / "licences/texts/EPL-2.0.txt").read_text()
    assert "pyo3 " in (package / "licences/crates.txt").read_text()


def test_the_installed_command_is_the_rust_binary(starter, rust, rust_json, untimed):
    def installed(*arguments):
        return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False)

    assert untimed(json.loads(installed("solve", starter, "--json").stdout)) == untimed(
        rust_json("solve", starter)
    )
    for arguments in [["--help"], ["solve", "nowhere"], ["solve"]]:
        ours, theirs = installed(*arguments), rust(*arguments, check=False)
        assert (ours.returncode, ours.stdout, ours.stderr) == (
            theirs.returncode,
            theirs.stdout,
            theirs.stderr,
        )
