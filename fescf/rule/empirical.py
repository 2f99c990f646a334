"""The empirical stress concentration factors (M53 section 3). All arguments are ratios."""

import math
from dataclasses import dataclass

RANGES = {  # M53 3.1
    "s": (-math.inf, 0.5),
    "w": (0.2, 0.8),
    "b": (1.1, 2.2),
    "r": (0.03, 0.13),
    "d_G": (0.0, 0.8),
    "d_H": (0.0, 0.8),
    "d_o": (0.0, 0.2),
}


@dataclass(frozen=True)
class Related:
    """The related dimensions that both fillets share: lengths over the pin's diameter (M53 3.1)."""

    s: float
    w: float
    b: float
    d_G: float
    d_H: float
    t_H: float
    t_G: float

    @property
    def one_less_s(self) -> float:
        """1 - s, where an s below -0.5 counts as -0.5 (M53 3.1)."""
        return 1 - max(self.s, -0.5)


def in_range(symbol: str, value: float) -> bool:
    """Limits are included, also where a division misses one by a rounding error."""
    low, high = RANGES[symbol]
    return low <= round(value, 12) <= high


def _polynomial(x: float, *coefficients: float) -> float:
    return sum(coefficient * x**power for power, coefficient in enumerate(coefficients))


def f_recess(d: Related) -> float:
    """M53 3.2, and never below 1 (3.1)."""
    return max(1 + (d.t_H + d.t_G) * (1.8 + 3.2 * d.s), 1)


def alpha_B(d: Related, r: float) -> float:
    """Bending in the crankpin fillet, with r = R_H / D (M53 3.2)."""
    f_sw = _polynomial(
        d.one_less_s,
        _polynomial(d.w, -4.1883, 29.2004, -77.5925, 91.9454, -40.0416),
        _polynomial(d.w, 9.5440, -58.3480, 159.3415, -192.5846, 85.2916),
        _polynomial(d.w, -3.8399, 25.0444, -70.5571, 87.0328, -39.1832),
    )
    f_w = 2.1790 * math.pow(d.w, 0.7171)
    f_b = _polynomial(d.b, 0.6840, -0.0077, 0.1473)
    f_r = 0.2081 * math.pow(r, -0.5231)
    f_dG = _polynomial(d.d_G, 0.9993, 0.27, -1.0211, 0.5306)
    f_dH = _polynomial(d.d_H, 0.9978, 0.3145, -1.5241, 2.4147)
    return 2.6914 * f_sw * f_w * f_b * f_r * f_dG * f_dH * f_recess(d)


def torsion_factor(d: Related, r: float) -> float:
    """alpha_T with r = R_H / D (M53 3.2), or beta_T with r = R_G / D_G (3.3)."""
    f_rs = math.pow(r, -0.322 + 0.1015 * d.one_less_s)
    f_b = _polynomial(d.b, 7.8955, -10.654, 5.3482, -0.857)
    return 0.8 * f_rs * f_b * math.pow(d.w, -0.145)


def beta_B(d: Related, r: float) -> float:
    """Bending in the journal fillet, with r = R_G / D (M53 3.3)."""
    f_sw = _polynomial(
        d.one_less_s,
        _polynomial(d.w, -1.7625, 2.9821, -1.5276),
        _polynomial(d.w, 5.1169, -5.8089, 3.1391),
        _polynomial(d.w, -2.1567, 2.3297, -1.2952),
    )
    f_w = 2.2422 * math.pow(d.w, 0.7548)
    f_b = _polynomial(d.b, 0.5616, 0.1197, 0.1176)
    f_r = 0.1908 * math.pow(r, -0.5568)
    f_dG = _polynomial(d.d_G, 1.0012, -0.6441, 1.2265)
    f_dH = _polynomial(d.d_H, 1.0022, -0.1903, 0.0073)
    return 2.7146 * f_sw * f_w * f_b * f_r * f_dG * f_dH * f_recess(d)


def beta_Q(d: Related, r: float) -> float:
    """Radial force in the journal fillet, with r = R_G / D (M53 3.3).

    The floor on s holds here too: without it f_Q(s) turns negative below s = -0.6.
    """
    f_s = _polynomial(d.one_less_s, 0.4368, 2.1630, -1.5212)
    f_w = d.w / (0.0637 + 0.9369 * d.w)
    f_r = 0.5331 * math.pow(r, -0.2038)
    f_dH = _polynomial(d.d_H, 0.9937, -1.1949, 1.7373)
    return 3.0128 * f_s * f_w * (d.b - 0.5) * f_r * f_dH * f_recess(d)


def gamma_B(d_o: float) -> float:
    """Bending at the outlet of a radial oil bore (M53 3.4)."""
    return _polynomial(d_o, 3, -5.88, 34.6)


def gamma_T(d_o: float) -> float:
    """Torsion at the outlet of a radial oil bore (M53 3.4)."""
    return _polynomial(d_o, 4, -6, 30)
