"""Nominal stresses (M53 section 2). Lengths in mm, moments in N·m, forces in N, stresses in N/mm²."""

import math

KE = {"two-stroke": 0.8, "four-stroke": 1.0}  # M53 2.1.2.1


def web_bending_stress(M_BRFN: float, B: float, W: float, Ke: float) -> float:
    """sigma_BFN (M53 2.1.2.1)."""
    return M_BRFN * 1e3 / (B * W**2 / 6) * Ke


def web_compressive_stress(Q_RFN: float, B: float, W: float, Ke: float) -> float:
    """sigma_QFN (M53 2.1.2.1)."""
    return Q_RFN / (B * W) * Ke


def section_modulus(diameter: float, bore: float) -> float:
    """W_e of a bored shaft in mm³ (M53 2.1.2.2). The polar modulus W_P is twice this."""
    return math.pi / 32 * (diameter**4 - bore**4) / diameter


def pin_bending_stress(M_BON: float, D: float, D_BH: float) -> float:
    """sigma_BON (M53 2.1.2.2)."""
    return M_BON * 1e3 / section_modulus(D, D_BH)


def torsional_stress(M_TN: float, diameter: float, bore: float) -> float:
    """tau_N in the crankpin or the journal (M53 2.2.2)."""
    return M_TN * 1e3 / (2 * section_modulus(diameter, bore))
