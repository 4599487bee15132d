"""Know a workbook that this very xlcalc has just filled, and that nothing has changed since.

Computing it again would give what it stores. The cache keeps the digests of such workbooks.
"""

import re
from hashlib import sha256

from xlcalc.workbooks import cache
from xlcalc.workbooks.package import Package

_READS_THE_CLOCK = re.compile(
    rb"""
    \(                   # a bracket is quick to find, so the name is looked for behind it
    (?: (?<=TODAY\() | (?<=NOW\() )
    (?<!\(0\*NOW\()      # a template's test call has this only to be volatile
    """,
    re.VERBOSE | re.IGNORECASE,
)


def remember_computed(package: Package) -> None:
    """Note a workbook whose results are all stored, unless they depend on the day."""
    if not any(map(_READS_THE_CLOCK.search, package.parts.values())):
        name, digest = _entry(package)
        cache.keep(name, b"", digest)


def is_computed(package: Package) -> bool:
    """Whether a workbook is, to the byte, one that has been noted."""
    return cache.kept(*_entry(package)) is not None


def _entry(package: Package) -> tuple[str, bytes]:
    """The digest's first byte names the entry, so that there are never more than 256."""
    digest = sha256()
    for path, part in package.parts.items():
        digest.update(path.encode() + sha256(part).digest())
    return f"computed-{digest.hexdigest()[:2]}", digest.digest()
