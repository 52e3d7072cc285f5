"""A hybrid may override KeyGen, Sign, Verify or Open whole, as a subclass of the scheme does."""

import inspect
from types import CellType, FunctionType

from games.group.setting import ALGORITHMS, Variant
from schemes.group import GroupSignature


def take_algorithms(game: type) -> Variant | None:
    """Moves them to a subclass of the scheme, since the game has a `keygen` and an `open` too.

    The arguments tell them apart: the scheme's take three or more, and are no oracles.
    """
    methods = {
        name: method
        for name in ALGORITHMS
        if inspect.isfunction(method := vars(game).get(name))
        and method.__code__.co_argcount > 3
        and not hasattr(method, "is_oracle")
    }
    if not methods:
        return None
    variant = type(game.__name__, (GroupSignature,), {})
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
