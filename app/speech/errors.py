"""The faults that the parts of this package raise to one another."""


class SoundError(Exception):
    """Sound cannot be made or heard. The message is logged, so it never quotes what was to be said."""


class InaudibleError(SoundError):
    """Sound would seem to play, and nobody would hear it."""
