"""A verdict on every result that the five papers print."""

from functools import cache
from importlib import import_module

import pandas as pd

from .models._inputs import check_option
from .papers._printed import PAPERS, printed


def audit(paper: str | None = None) -> pd.DataFrame:
    """A row for each result in the papers' tables and worked examples.

    Parameters
    ----------
    paper
        ``"alfares2007"``, ``"sarker1997"``, ``"wu2008"``, ``"chang2010"`` or ``"chang2004"``.
        All five by default.

    Returns
    -------
    pandas.DataFrame
        ``paper``, ``where`` and ``quantity`` say which number it is. ``printed`` has the paper's
        digits, ``recomputed`` is what the paper's method gives on its stated inputs, and ``exact``
        is that quantity at the exact optimum, or NaN. The ``verdict`` is computed: ``reproduces``
        (within one unit of the last digit), ``close`` (within a relative 1e-5), ``erratum`` (it
        differs, and the cause is shown), ``quoted`` (from a paper whose method we cannot rerun) or
        ``unexplained``. ``note`` says more.

    Examples
    --------
    >>> rows = audit("alfares2007")
    >>> rows.loc[rows.verdict == "unexplained", "printed"].tolist()
    ['212', '207']
    """
    return _judged(paper).drop(columns=["cause", "consequence"])


def _judged(paper: str | None) -> pd.DataFrame:
    """The audit, with each erratum's cause and consequence in columns of their own."""
    if paper is not None:
        check_option("paper", paper, PAPERS)
    return pd.concat(map(_judge, PAPERS if paper is None else [paper]), ignore_index=True)


@cache
def _judge(paper: str) -> pd.DataFrame:
    findings = import_module(f".papers._{paper}_findings", __package__).findings()
    numbers = printed(paper)
    if findings.keys() != numbers.keys():
        raise LookupError(f"{paper}: findings and numbers differ at {findings.keys() ^ numbers}")
    rows = []
    for (where, quantity), text in numbers.items():
        finding = findings[where, quantity]
        verdict = finding.verdict(text)
        cause = finding.cause if verdict == "erratum" else None
        why = cause.why if cause else ""
        rows.append(
            {
                "paper": paper,
                "where": where,
                "quantity": quantity,
                "printed": text,
                "recomputed": float(finding.recomputed),
                "exact": float(finding.exact),
                "verdict": verdict,
                "note": f"{why} {finding.note}".strip(),
                "cause": why,
                "consequence": cause.consequence if cause else "",
            }
        )
    return pd.DataFrame(rows)
