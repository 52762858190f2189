"""The distributions that a block may have. Each folder holds one `Family` and its kernels."""
