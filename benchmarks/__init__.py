"""Speed and memory of the solvers, against loops over SciPy."""

import os

# Threads only slow SciPy's small matrices, which would flatter the library. Both sides get one.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
