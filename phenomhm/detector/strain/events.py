"""The events that the dashboard offers."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from .record import Strain

Watch = Callable[
    [Iterable[bytes], str, int | None], Iterable[bytes]
]  # follows a download, as `progress` does

DEFAULT_F_MIN = 20.0  # Hz

CREDIT = (
    "Data from the Gravitational Wave Open Science Center (gwosc.org), a service of the LIGO Scientific "
    "Collaboration, the Virgo Collaboration and KAGRA, under CC BY 4.0."
)


class Listed(NamedTuple):
    """`time` is the GPS time in GWOSC's catalogue, and `f_min` the lowest frequency worth using, in Hz."""

    time: float
    f_min: float
    about: str
    full_name: str = ""  # GWOSC's, if that is longer


EVENTS = {
    "GW150914": Listed(1126259462.4, 20, "The first detection: loud, with nearly equal masses."),
    "GW151226": Listed(1135136350.6, 20, "Light and long: too faint to see, but not to filter."),
    "GW170104": Listed(1167559936.6, 20, "The first event of the second observing run."),
    "GW170729": Listed(1185389807.3, 20, "Heavy, distant and faint."),
    "GW190412": Listed(1239082262.2, 20, "Unequal masses and higher modes. It needs spin."),
    "GW190521": Listed(1242442967.4, 11, "So heavy that only its last few cycles are in band."),
    # Light scattered in L1 spoils its data below 30 Hz.
    "GW190814": Listed(1249852257.0, 30, "Very unequal masses, and a clear 33 mode."),
    "GW250114": Listed(1420878141.2, 20, "Like GW150914, but three times as loud.", "GW250114_082203"),
}


def event_in(strain: Strain) -> str | None:
    """The listed event that falls within these data, if one does."""
    return next((name for name, event in EVENTS.items() if strain.start < event.time < strain.end), None)
