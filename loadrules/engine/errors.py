"""The error for a calculator that does not fit its rule files."""


class WiringError(Exception):
    """Python and the shipped rule files disagree: a fact is not supplied, or a code is not one of its choices.

    This is a bug in loadrules. It is not an `InputError`, so that no user is told to correct their files for it.
    """
