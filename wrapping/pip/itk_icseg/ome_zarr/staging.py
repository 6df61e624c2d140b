"""Changes a store all at once, or not at all."""

import asyncio
import itertools
import json
import os
import shutil
import signal
import socket
import unicodedata
import uuid
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import zarr

from itk_icseg.ome_zarr.image import Image, attributes_for, metadata_of

_METADATA_FILES = ("zarr.json", ".zgroup", ".zattrs", ".zmetadata")
STOP_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU") if hasattr(signal, name)
]


@contextmanager
def _undisturbed() -> Iterator[None]:
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in STOP_SIGNALS}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


async def _other_tasks() -> None:
    while others := asyncio.all_tasks() - {asyncio.current_task()}:
        await asyncio.wait(others)


def _put_back(file: Path, content: bytes | None) -> None:
    if content is None:
        file.unlink(missing_ok=True)
    elif not file.is_file() or file.read_bytes() != content:
        file.write_bytes(content)


def _is_abandoned(folder: Path) -> bool:
    """Whether the run that made it is known to be dead. Labels that it was about to replace are kept."""
    _, _, process, host = (*folder.name.split("-", 3), "", "")[:4]
    if os.name != "posix" or host != socket.gethostname() or not process.isdecimal() or (folder / "old").exists():
        return False
    try:
        os.kill(int(process), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


class Staging:
    """Labels are written to `folder`, which is hidden inside the image, and commit() moves them to their place."""

    def __init__(self, image: Image, name: str, overwrite: bool) -> None:
        has_controls = any(unicodedata.category(letter) == "Cc" for letter in name)
        if not name or name.startswith((".", "__")) or name == "zarr.json" or has_controls or set(name) & set("/\\:"):
            raise ValueError(f"--name {name!r} must be the plain name of one folder, and not start with . or __.")
        self._image, self._overwrite = image, overwrite
        self._target = image.path / "labels" / name
        self._verify_vacancy()
        self._hidden = image.path / f".icseg-{uuid.uuid4().hex}-{os.getpid()}-{socket.gethostname()}"
        self.folder = self._hidden / "new"

    def _verify_vacancy(self) -> None:
        if os.path.lexists(self._target) and not self._overwrite:
            raise ValueError(f"labels/{self._target.name} exists. Choose another --name, or pass --overwrite.")
        if self._target.exists() and any(
            (self._image.path / each.array.path).is_relative_to(self._target) for each in self._image.levels
        ):
            raise ValueError(f"labels/{self._target.name} holds pixels of the image itself.")

    def __enter__(self) -> "Staging":
        for folder in self._image.path.glob(".icseg-*"):
            if _is_abandoned(folder):
                shutil.rmtree(folder, ignore_errors=True)
        self._hidden.mkdir()
        return self

    def __exit__(self, *_: object) -> None:
        with _undisturbed():
            # zarr writes on a thread of its own, which an interrupt does not stop. This waits for it.
            zarr.core.sync.sync(_other_tasks())
            shutil.rmtree(self._hidden)

    def commit(self) -> None:
        self._verify_vacancy()
        labels = self._target.parent
        with _undisturbed(), ExitStack() as undo:
            if not labels.exists():
                labels.mkdir()
                undo.callback(labels.rmdir)
            for file in (folder / name for folder in (self._image.path, labels) for name in _METADATA_FILES):
                undo.callback(_put_back, file, file.read_bytes() if file.exists() else None)
            moves = [(self._target, self._hidden / "old")] if os.path.lexists(self._target) else []
            for source, destination in (*moves, (self.folder, self._target)):
                source.rename(destination)
                undo.callback(destination.rename, source)
            self._list_labels()
            undo.pop_all()

    def _list_labels(self) -> None:
        version = self._image.zarr_format
        above = itertools.takewhile(_is_group, self._image.path.parents)
        folders = (self._target.parent, self._image.path, *above)
        consolidated = [folder for folder in folders if _is_consolidated(folder)]
        group = zarr.open_group(folders[0], mode="a", zarr_format=3 if version == 3 else 2, use_consolidated=False)
        metadata = metadata_of(group)
        names = list(dict.fromkeys([*metadata.get("labels", []), self._target.name]))
        group.attrs.update(attributes_for({**metadata, "labels": names}, version))
        # Consolidated metadata would hide the new labels. zarr warns of the hidden folder, which is no group.
        with warnings.catch_warnings(action="ignore"):
            for folder in consolidated:
                zarr.consolidate_metadata(folder)


def _is_group(folder: Path) -> bool:
    return (folder / "zarr.json").exists() or (folder / ".zgroup").exists()


def _is_consolidated(folder: Path) -> bool:
    file = folder / "zarr.json"
    return (folder / ".zmetadata").exists() or (
        file.exists() and bool(json.loads(file.read_bytes()).get("consolidated_metadata"))
    )
