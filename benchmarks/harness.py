"""The browser tests' servers, Chromium and visitors, for the benchmarks."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from servers import PHENOMHM, READY, ROOT, Server, chromium, panel_serve, serving
from wire import Visitor, models

__all__ = ["PHENOMHM", "READY", "ROOT", "Server", "Visitor", "chromium", "models", "panel_serve", "serving"]
