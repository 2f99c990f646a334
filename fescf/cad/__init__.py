"""A throw as a `Solid`, and its mesh with named surfaces."""
