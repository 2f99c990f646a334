"""The `Solid` of a throw that is found in a CAD file."""
