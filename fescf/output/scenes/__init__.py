"""Stress fields as PyVista scenes, and the window that shows them."""
