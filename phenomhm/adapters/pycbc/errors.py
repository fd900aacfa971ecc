"""The error for a sample with no waveform. It needs PyCBC whole, so it is imported only when it is raised."""

from pycbc.waveform import FailedWaveformError

from ...physics.parameters import OutOfRange


class FailedSample(OutOfRange, FailedWaveformError):
    """A ValueError that PyCBC's `ignore_failed_waveforms` turns into ln L = −inf."""
