"""Exact solvers for inventory models with stock-dependent demand."""


class NoOptimumWarning(UserWarning): ...
