"""The one exception that dripudf raises on purpose."""

VALUE = "#VALUE!"
NUM = "#NUM!"


class DripError(ValueError):
    """Bad input, or a problem with no solution. The message names the cause and the mend.

    `code` is the error value that a worksheet shows for it.
    """

    __module__ = "dripudf"

    def __init__(self, message: str, code: str = NUM) -> None:
        super().__init__(message)
        self.code = code
