"""Decks, meshes, fields and factors for other programs."""
