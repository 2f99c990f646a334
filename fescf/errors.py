"""The two ways in which fescf refuses to answer."""


class InputError(Exception):
    """The user's input cannot be used. The message names the key, the value and the mend."""


class FeError(Exception):
    """No trustworthy finite element result could be had. The message says why."""
