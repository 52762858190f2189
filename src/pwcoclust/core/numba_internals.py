"""Every part of numba that we use and that is not in its stable interface. Look here first if a new version fails.

Besides the names that are imported below, the core leans on these:

- `jit` passes the options `_nrt=False`, `no_cpython_wrapper` and `no_cfunc_wrapper`, relies on a function's
  `__qualname__` being part of the name of its cache file, and reads `address` and `ctypes` of a `CFunc`.
- `kernel_cache` subclasses the cache, and puts its own in the `_cache` of a dispatcher or a `CFunc`.
- `pointers` writes a named tuple's native value to memory and reads it back by its raw address. It assumes that an
  array takes at most 5 words and 2 more for each dimension. It calls compiled steps through raw function pointers.
- `lanes` registers a vector type, and loads and stores it through raw pointers into arrays.
- `team` uses LLVM's atomic instructions on an array's entries.
- The code generators in those three call `context.make_array`, `context.cast` and `context.get_value_type`, and `lanes`
  reads `context.enable_boundscheck`.
"""

from llvmlite import binding, ir
from numba.core import cgutils, codegen, event, serialize
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.ccallback import CFunc
from numba.core.errors import NumbaError
from numba.core.runtime import rtsys

__all__ = [
    "CFunc",
    "CompileResultCacheImpl",
    "FunctionCache",
    "NumbaError",
    "binding",
    "cgutils",
    "codegen",
    "event",
    "ir",
    "rtsys",
    "serialize",
]
