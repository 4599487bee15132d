"""Keep on disk what is slow to make and the same each time, such as a template.

An entry holds only for the very code that made it. One that is stale, damaged or can't be read is
made again, and one that can't be written is done without.
"""

import os
import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import TypeVar

from platformdirs import user_cache_path

from xlcalc.workbooks.files import write_file
from xlcalc.workbooks.package import WorkbookError

_Made = TypeVar("_Made")
_PACKAGE = Path(__file__).parents[1]
_SEAL_BYTES = sha256().digest_size


def cached(name: str, make: Callable[[], bytes], key: bytes = b"") -> bytes:
    """What ``make`` gives. ``key`` is all that this depends on, besides xlcalc's own files.

    An installation keeps one entry of each name, so the cache doesn't grow.
    """
    data = kept(name, key)
    if data is None:
        keep(name, data := make(), key)
    return data


def cached_object(name: str, make: Callable[[], _Made], key: bytes) -> _Made:
    """As ``cached``, for anything that can be pickled."""
    made: _Made = pickle.loads(cached(name, lambda: pickle.dumps(make()), key))
    return made


def kept(name: str, key: bytes) -> bytes | None:
    """An entry, if it is whole and has this key."""
    with suppress(OSError):
        entry = _file(name).read_bytes()
        seal, data = entry[:_SEAL_BYTES], entry[_SEAL_BYTES:]
        if seal == _seal(key, data):
            return data
    return None


def keep(name: str, data: bytes, key: bytes) -> None:
    """Write an entry, if that can be done."""
    with suppress(OSError, WorkbookError):
        write_file(_file(name), _seal(key, data) + data)


def _file(name: str) -> Path:
    folder = Path(os.environ.get("XLCALC_CACHE_DIR") or user_cache_path("xlcalc", appauthor=False))
    return folder / "built" / f"{zlib.crc32(bytes(_PACKAGE)):08x}-{name}"


def _seal(key: bytes, data: bytes) -> bytes:
    return sha256(_SOURCE + sha256(key).digest() + data).digest()


def _source_digest() -> bytes:
    """It changes with any of the package's files."""
    digest = sha256()
    for folder, folders, files in os.walk(_PACKAGE):
        folders[:] = sorted(set(folders) - {"__pycache__"})
        for file in sorted(files):
            # An editor's lock file can't be read. To make a Path would take longer than to read.
            with suppress(OSError), open(f"{folder}/{file}", "rb", 0) as stream:  # noqa: PTH123
                digest.update(file.encode() + zlib.crc32(stream.read()).to_bytes(4))
    return digest.digest()


_SOURCE = _source_digest()
"""Taken at import, so that it is of the code that runs, even if that is then upgraded."""
