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
