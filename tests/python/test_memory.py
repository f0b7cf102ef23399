import subprocess
import sys

import pytest

# The cap is set in a process of its own, a little above what that has taken by then.
SCRIPT = """
import os, resource
import exact4

exact4.roots("x^2 - 2")
taken = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGE_SIZE")
resource.setrlimit(resource.RLIMIT_AS, (taken + (60 << 20), resource.RLIM_INFINITY))
try:
    exact4.roots("(x+1)^30000")
except MemoryError:
    print("no memory;", exact4.roots("x^2 - 4")[1].low)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the process's size from /proc")
def test_a_lack_of_memory_is_an_error_that_the_program_survives():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "no memory; 2\n"), done.stderr
