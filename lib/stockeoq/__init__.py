"""Exact solvers for inventory models with stock-dependent demand."""

from .audit import audit
from .models._result import NoOptimumWarning, Result
from .models.allocation import allocate_shelf
from .models.general_demand import GeneralDemand
from .models.nonlinear_holding import NonlinearHolding
from .models.production_lot import ProductionLot
from .models.ramp_demand import RampDemand
from .models.shelf_space import ShelfSpace
from .models.shelf_space_pricing import ShelfSpacePricing
from .models.step_holding import StepHolding
from .simulate import simulate

__all__ = [
    "GeneralDemand",
    "NoOptimumWarning",
    "NonlinearHolding",
    "ProductionLot",
    "RampDemand",
    "Result",
    "ShelfSpace",
    "ShelfSpacePricing",
    "StepHolding",
    "allocate_shelf",
    "audit",
    "simulate",
]
