"""Size limits, each checked before the memory it guards is allocated. docs/files.md lists them."""

MEGABYTE = 2**20

UPLOAD_BYTES = 14 * MEGABYTE  # a file sent to the dashboard; as base64 it must fit a 20 MB websocket message
TEXT_BYTES = 256 * MEGABYTE  # a table or noise file on disk, packed or unpacked
COEFFICIENT_BYTES = 4 * MEGABYTE  # a coefficient file
REFERENCE_BYTES = 64 * MEGABYTE  # a reference file, unpacked
UNPACKED_BYTES = 2048 * MEGABYTE  # the arrays read from one NR file
NR_SAMPLES = 5_000_000  # samples in one NR mode, or rows in one table
NOISE_COLUMNS = 1000  # columns or series in one noise file
GRID_POINTS = 2**26  # frequencies or times in one waveform
MAP_CELLS = 100_000  # cells in one mismatch map
MAP_MASSES = 1000  # total masses in one mismatch map


def check_size(what: str, size: float, limit: int, advice: str = "") -> None:
    """Refuse a count of items above `limit`."""
    if size > limit:
        raise ValueError(f"{what} would hold {size:,.0f} points; the limit is {limit:,}. {advice}".strip())


def check_bytes(what: str, size: int, limit: int) -> None:
    """Refuse a byte count above `limit`."""
    if size > limit:
        raise ValueError(f"{what} is {size / MEGABYTE:,.1f} MB; the limit is {limit // MEGABYTE:,} MB.")
