"""Attacks, as plain functions of a game, and the algorithms behind them.

`sternlab list` names the built-in attacks, and `sternlab.run` takes those names.
"""

from adversaries.isd import information_set_decoding
from adversaries.square_code import square_dimension

__all__ = ["information_set_decoding", "square_dimension"]
