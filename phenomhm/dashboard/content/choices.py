"""What the parts of a visitor's state have in common."""

from typing import Any, NamedTuple

import panel as pn
import param


class Upload(NamedTuple):
    """A user's file. `name` is the user's text, and must be escaped wherever it is shown."""

    name: str
    content: Any


class Choices(param.Parameterized):
    """Change them through `change`, which keeps them consistent with each other.

    Every Number, Boolean and Selector is a link parameter of the same name, unless its precedence is −1.
    """

    def change(self, **values: Any) -> None:
        """Apply several choices as one update."""
        self.settle(values)
        with pn.io.hold():
            self.param.update(**values)

    def settle(self, values: dict[str, Any]) -> None:
        """Add to the new `values` whatever must change with them. Each part calls `super().settle`."""
