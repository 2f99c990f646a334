"""From a description to a mesh with named surfaces."""
