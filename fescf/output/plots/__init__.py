"""Matplotlib plots of loads, stresses and strengths."""
