"""What a program calls to work on workbooks. Each call has its own module.

A batch's own process only reads and writes files, so the engine is imported in its workers alone.
"""

from typing import Any

import xlcalc


def __getattr__(name: str) -> Any:
    if name in ("fill", "pdf", "recalc", "upgrade"):
        return getattr(xlcalc, name)
    raise AttributeError(f"module 'xlcalc.api' has no attribute {name!r}")
