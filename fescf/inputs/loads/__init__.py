"""The load file, with its pressure curves."""
