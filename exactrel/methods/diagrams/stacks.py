"""Gives oxidd the stacks that it needs. A wrong size ends the process, with no error to catch."""

import os
import threading
from collections.abc import Callable
from typing import TypeVar

from oxidd.bdd import BDDManager

_Result = TypeVar("_Result")

_MEBIBYTE = 2**20
# oxidd recurses once a level, with about 100 bytes a call.
_LEVELS_PER_MEBIBYTE = 1000
_WORKER_STACK = "OXIDD_STACK_SIZE"
_SETTINGS = threading.Lock()


def new_manager(capacity: int) -> BDDManager:
    """With one worker, operations run on the caller's stack. The idle worker would still reserve
    1 GiB and free it late, so a few managers in a row would pass a cap such as `ulimit -v`."""
    with _SETTINGS:
        is_chosen = _WORKER_STACK in os.environ
        os.environ.setdefault(_WORKER_STACK, str(8 * _MEBIBYTE))
        try:
            return BDDManager(capacity, min(capacity // 2 + 1, 2**22), 1)
        finally:
            if not is_chosen:
                del os.environ[_WORKER_STACK]


def with_stack_for(levels: int, work: Callable[[], _Result]) -> _Result:
    """Only a new thread can have a larger stack."""
    if levels <= _LEVELS_PER_MEBIBYTE:
        return work()
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(1)
    with _SETTINGS:
        usual = threading.stack_size((8 + levels // _LEVELS_PER_MEBIBYTE) * _MEBIBYTE)
        try:
            future = pool.submit(work)
        finally:
            threading.stack_size(usual)
            pool.shutdown(wait=False)
    return future.result()
