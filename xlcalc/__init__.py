"""Solar utilizability and photovoltaic design methods as worksheet functions.

>>> import xlcalc
>>> round(xlcalc.UTILPHI(1.25, 3.77), 4)
0.3413
"""

from importlib import import_module
from typing import Any

from xlcalc.errors import InputError as InputError
from xlcalc.version import VERSION as _VERSION

__version__ = _VERSION

# These load on first use, as the worksheet functions do, so that a host pays for numpy alone.
_HOMES = {
    "fill": "xlcalc.api.filling",
    "pdf": "xlcalc.api.printing",
    "recalc": "xlcalc.api.recalculation",
    "upgrade": "xlcalc.api.upgrading",
    "find_site": "xlcalc.inputs.sites",
    "read_load": "xlcalc.inputs.load",
    "read_tariff": "xlcalc.functions.data.tariff_files",
    "read_prices": "xlcalc.inputs.prices",
    "read_weather": "xlcalc.inputs.weather",
}


def __getattr__(name: str) -> Any:
    found: Any
    if name in _HOMES:
        found = getattr(import_module(_HOMES[name]), name)
    elif name == "__all__":
        found = ["InputError", *_HOMES, *_catalogue()]
    elif name.isupper() and name in _catalogue():
        found = _catalogue()[name].python
    else:
        raise AttributeError(f"module 'xlcalc' has no attribute {name!r}")
    globals()[name] = found
    return found


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "__version__"]


def _catalogue() -> dict[str, Any]:
    from xlcalc.functions.catalogue import CATALOGUE

    return CATALOGUE
