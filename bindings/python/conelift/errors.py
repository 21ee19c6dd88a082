"""The exceptions of conelift. Their messages are those of the command."""


class Error(Exception):
    """Why a computation gave no answer."""


class InputError(Error, ValueError):
    """The problem is malformed, or the operation is not defined for it."""


class InputTypeError(InputError, TypeError):
    """An argument is of a type that cannot be read exactly, such as a float."""


class LimitError(Error):
    """The problem is past a limit on exponents, variables or size."""


class TimeLimitError(LimitError):
    """The option `time_limit` stopped the computation."""


class MemoryLimitError(LimitError, MemoryError):
    """The computation would need more memory than there is."""


class ProofError(Error):
    """A claim could not be proved."""


class Cancelled(Error):
    """The event of the option `cancel_on` was set."""


class InternalError(Error):
    """A fault of the program stopped the computation. Other calls still work."""


class ReadingNote(UserWarning):
    """A choice that was made in reading a file, such as which of its ideals to take."""
