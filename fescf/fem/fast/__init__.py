"""The fast solver: compiled kernels, and conjugate gradients with a multigrid preconditioner."""
