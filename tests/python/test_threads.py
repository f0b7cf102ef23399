import signal
import subprocess
import sys
import threading

import pytest

import exact4


def test_other_threads_run_during_a_batch():
    index = exact4.Index(exact4.generate("large", 20_000), engine="scan", threads=1)
    segments = exact4.generate("segments", 5_000)
    worker = threading.Thread(target=index.count, args=[segments])
    seen = set()
    worker.start()
    while worker.is_alive():
        seen.add(index.statistics()["pair_tests"])
    assert any(0 < tests < 20_000 * 5_000 for tests in seen)


@pytest.mark.parametrize(
    "work",
    [
        # Each would take minutes.
        "exact4.Index(exact4.generate('large', 200_000), engine='scan')"
        ".count(exact4.generate('segments', 2_000_000))",
        "exact4.Solid(exact4.generate('pentatopes', 200)).volume(max_crossings=2**40)",
        "exact4.roots('x^300 - x - 1', bits=2**24)",
    ],
)
def test_ctrl_c_ends_long_work(work):
    script = (
        "import exact4, os, signal, threading\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()\n" + work
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert run.returncode == -signal.SIGINT
    assert run.stderr.endswith("KeyboardInterrupt\n")


@pytest.mark.parametrize("queries", [10, 200_000])
def test_python_may_exit_during_a_daemon_threads_call(queries):
    script = f"""
import exact4, sys, threading, time
index = exact4.Index(exact4.generate("large", 20_000), engine="scan", threads=1)
def ask(segments=exact4.generate("segments", {queries})):
    while True:
        index.count(segments)
threading.Thread(target=ask, daemon=True).start()
time.sleep(0.1)
sys.modules["slow"] = type("Slow", (), dict(__del__=lambda _, sleep=time.sleep: sleep(0.2)))()
"""
    assert subprocess.run([sys.executable, "-c", script], timeout=60).returncode == 0
