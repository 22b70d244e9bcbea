"""Signals during a long call. A timer raises them, since a second Python thread would change what is tested."""

import signal
import sys
import threading
import time

import bezkit
import numpy as np
import pytest

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs the timers of POSIX")
WAVE = bezkit.Spline.curve(5, np.arange(50_006.0), np.random.default_rng(1).random((50_000, 3)))


@pytest.fixture
def soon():
    """Has a handler run once this process has computed for 10 ms more."""
    before = signal.getsignal(signal.SIGPROF)

    def start(handler):
        signal.signal(signal.SIGPROF, handler)
        signal.setitimer(signal.ITIMER_PROF, 0.01)

    yield start
    signal.setitimer(signal.ITIMER_PROF, 0)
    signal.signal(signal.SIGPROF, before)


def long_call():
    return bezkit.reduce(WAVE, 3, 1e-5)


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def test_ctrl_c_stops_a_call_early(soon):
    def interrupted():
        with pytest.raises(KeyboardInterrupt):
            soon(signal.default_int_handler)
            long_call()

    whole = seconds(long_call)
    assert seconds(interrupted) < whole / 2
    assert bezkit.Bezier.curve([0, 4])(0.25) == 1


def test_a_handler_may_call_the_library(soon):
    values = []
    soon(lambda *_: values.append(bezkit.Bezier.curve([0, 4])(0.25)))
    assert long_call().bound <= 1e-5 and values == [1]


def test_beside_another_thread_a_call_does_not_ask_for_the_gil():
    done, calls = threading.Event(), []
    other = threading.Thread(target=done.wait)
    other.start()
    sys.setprofile(lambda frame, event, _: calls.append(frame.f_code.co_name))
    try:
        long_call()
    finally:
        sys.setprofile(None)
        done.set()
        other.join()
    assert "reduce" in calls and "_report" not in calls
