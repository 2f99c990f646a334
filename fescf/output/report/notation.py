"""Formulas and symbols as HTML. For fescf's own text only: a user's text never passes through here."""

import re

from markupsafe import Markup, escape

_SIGNS = {"*": "×", "-": "−", "sqrt": "√"}
_POWERS = dict(zip("23467", "²³⁴⁶⁷", strict=True))


def symbols(text: str) -> Markup:
    """σ_BH with its index set low."""
    return Markup(re.sub(r"(?<![^\W\d_]{3})_([A-Za-z0-9]+)", r"<sub>\1</sub>", str(escape(text))))


def formula(text: str) -> Markup:
    """Other powers than small whole ones keep their ^, as on a calculator."""
    text = re.sub(r"\^([23467])(?![\d.])", lambda power: _POWERS[power[1]], text)
    text = re.sub(r"^abs\((.*)\)$", r"|\1|", text)
    for plain, sign in _SIGNS.items():
        text = text.replace(plain, sign)
    return symbols(text)
