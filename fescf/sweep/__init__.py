"""Design sweeps: variants of a throw, solved on Dask, as one table and its plots."""
