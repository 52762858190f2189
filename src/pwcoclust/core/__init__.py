"""The sampler's numba kernels. They know no distribution, allocate nothing and work in place on a `State`."""
