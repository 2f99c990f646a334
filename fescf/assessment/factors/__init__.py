"""Empirical, FE and measured factors, and which of them is used."""
