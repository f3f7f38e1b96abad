"""What the benchmarks share."""

import os
import subprocess
import sys
import time

LOADRULES = [sys.executable, "-m", "loadrules"]


def measured(command, tries=1):
    """The least seconds that a whole process takes, and its greatest memory in GiB."""
    found = []
    for _ in range(tries):
        start = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
        if status:
            raise SystemExit(f"failed: {command}")
        found.append((time.perf_counter() - start, usage.ru_maxrss / 2**20))
    return min(seconds for seconds, _ in found), max(gib for _, gib in found)
