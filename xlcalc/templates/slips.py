"""The Cautions sheet of the ``sample``, ``utilizability`` and ``sky`` templates."""

from collections.abc import Iterable

from xlcalc.templates.kit import Book
from xlcalc.templates.kit.cautions import Caution, add_cautions, passed_on, unusual
from xlcalc.templates.kit.inputs import cautions_of
from xlcalc.templates.parts import settings
from xlcalc.templates.parts.site import (
    COOLING_WITH_LATITUDE,
    LITTLE_SUNLIGHT,
    WARMEST_YEAR,
    fahrenheit,
)

_OF_SITE = (
    fahrenheit("temperature", f"{WARMEST_YEAR}-{COOLING_WITH_LATITUDE}*ABS(latitude)"),
    Caution(
        "Facing the pole",
        "AND(ISNUMBER(azimuth),slope>0,ABS(latitude)>5,SIGN(latitude)*(ABS(N(azimuth))-90)>10)",
        '"azimuth "&azimuth&" looks away from the equator. In degrees it counts from south, not '
        'from north: "&IF(latitude<0,"N","S")&" would face it."',
    ),
    Caution(
        "Slope in radians",
        "AND(slope>0,slope<2,slope<>INT(slope))",
        '"slope is "&slope&"°, which is almost flat. Give degrees, not radians or a rise."',
    ),
    LITTLE_SUNLIGHT,
)


def add_slips(book: Book, why: str, own: Iterable[Caution] = ()) -> None:
    """``why`` is a formula for what the method says of itself. ``own`` are of the other inputs."""
    purpose = "Inputs that are possible, but look like slips. A blank line has nothing to say."
    sheet = book.sheet("Cautions", "Cautions", purpose, (30, 80))
    sheet.heading("Is the method in its range?")
    sheet.remark("It says", why, lines=6, name="_why")
    names = book.cells.defined_names
    of_settings = cautions_of(record for record in settings.PHYSICAL if record.name in names)
    cold = unusual("temperature", -45, 45, "Give each month's mean, in °C.")
    add_cautions(sheet, [*_OF_SITE, cold, *own, *of_settings, passed_on("The method's", "_why")])
