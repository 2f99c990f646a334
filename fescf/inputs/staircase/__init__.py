"""The table of a staircase fatigue test."""
