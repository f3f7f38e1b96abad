"""Runs a function over many items: on this machine's cores, or on a Dask cluster. Results come in the items' order."""

import os
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from typing import Any

from loadrules.core.errors import InputError

ParallelMap = Callable[[Callable[[Any, Any], Any], Any, Iterable[Any]], Iterator[Any]]
"""Takes a function, what all its calls share, and the items. The function must not change what it is given."""
WORKERS = min(os.cpu_count() or 1, 4)


def on_threads(function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
    return _on(ThreadPoolExecutor(WORKERS), function, shared, items)


def on_processes(function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
    """For work that holds Python's lock. Only our own command may ask, since the main module is imported again."""
    return _on(ProcessPoolExecutor(WORKERS, get_context("spawn")), function, shared, items)


def in_turn(function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
    return (function(shared, item) for item in items)


def _on(pool: Executor, function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
    """Items are taken only as workers come free, so that few are in memory at once."""
    running = deque[Future[Any]]()
    with pool:
        for item in items:
            running.append(pool.submit(function, shared, item))
            if len(running) > WORKERS:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def _first(value: list[Any]) -> Any:
    return value[0]


@contextmanager
def cluster(address: str | None) -> Iterator[ParallelMap]:
    """With no address, this machine."""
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
        raise InputError.at(
            "--scheduler", f"It cannot be reached: {error}.", "Give its address, as tcp://HOST:8786."
        ) from None

    def on_cluster(function: Callable[[Any, Any], Any], shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        with warnings.catch_warnings(action="ignore"):
            # Inputs go as tasks and are not scattered, so that the scheduler can make them again if a worker dies.
            common = client.submit(_first, [shared], pure=False)
            futures = deque(client.submit(function, common, item, pure=False) for item in items)
        try:
            while futures:
                yield futures.popleft().result()
        except KilledWorker:
            raise InputError.at(
                "--scheduler", "Workers died again and again on one task.", "Give them more memory."
            ) from None

    with client:
        yield on_cluster
