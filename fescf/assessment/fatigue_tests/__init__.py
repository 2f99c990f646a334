"""Strengths from fatigue tests."""
