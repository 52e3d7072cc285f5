"""The hybrid arguments for anonymity: their games, their hops, and the measuring of both."""

from games.hybrids import cca
from schemes.group import decrypt_index

__all__ = ["cca", "decrypt_index"]
