"""What is installed, found without importing it, which takes seconds."""

from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec

from ...files.extras import require


def installed(module: str) -> bool:
    try:
        return find_spec(module) is not None
    except (ImportError, ValueError):
        return False


def provider(module: str, package: str, extra: str) -> str:
    """The package with its version, or an error that names the extra."""
    if not installed(module):
        require(module, extra)
    try:
        return f"{package} {version(package)}"
    except PackageNotFoundError:  # as under conda, which names it otherwise
        return package
