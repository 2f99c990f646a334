"""A sweep's tables, files and plots."""
