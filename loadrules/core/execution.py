"""How long work is carried out: where it runs, and who is told of its progress. Neither can change a result."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from loadrules.core.parallel import ParallelMap, on_threads

Progress = Callable[[Sequence[Any], str], Iterable[Any]]
"""Takes the items of a long loop and a label such as "Fitting". Yields the same items, and may show a progress bar."""


def no_progress(items: Sequence[Any], label: str) -> Iterable[Any]:
    return items


@dataclass(frozen=True)
class Execution:
    """A progress display and an executor. The default shows nothing, and uses this machine's cores."""

    progress: Progress = no_progress
    parallel_map: ParallelMap = on_threads
    process_map: ParallelMap | None = None
    """For work in plain Python. Only the `loadrules` command has one, for the reason given at `on_processes`."""

    @property
    def is_on_cluster(self) -> bool:
        return self.parallel_map is not on_threads

    def map(self, function: Callable[[Any, Any], Any], shared: Any, items: Sequence[Any], label: str) -> Iterator[Any]:
        """Call `function(shared, item)` for each item in parallel, showing progress. Results keep the items' order."""
        results = self.parallel_map(function, shared, items)
        for _, result in zip(self.progress(items, label), results, strict=True):
            yield result
