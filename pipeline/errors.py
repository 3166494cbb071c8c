"""Errors that reach the user as one line, without a traceback."""


class HangerdbError(Exception):
    """A file or a check failed. The command exits with status 1."""


class UsageError(HangerdbError, ValueError):
    """The call itself is wrong: an unknown name, an absurd number. The command exits with status 2."""


class SourceError(HangerdbError):
    """A source document cannot be read. The message names the file and the cause."""


class ProfileError(HangerdbError):
    """A profile is not valid. The message names the file and the key."""
