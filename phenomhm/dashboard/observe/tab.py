"""What the Observe tab shows."""

from ..widgets.tabs import Tab
from .drawer import ObserveDrawer
from .snr_map import SnrMap
from .spectrogram import SpectrogramPlot
from .whitened import WhitenedPlot

_PLOTS = WhitenedPlot, SpectrogramPlot, SnrMap

TAB = Tab(shown=lambda _: [plot.name for plot in _PLOTS], plots=_PLOTS, drawer=ObserveDrawer)
