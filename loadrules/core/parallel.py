"""Runs a function over many items: on this machine's cores, or on a Dask cluster. Results come in the items' order."""

import gc
import os
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from typing import Any, TypeVar

from loadrules.core.errors import InputError

Item = TypeVar("Item")
ParallelMap = Callable[[Callable[[Any, Any], Any], Any, Iterable[Any]], Iterator[Any]]
"""Takes `function`, `shared` and `items`, and yields `function(shared, item)` for each item.

The function must not change what it is given.
"""
WORKERS = min(os.cpu_count() or 1, 4)


def on_threads(function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
    """Use this machine's cores, for work in NumPy or Arrow, which let other threads run meanwhile."""
    return _on_pool(ThreadPoolExecutor(WORKERS), function, shared, items)


def on_processes(function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
    """Use this machine's cores, for work in plain Python, which threads cannot share.

    Only the `loadrules` command may use this. Each new process imports the main module again, and a user's script
    might then run a second time.
    """
    # Imported here, since few runs need them.
    from concurrent.futures import ProcessPoolExecutor

    return _on_pool(ProcessPoolExecutor(WORKERS, get_context("spawn"), collect_rarely), function, shared, items)


def collect_rarely() -> None:
    """Imports and inputs make millions of objects and hardly any garbage, so frequent collection only costs time."""
    gc.set_threshold(500_000)


def in_turn(function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
    """Do one item after another, in this thread."""
    return (function(shared, item) for item in items)


def read_ahead(items: Iterator[Item]) -> Iterator[Item]:
    """Yield the same items, but make each on another thread while the one before it is being used."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield item


def _on_pool(pool: Executor, function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
    """Items are taken only as workers come free, so that few are in memory at once."""
    running = deque[Future[Any]]()
    with pool:
        for item in items:
            running.append(pool.submit(function, shared, item))
            if len(running) > WORKERS:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def _share_with_workers(wrapped: list[Any]) -> Any:
    """Run as a Dask task, this puts a value on the cluster once, for other tasks to share."""
    return wrapped[0]


@contextmanager
def cluster(address: str | None) -> Iterator[ParallelMap]:
    """A map that runs on the Dask cluster whose scheduler is at `address`. With no address, it runs on this machine."""
    if not address:
        yield on_threads
        return
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError.at("--scheduler", "Dask is not installed.", 'Run: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        cause = f"It cannot be reached: {error}."
        raise InputError.at("--scheduler", cause, "Give its address, as tcp://HOST:8786.") from None

    def on_cluster(function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        with warnings.catch_warnings(action="ignore"):  # Dask warns of large tasks, which these are meant to be
            # Inputs go as tasks and are not scattered, so that the scheduler can make them again if a worker dies.
            shared_on_cluster = client.submit(_share_with_workers, [shared], pure=False)
            futures = deque(client.submit(function, shared_on_cluster, item, pure=False) for item in items)
        try:
            while futures:
                yield futures.popleft().result()
        except KilledWorker:
            cause = "Workers died again and again on one task."
            raise InputError.at("--scheduler", cause, "Give them more memory.") from None

    with client:
        yield on_cluster
