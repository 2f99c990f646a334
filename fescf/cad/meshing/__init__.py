"""From a `Solid` to a mesh with named surfaces."""
