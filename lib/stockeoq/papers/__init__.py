"""Each paper as printed: its symbols, equations, approximations and algorithms, faults included.

These modules answer one question: do a paper's numbers follow from its formulas? To plan real
stock, use the exact models that `stockeoq` exports.
"""
