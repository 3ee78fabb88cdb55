"""The command under test. Whatever it does, it costs one case and leaves nothing running."""

import json
import os
import queue
import signal
import subprocess
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import IO, Any

from exactrel.conformance.cases import Case
from exactrel.conformance.judge import Judgement, judge
from exactrel.conformance.marks import Mark, Strictness
from exactrel.environment import users_environment
from exactrel.errors import InputError, quoted
from exactrel.formats.text import decode, parse_json

_MAX_LINE = 2**20
MAX_OUTPUT = 2**24


class Command:
    def __init__(self, arguments: Sequence[str], seconds: float, strictness: Strictness) -> None:
        self._arguments, self._seconds, self._strictness = arguments, seconds, strictness
        self._running: Process | None = None

    def __enter__(self) -> "Command":
        return self

    def __exit__(self, *_: object) -> None:
        if self._running is not None:
            self._running.stop()
            self._running = None

    def __call__(self, case: Case) -> Judgement:
        has_answered = self._running is not None
        judgement = self._ask(case)
        if judgement.mark.outcome in ("crashed", "timed out"):
            self.__exit__()
            # What it did after its last answer, such as ending, is not this case's fault.
            if has_answered and judgement.mark.reason == _ENDED:
                return self(case)
        return judgement

    def _ask(self, case: Case) -> Judgement:
        is_new = self._running is None
        process = self._running = self._running or Process(self._arguments)
        process.send(json.dumps(case.request()).encode() + b"\n")
        line = process.receive(self._seconds)
        if line is None:
            reason = f"no answer within {self._seconds:g} s" + "; is each line flushed?" * is_new
            return Judgement(case, Mark("timed out", reason))
        if not line:
            return Judgement(case, Mark("crashed", process.last_words()))
        if len(line) >= _MAX_LINE:
            return Judgement(
                case, Mark("crashed", f"it printed a line of more than {_MAX_LINE:,} bytes")
            )
        try:
            answer = parse_json(decode(line))
        except InputError:
            answer = None
        if not isinstance(answer, dict) or answer.get("id") != case.id:
            noise = quoted(line.decode(errors="replace").strip())
            return Judgement(
                case, Mark("crashed", f"it printed {noise}, not a JSON object with this id")
            )
        return judge(case, answer, self._strictness)


_ENDED = "it ended without an answer"


class Process:
    def __init__(self, arguments: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        try:
            # A session of its own, so that its children can be stopped with it.
            self._child = subprocess.Popen(
                arguments,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                env=users_environment(),
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise InputError(f"cannot start {quoted(arguments[0])}: {reason}") from None
        self._lines: queue.Queue[bytes] = queue.Queue(4)
        self._requests: queue.Queue[bytes] = queue.Queue()
        self._errors: deque[bytes] = deque(maxlen=1)
        self._is_stopped = False
        self._start(self._write, self._child.stdin)
        self._start(self._read, self._child.stdout)
        self._listener = self._start(self._listen, self._child.stderr)

    def send(self, line: bytes) -> None:
        self._requests.put(line)

    def receive(self, seconds: float) -> bytes | None:
        """A line that is not blank; b"" at the end of its output; None when the time is up."""
        deadline = time.monotonic() + seconds
        with suppress(queue.Empty):
            while (left := deadline - time.monotonic()) > 0:
                line = self._lines.get(timeout=left)
                if not line.isspace() or len(line) >= _MAX_LINE:
                    return line
        return None

    def run_to_the_end(self, seconds: float) -> bytes | None:
        """With no input. Its output, or somewhat more than `MAX_OUTPUT` bytes of it; None when the
        time is up."""
        self.send(b"")
        deadline, output = time.monotonic() + seconds, bytearray()
        while line := self.receive(deadline - time.monotonic()):
            output += line
            if len(output) > MAX_OUTPUT:
                return bytes(output)
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(max(deadline - time.monotonic(), 0))
        return None if self.status is None else bytes(output)

    @property
    def status(self) -> int | None:
        """Negative if a signal ended it."""
        return self._child.returncode

    def last_words(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(0.5)
        self._listener.join(0.5)
        status = f" (exit status {self._child.returncode})" if self._child.returncode else ""
        said = "".join(f": {each.decode(errors='replace').strip()}" for each in list(self._errors))
        return _ENDED + status + said * bool(status)

    def stop(self) -> None:
        self._is_stopped = True
        self._requests.put(b"")
        with suppress(OSError):
            if hasattr(os, "killpg"):
                os.killpg(self._child.pid, signal.SIGKILL)
            else:
                subprocess.run(
                    ["taskkill", "/F", "/T", "/PID", str(self._child.pid)], capture_output=True
                )
        self._child.kill()
        self._child.wait()

    def _start(self, work: Callable[[IO[bytes]], None], stream: Any) -> threading.Thread:
        def run() -> None:
            with suppress(OSError), stream:
                work(stream)

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        return thread

    def _write(self, stream: IO[bytes]) -> None:
        while line := self._requests.get():
            stream.write(line)
            stream.flush()

    def _read(self, stream: IO[bytes]) -> None:
        line = b"?"
        while line and not self._is_stopped:
            line = stream.readline(_MAX_LINE)
            while not self._is_stopped:
                with suppress(queue.Full):
                    self._lines.put(line, timeout=0.1)
                    break

    def _listen(self, stream: IO[bytes]) -> None:
        while not self._is_stopped and (line := stream.readline(300)):
            if line.strip():
                self._errors.append(line)
