"""The caps that Linux puts on this process's memory: those of `ulimit`, and of control groups."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress

_USUAL_MEGABYTES = 4000
# Python and the libraries, before any table is made.
_OWN_MEGABYTES = 600
# The first version of control groups writes "no limit" as a number near 2^63.
_NO_LIMIT = 2**62


def memory_cap(root: str = "/") -> int | None:
    """The lowest, in bytes. `root` is the folder that holds proc and sys."""
    return min((*process_caps(), *_group_caps(root)), default=None)


def default_megabytes(cap: int | None) -> int:
    """What a method may plan to use under that cap."""
    if cap is None:
        return _USUAL_MEGABYTES
    megabytes = cap // 10**6
    return min(_USUAL_MEGABYTES, max(megabytes - _OWN_MEGABYTES, megabytes // 4, 1))


def process_caps() -> list[int]:
    """Those of `ulimit -v` and `ulimit -d`, which count even memory that is only reserved."""
    if sys.platform != "linux":
        return []
    import resource

    caps = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return [cap for cap in caps if cap != resource.RLIM_INFINITY]


def _group_caps(root: str) -> Iterator[int]:
    """A group is also bound by each group above it."""
    for line in _text(root, "proc/self/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers:
            mount, name = "sys/fs/cgroup", "memory.max"
        elif "memory" in controllers.split(","):
            mount, name = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
        else:
            continue
        groups = [each for each in path.split("/") if each]
        for depth in range(len(groups) + 1):
            text = _text(root, mount, *groups[:depth], name).strip()
            if text.isdecimal() and int(text) < _NO_LIMIT:
                yield int(text)


def _text(*parts: str) -> str:
    with suppress(OSError), open(os.path.join(*parts), "rb") as file:
        return os.fsdecode(file.read())
    return ""
