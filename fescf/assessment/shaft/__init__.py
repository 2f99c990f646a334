"""A shaft of several throws: each distinct one is computed as a crank of its own."""
