"""Counts recent requests and sign-ins, in the server's memory."""

import threading
import time
from collections import defaultdict, deque
from collections.abc import Hashable

from loadrules.service.refusals import too_many


class RateCounter:
    """Counts what each key, such as a user or an address, did within a sliding window. Threads may share it."""

    def __init__(self, window_seconds: float, refusal_cause: str) -> None:
        self._window_seconds = window_seconds
        self._refusal_cause = refusal_cause
        self._times: dict[Hashable, deque[float]] = defaultdict(deque)
        self._last_swept = time.monotonic()
        self._lock = threading.Lock()

    def count(self, key: Hashable, limit: int) -> None:
        """Count one more for the key, or refuse it if the window already holds `limit`."""
        with self._lock:
            now = time.monotonic()
            window_start = now - self._window_seconds
            if self._last_swept < window_start:
                self._forget_idle_keys(window_start)
                self._last_swept = now

            times = self._times[key]
            while times and times[0] < window_start:
                times.popleft()
            if len(times) >= limit:
                seconds_to_wait = int(times[0] - window_start) + 1
                raise too_many(self._refusal_cause, f"Try again in {seconds_to_wait} seconds.")
            times.append(now)

    def take_back(self, key: Hashable) -> None:
        """Undo the key's latest count."""
        with self._lock:
            if self._times[key]:
                self._times[key].pop()

    def _forget_idle_keys(self, window_start: float) -> None:
        """Otherwise every address that was ever seen would stay in memory."""
        active = {key: times for key, times in self._times.items() if times and times[-1] > window_start}
        self._times = defaultdict(deque, active)
