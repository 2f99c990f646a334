"""Frozen, validated descriptions of crank and loads, and their file readers."""
