"""The Observe tab's part of the state. Every page imports it, so it imports nothing slow."""

from ..content.choices import Choices


class ObserveChoices(Choices):
    pass
