"""Gravitational waves from black-hole binaries, mode by mode (Mehta et al., arXiv:1708.03501).

The names here are the public library; docs/api.md describes them. The subpackages are internal, except for
`phenomhm.dashboard.create` and `phenomhm.adapters.bilby`.
"""

from .comparison.diagnosis import diagnose
from .comparison.differences import residuals
from .comparison.inputs import load_reference
from .comparison.jumps import find_jumps
from .comparison.mismatches import mismatch, mismatch_map
from .comparison.worst import worst_mismatch
from .detector.inputs import load_noise
from .detector.loudness import snr
from .detector.matching.network import matched_filter
from .detector.response import detector_response
from .detector.strain.cache import fetch_event
from .detector.strain.formats import load_strain
from .models.registry import load_model
from .waveform.frequency_domain import polarizations
from .waveform.mode_curves import remnant, single_mode
from .waveform.time_domain import time_series

__all__ = [
    "detector_response",
    "diagnose",
    "fetch_event",
    "find_jumps",
    "load_model",
    "load_noise",
    "load_reference",
    "load_strain",
    "matched_filter",
    "mismatch",
    "mismatch_map",
    "polarizations",
    "remnant",
    "residuals",
    "single_mode",
    "snr",
    "time_series",
    "worst_mismatch",
]
