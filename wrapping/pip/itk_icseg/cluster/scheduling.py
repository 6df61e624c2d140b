"""Runs tasks on Dask's current scheduler, so that they can be followed and stopped."""

import contextlib
import sys
import threading
import time
import uuid
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent import futures
from typing import Any

import dask

_POLL_SECONDS = 0.05
_LONGEST_WAIT_FOR_STOP = 60

# Dask cannot interrupt a running task, so the tasks of each process ask here whether to go on.
_lock = threading.Lock()
_running: Counter[str] = Counter()
_stopped: set[str] = set()


def _stop(batch: str) -> int:
    with _lock:
        _stopped.add(batch)
        return _running[batch]


def _guarded(batch: str, work: Callable[..., Any], *arguments: Any) -> Any:
    def poll(_: float = 0) -> None:
        if batch in _stopped:
            raise RuntimeError("The work was cancelled.")

    with _lock:
        poll()
        _running[batch] += 1
    try:
        return work(poll, *arguments)
    finally:
        with _lock:
            _running.subtract([batch])
            if not _running[batch]:
                del _running[batch]


def current_client() -> Any:
    """The `distributed` client that Dask would use, or None."""
    owner = getattr(dask.base.get_scheduler(), "__self__", None)
    return owner if "distributed" in sys.modules and isinstance(owner, sys.modules["distributed"].Client) else None


def number_of_workers() -> int:
    if client := current_client():
        return max(sum(client.nthreads().values()), 1)
    if dask.base.get_scheduler() is dask.local.get_sync:
        return 1
    return int(dask.config.get("num_workers", None) or dask.system.CPU_COUNT)


class Batch:
    """Tasks that are stopped together."""

    def __init__(self) -> None:
        self._name = uuid.uuid4().hex

    def task(self, work: Callable[..., Any], *arguments: Any) -> Any:
        """`work` is given a function to call now and then, which raises when it should stop, and the arguments."""
        key = f"icseg{work.__name__.replace('_', '-')}-{uuid.uuid4().hex}"
        return dask.delayed(_guarded, pure=False)(self._name, work, *arguments, dask_key_name=key)

    def run(
        self, fetched: Sequence[Any], advance: Callable[[float], None], kept: Sequence[Any] = ()
    ) -> tuple[list[Any], list[Any]]:
        """Returns the values of `fetched`, and stand-ins for those of `kept`, which stay with the workers.

        When this raises, none of the batch's tasks is running any more.
        """
        client = current_client()
        try:
            return _run_on(client, fetched, kept, advance) if client else _run_here(fetched, kept, advance)
        except BaseException:
            self._stop(client)
            raise

    def _stop(self, client: Any) -> None:
        deadline = time.monotonic() + _LONGEST_WAIT_FOR_STOP
        while time.monotonic() < deadline:
            is_connected = client is not None and client.status == "running"
            answers = client.run(_stop, self._name, on_error="ignore").values() if is_connected else ()
            if _stop(self._name) + sum(answers) == 0:
                return
            time.sleep(_POLL_SECONDS)


def _run_on(
    client: Any, fetched: Sequence[Any], kept: Sequence[Any], advance: Callable[[float], None]
) -> tuple[list[Any], list[Any]]:
    distributed = sys.modules["distributed"]
    # The regions of a large volume make a large graph, and that is as it should be.
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}):
        persisted = client.persist([*fetched, *kept])
    pending = [distributed.futures_of(each)[0] for each in persisted]
    try:
        while (waiting := [each for each in pending if each.status != "finished"]) != []:
            for each in waiting:
                if each.status in ("error", "cancelled"):
                    each.result()
            advance(1 - len(waiting) / len(pending))
            with contextlib.suppress(TimeoutError):
                waiting[0].exception(timeout=_POLL_SECONDS)
        return client.gather(pending[: len(fetched)]), persisted[len(fetched) :]
    except BaseException:
        if client.status == "running":
            client.cancel(pending)
        raise


def _run_here(
    fetched: Sequence[Any], kept: Sequence[Any], advance: Callable[[float], None]
) -> tuple[list[Any], list[Any]]:
    wanted, done = {each.key for each in (*fetched, *kept)}, set()
    callbacks = [(None, None, None, lambda key, *_: done.add(key), None)]
    # The scheduler gets a thread of its own, so that this one is free to report and to be interrupted.
    pool = futures.ThreadPoolExecutor(1)
    outcome = pool.submit(dask.compute, *fetched, *kept, callbacks=callbacks)
    pool.shutdown(wait=False)
    while not futures.wait([outcome], _POLL_SECONDS).done:
        advance(len(wanted.intersection(done.copy())) / len(wanted))
    values = outcome.result()
    return list(values[: len(fetched)]), [dask.delayed(value, traverse=False) for value in values[len(fetched) :]]
