"""An endless run ends at a limit or at Ctrl-C, and holds up no other thread."""

import subprocess
import sys
import threading
from collections.abc import Callable

import cltlb
import pytest

COLLATZ = "G (x > 1 & X x = (if x mod 2 = 0 then x div 2 else 3 * x + 1))"
# Only a failing test waits this long.
PATIENCE = 60


def test_a_limit_gives_unknown_with_its_reason() -> None:
    answer = cltlb.sat(COLLATZ, timeout=0.1)
    assert (answer.verdict, answer.reason) == ("UNKNOWN", "the time limit was reached")
    assert cltlb.sat(COLLATZ, memory=1, timeout=PATIENCE).reason == "the memory limit was reached"
    with pytest.raises(cltlb.Stopped):
        cltlb.automaton("F a & F b & F c & F d", timeout=0)


class BusyEvent(threading.Event):
    """Looked at only from within a run. Once that is under way, another thread does `act`."""

    def __init__(self, act: Callable[["BusyEvent"], None]) -> None:
        super().__init__()
        self.timer = threading.Timer(0.2, act, [self])

    def is_set(self) -> bool:
        if self.timer.ident is None:
            self.timer.start()
        return super().is_set()


def test_another_thread_runs_meanwhile_and_can_cancel() -> None:
    verdicts = []

    def ask_and_cancel(event: threading.Event) -> None:
        verdicts.append(cltlb.sat("G p & F !p").verdict)
        event.set()

    answer = cltlb.sat(COLLATZ, cancel=BusyEvent(ask_and_cancel), timeout=PATIENCE)
    assert (verdicts, answer.reason) == (["UNSAT"], "the run was interrupted")


def test_ctrl_c_ends_a_run_that_nothing_else_would() -> None:
    script = f"""
import cltlb, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
formula = cltlb.parse({COLLATZ!r})
try:
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    cltlb.sat(formula)
except KeyboardInterrupt:
    print(cltlb.sat("F p").verdict)
"""
    command = [sys.executable, "-c", script]
    assert subprocess.check_output(command, text=True, timeout=PATIENCE) == "SAT\n"
