"""Many variants of one throw."""
