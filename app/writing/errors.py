"""The one error that this package raises for bad input."""


class WritingError(Exception):
    """A file that cannot be imported.

    The template and its values are kept apart so that the window can translate the message.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        super().__init__(template.format(**values))
        self.template = template
        self.values = values
