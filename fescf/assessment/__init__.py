"""Factors, loads and strength, combined into acceptability factors and a verdict."""
