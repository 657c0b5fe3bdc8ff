"""The numbers that the papers print, and how a verdict on one is reached."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from ..models._inputs import check_option

PAPERS = ("alfares2007", "sarker1997", "wu2008", "chang2010", "chang2004")

#: A printed number's `where` and `quantity`.
Key: TypeAlias = tuple[str, str]


@cache
def printed(paper: str) -> dict[Key, str]:
    """A paper's results in its order, each with the paper's digits."""
    check_option("paper", paper, PAPERS)
    with (files("stockeoq.papers") / f"{paper}.csv").open(encoding="utf-8") as file:
        table = pd.read_csv(file, dtype=str)
    numbers = {(where, quantity): text for where, quantity, text in table.itertuples(index=False)}
    if len(numbers) < len(table):
        raise ValueError(f"{paper}.csv lists a number twice")
    return numbers


def decimals(text: str) -> int:
    """How many digits a printed number has after its point."""
    return -int(Decimal(text).as_tuple().exponent)


def matches(text: str, value: float) -> bool:
    """Whether `value` is within one unit of the last digit of `text`."""
    unit = 10.0 ** -decimals(text)
    return bool(abs(value - float(text)) <= unit * (1 + 1e-9))


def agrees(text: str, value: float) -> bool:
    """Whether `value` matches `text`, or is within a relative 1e-5 of it."""
    return matches(text, value) or bool(abs(value - float(text)) <= 1e-5 * abs(float(text)))


#: What an erratum changes for someone who relies on it: the policy followed, the cost or profit
#: claimed for it, or only a digit that the paper has right elsewhere or never uses.
Consequence: TypeAlias = Literal["decision", "value", "digit"]


@dataclass(frozen=True)
class Slip:
    """A suspected mistake in the working. It counts only if making it `gives` what is printed."""

    gives: float
    why: str
    consequence: Consequence

    def is_shown(self, text: str, recomputed: float) -> bool:
        return agrees(text, self.gives)


@dataclass(frozen=True)
class Misprint:
    """A suspected misprint. It counts only if the paper's own neighbouring numbers imply another
    value, `implied`, written to the digits that they support, and that is the recomputed one."""

    implied: str
    why: str
    consequence: Consequence = "digit"

    def is_shown(self, text: str, recomputed: float) -> bool:
        return agrees(self.implied, recomputed)


@dataclass(frozen=True)
class Finding:
    """What is known of one printed number. The verdict follows from it."""

    #: What the paper's own method gives on its stated inputs; NaN if it cannot be rerun.
    recomputed: float
    #: The same quantity at the exact optimum; NaN if it has none.
    exact: float = np.nan
    cause: Slip | Misprint | None = None
    #: Whether the paper takes the number from another, whose method we do not have.
    quoted: bool = False
    note: str = ""

    def verdict(self, text: str) -> str:
        if matches(text, self.recomputed):
            return "reproduces"
        if agrees(text, self.recomputed):
            return "close"
        if self.cause is not None and self.cause.is_shown(text, self.recomputed):
            return "erratum"
        return "quoted" if self.quoted else "unexplained"
