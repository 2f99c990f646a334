"""Hardened and cold-formed surfaces."""
