"""The marked picture of a whole shaft, which a child process draws."""
