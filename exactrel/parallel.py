"""Runs independent tasks here, on several cores or on a cluster. The results are the same."""

import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from exactrel.errors import InputError, LimitError, needs_extra

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
    scheduler: str | None = None
    """The address of a Dask scheduler."""

    @property
    def are_several(self) -> bool:
        return self.jobs > 1 or self.scheduler is not None

    def map(self, task: Callable[[_Item], _Result], items: Sequence[_Item]) -> Iterator[_Result]:
        """In the order of the items. The task must be a module's function, or a partial of one."""
        return spread(self, task, items, len(items))


def spread(
    workers: Workers, task: Callable[[_Item], _Result], items: Iterable[_Item], count: int
) -> Iterator[_Result]:
    """The workers start on the first items while the later ones are still being made."""
    if workers.scheduler is not None:
        results = _on_cluster(workers.scheduler, task, items)
    elif workers.jobs > 1 and count > 1:
        results = _on_cores(min(workers.jobs, count), task, items)
    else:
        results = map(task, items)
    return iter(progress(results, count))


def progress(items: Iterable[_Item], total: int) -> Iterable[_Item]:
    """With a bar on a terminal, once the work has lasted a second."""
    if total < 2 or not (sys.stderr and sys.stderr.isatty()):
        return items
    from tqdm import tqdm

    with_bar: Iterable[_Item] = tqdm(items, total=total, delay=1, leave=False)
    return with_bar


def _on_cores(
    jobs: int, task: Callable[[_Item], _Result], items: Iterable[_Item]
) -> Iterator[_Result]:
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    before = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(jobs, context, initializer=_end_with_the_parent) as pool:
        try:
            # `pool.map` would cancel tasks on an error, and a pool that then breaks can hang.
            futures = deque(pool.submit(task, item) for item in items)
            while futures:
                yield futures.popleft().result()
        except BaseException as error:
            for worker in set(multiprocessing.active_children()) - before:
                worker.kill()
            if isinstance(error, BrokenProcessPool):
                raise LimitError("a worker was stopped, perhaps for want of memory") from None
            raise


def _end_with_the_parent() -> None:
    import multiprocessing
    import os
    import signal
    import threading

    def watch() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()


def _on_cluster(
    address: str, task: Callable[[_Item], _Result], items: Iterable[_Item]
) -> Iterator[_Result]:
    needs_extra("distributed", "cluster")
    import distributed

    library: Any = distributed
    try:
        client = library.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach the scheduler {address!r}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
            # Dask gives the task of a worker that dies to another.
            for future in [client.submit(task, item, pure=False) for item in items]:
                yield future.result()
        except (OSError, library.KilledWorker, library.CancelledError) as error:
            raise LimitError(f"the cluster did not finish: {error}") from None
