"""Compile a family's kernels once, before the jobs that use them."""

import numpy as np

from ..catalogue import make_model
from ..workflow.job import Inputs, Outputs


def compile_kernels(inputs: Inputs, outputs: Outputs, family: str) -> None:
    model = make_model(family, random_state=0).fit(np.random.default_rng(0).integers(4, size=(40, 10)))
    model.summary()  # the marginal criterion has a kernel of its own
    outputs["done"].write_text("The kernels are in numba's cache.\n")
