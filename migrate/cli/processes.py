"""Work in other processes and threads, so that Ctrl-C stops all of it at once and quietly."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Protocol, TypeVar

T = TypeVar("T")
_GLANCE = 0.1
"""In seconds. On Windows, a wait with no end does not hear Ctrl-C."""


class Submit(Protocol):
    def __call__(self, job: Callable[[], T], /) -> Future[T]: ...


@contextmanager
def workers(count: int) -> Iterator[Submit]:
    """The processes are deaf to Ctrl-C, and are ended from here. So they must write no files."""
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    pool, others = ProcessPoolExecutor(count), set(multiprocessing.active_children())

    def submit(job: Callable[[], T]) -> Future[T]:
        try:
            with _deaf_to_ctrl_c():  # This may start a process, which inherits that.
                return pool.submit(job)
        except BrokenExecutor as error:
            failed: Future[T] = Future()
            failed.set_exception(error)
            return failed

    try:
        yield submit
    except BaseException:
        for process in set(multiprocessing.active_children()) - others:
            process.terminate()
        raise
    finally:
        pool.shutdown()


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
    else:
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def in_a_thread(job: Callable[[], T]) -> Future[T]:
    """For a long call into a C library, during which Python would not hear Ctrl-C."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(job())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def result_of(future: Future[T], meanwhile: Callable[[], None] = lambda: None) -> T:
    while not wait([future], timeout=_GLANCE).done:
        meanwhile()
    return future.result()
