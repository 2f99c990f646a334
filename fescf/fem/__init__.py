"""Linear elasticity on ten-node tetrahedra. Knows nothing of cranks."""
