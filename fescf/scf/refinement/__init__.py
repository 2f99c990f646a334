"""Finer and finer meshes, until each factor can be trusted."""
