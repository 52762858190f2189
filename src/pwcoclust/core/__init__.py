"""The numba kernels. They allocate nothing, hold no lock and work in place on a `State`."""
