"""A hybrid may be written as a subclass of the scheme is: on a flaw, or with its own Open."""

import inspect
from types import CellType, FunctionType

from games.group.setting import ALGORITHMS, Variant
from schemes.group import GroupSignature


def take_algorithms(game: type) -> Variant | None:
    """Moves what is the scheme's to a subclass of it, since the game has an `open` of its own.

    The arguments tell them apart: the scheme's algorithms take three or more, and are no oracles.
    """
    flaws = [base for base in game.__bases__ if issubclass(base, GroupSignature)]
    if flaws:
        game.__bases__ = tuple(base for base in game.__bases__ if base not in flaws)
    methods = {
        name: method
        for name in ALGORITHMS
        if inspect.isfunction(method := vars(game).get(name))
        and method.__code__.co_argcount > 3
        and not hasattr(method, "is_oracle")
    }
    if not (methods or flaws):
        return None
    variant = type(game.__name__, (*flaws,) or (GroupSignature,), {})
    for name, method in methods.items():
        delattr(game, name)
        setattr(variant, name, _in_class(variant, method))
    return variant


def _in_class(owner: type, method: FunctionType) -> FunctionType:
    """The same method, whose super() looks beyond `owner`."""
    closure = zip(method.__code__.co_freevars, method.__closure__ or (), strict=True)
    cells = tuple(CellType(owner) if name == "__class__" else cell for name, cell in closure)
    moved = FunctionType(method.__code__, method.__globals__, None, method.__defaults__, cells)
    moved.__kwdefaults__ = method.__kwdefaults__
    return moved
