"""Usage: run-command.py CAP_SECONDS COMMAND...

Runs the command and writes what it used to descriptor 3, since Node cannot ask that of a child.
"""

import json
import os
import signal
import sys
import time

started = time.perf_counter()
pid = os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(pid, signal.SIGKILL))
signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))
_, status, used = os.wait4(pid, 0)
seconds_left, _ = signal.setitimer(signal.ITIMER_REAL, 0)
result = {
    "ms": (time.perf_counter() - started) * 1000,
    "cpuMs": (used.ru_utime + used.ru_stime) * 1000,
    "peakMegabytes": used.ru_maxrss / 1024,
    "exitCode": os.WEXITSTATUS(status) if os.WIFEXITED(status) else None,
    "isCapped": seconds_left == 0,
}
os.write(3, json.dumps(result).encode())
