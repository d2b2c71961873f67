"""Reasons to stop, in words for the user."""


class Failure(Exception):
    """The source cannot be read, or the filter cannot run."""


class WriteFailure(Failure):
    """The result cannot be written."""
