"""The HTML around the dashboard, which watches the connection to the server."""

from typing import Any

from jinja2 import Template
from panel.io.resources import get_dist_path

from ..widgets.style import script, theme_variables

_TEMPLATE = Template(script("connection.html"))
# Each is in a block, so that its names stay its own.
_SCRIPT = "".join(f"{{\n{script(name)}}}" for name in ("connection.js", "crossing.js"))


def watch_connection(document: Any, dark: bool) -> None:
    """Bokeh's own reconnection is turned off: after a restart it would go back to the first view."""
    theme = theme_variables("dark" if dark else "light")
    document.template = _TEMPLATE
    document.template_variables.update(
        script=_SCRIPT, theme=" ".join(f"{name}: {value};" for name, value in theme.items())
    )
    # Panel sets this only in the session that serves the HTML. Others would take style sheets from its CDN.
    document.template_variables["dist_url"] = get_dist_path()
    document.config.update(reconnect_session=False, notify_connection_status=False, notifications=None)
