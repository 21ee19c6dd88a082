"""Threads, signals, limits and progress. The basis of cyclic-10 takes far longer than any of these tests."""

import os
import pty
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import conelift
import pytest
from support import output_of, python


@pytest.fixture
def endless():
    return conelift.make.cyclic(10)


def test_ctrl_c_stops_a_computation_and_leaves_the_module_usable():
    process = python("""
        import conelift
        ideal = conelift.make.cyclic(10)
        try:
            ideal.with_options(progress=lambda _: print(flush=True)).groebner_basis()
        except KeyboardInterrupt:
            print(len(ideal.generators), conelift.make.scroll(3).degree)
    """)
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert output_of(process).strip() == "10 3"


def test_a_signal_is_heard_without_a_listener(endless):
    previous = signal.signal(signal.SIGALRM, lambda *_: 1 // 0)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(ZeroDivisionError):
            endless.with_options(progress=False).groebner_basis()
    finally:
        signal.signal(signal.SIGALRM, previous)


def test_a_time_limit_stops_a_computation(endless):
    with pytest.raises(conelift.TimeLimitError, match=r"the time limit of 0\.1 s was reached"):
        endless.with_options(time_limit=0.1).radical()


def test_other_threads_run_and_compute_meanwhile(endless, cubic):
    started, stop = threading.Event(), threading.Event()
    with ThreadPoolExecutor() as pool:
        try:
            job = pool.submit(endless.with_options(progress=lambda _: started.set(), cancel_on=stop).groebner_basis)
            assert started.wait(60)
            assert list(pool.map(lambda k: cubic.project([1, k, 0, 1]).degree, range(8))) == [3] * 8
            assert not job.done()
        finally:
            stop.set()
    assert isinstance(job.exception(), conelift.Cancelled)
    with pytest.raises(conelift.Cancelled):
        cubic.with_options(cancel_on=stop).radical()


def test_a_function_hears_the_progress_and_can_stop_it(endless):
    heard = []

    def listen(progress):
        heard.append(progress)
        if progress.degree:
            raise StopAsyncIteration

    with pytest.raises(StopAsyncIteration):
        endless.with_options(progress=listen).groebner_basis()
    assert heard[-1].stage == "learn" and heard[-1].seconds > 0


def test_a_long_lift_has_forecasts():
    def listen(progress):
        if len(progress.forecasts) >= 3:
            raise StopAsyncIteration(progress)

    curve = conelift.make.ci(3, 4, 4).with_options(progress=listen, threads=1)
    with pytest.raises(StopAsyncIteration) as stop:
        curve.partial_elimination_ideals([3**900, 5**700, 7**600, 1])
    assert stop.value.args[0].forecasts[:3] == (("K_0", 1, 16), ("K_1", 0, 72), ("K_2", -1, 0))
    assert "modulo a prime, K_0 has dimension 1 and degree 16" in str(stop.value.args[0])


def test_a_terminal_shows_a_line_and_a_pipe_does_not():
    program = """
        import conelift
        try:
            conelift.make.cyclic(10).with_options(time_limit=0.8).groebner_basis()
        except conelift.TimeLimitError:
            pass
    """
    ours, theirs = pty.openpty()
    on_terminal, on_pipe = python(program, stderr=theirs), python(program)
    output_of(on_terminal)
    shown = os.read(ours, 4096)
    assert b"learn, degree" in shown and shown.endswith(b"\r\x1b[K")
    assert on_pipe.communicate() == ("", "")
    os.close(ours)
    os.close(theirs)


def test_the_thread_count_is_heeded_and_a_fork_gets_threads_of_its_own():
    program = """
        import multiprocessing, os
        import conelift

        def degree(ideal):
            return ideal.project([1, 2, 3, 4]).degree

        cubic = conelift.make.scroll(3)
        before = len(os.listdir("/proc/self/task"))
        print(cubic.with_options(threads=5).degree, len(os.listdir("/proc/self/task")) - before)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(degree, [cubic] * 3))
    """
    assert output_of(python(program)) == "3 5\n[3, 3, 3]\n"


def test_results_inherit_the_options(cubic):
    cone = cubic.with_options(threads=1, simd="scalar").secant([1, 0, 0, 1], 2).cone
    assert cone.options == conelift.Options(threads=1, simd="scalar")
    assert str(cone) == "(c, b)"
