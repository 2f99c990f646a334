"""Whether the tables of a crank file fit together."""
