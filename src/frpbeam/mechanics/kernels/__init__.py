"""The solvers that Numba compiles, and their cache."""
