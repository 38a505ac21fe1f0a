"""launcher.py SECONDS REPORT COMMAND...: run the command, and write its status, time and peak memory.

A child's peak memory starts from its parent's, so the parent must be a process as small as this one.
"""

import os
import signal
import sys
import time


def main(limit: str, report: str, *command: str) -> None:
    was_stopped = False

    def stop(*_: object) -> None:
        nonlocal was_stopped
        was_stopped = True
        os.killpg(child, signal.SIGKILL)

    start = time.perf_counter()
    child = os.posix_spawn(command[0], command, os.environ, setsid=True)
    for number in (signal.SIGALRM, signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, stop)
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    _, status, usage = os.wait4(child, 0)
    signal.setitimer(signal.ITIMER_REAL, 0)
    seconds = time.perf_counter() - start
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    with open(report, "w") as stream:
        print(os.waitstatus_to_exitcode(status), int(was_stopped), seconds, peak_bytes, file=stream)


if __name__ == "__main__":
    main(*sys.argv[1:])
