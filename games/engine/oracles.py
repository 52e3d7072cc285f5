"""Which methods of a game are oracles, and what they take."""

from __future__ import annotations

import inspect
import operator
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import attrs

from schemes.errors import RuleViolation

_CHECKED = {"int": int, "bytes": bytes, "str": str}


@attrs.frozen
class Signature:
    """An oracle's name and parameters. `types` has the annotations that the referee enforces."""

    name: str
    parameters: inspect.Signature
    types: Mapping[str, type]
    _usual: tuple[type | None, ...] | None

    def checked(
        self, arguments: tuple[Any, ...], keywords: dict[str, Any]
    ) -> tuple[tuple[Any, ...], dict[str, Any]]:
        """The arguments in their annotated types. A call that does not fit breaks a rule."""
        if not keywords and self._is_usual(arguments):  # Binding costs more than a small oracle.
            return arguments, keywords
        try:
            call = self.parameters.bind(*arguments, **keywords)
        except TypeError as error:
            rule = f"a call of {self.name} must fit its parameters"
            raise RuleViolation(f"rule broken: {rule} ({error})") from None
        for name, value in call.arguments.items():
            if name in self.types and value is not self.parameters.parameters[name].default:
                call.arguments[name] = self._as_annotated(name, value)
        return call.args, call.kwargs

    def _is_usual(self, arguments: tuple[Any, ...]) -> bool:
        if self._usual is None or len(arguments) != len(self._usual):
            return False
        return all(kind in (None, type(a)) for kind, a in zip(self._usual, arguments, strict=True))

    def _as_annotated(self, name: str, value: Any) -> Any:
        wanted = self.types[name]
        if wanted is bytes and isinstance(value, bytes | bytearray | memoryview):
            return bytes(memoryview(value))
        if wanted is int and hasattr(value, "__index__") and not getattr(value, "ndim", 0):
            return operator.index(value)
        if wanted is str and isinstance(value, str):
            return value
        rule = f"{self.name} takes {name} as {wanted.__name__}"
        raise RuleViolation(f"rule broken: {rule} (got {type(value).__name__})")


def oracles_of(game: Any) -> dict[str, Signature]:
    """In the order of their first definitions. A subclass drops one by setting it to None."""
    return _oracles_of(game)


@lru_cache(maxsize=256)
def _oracles_of(game: type) -> dict[str, Signature]:
    names = [
        name
        for base in reversed(game.__mro__)
        for name, member in vars(base).items()
        if inspect.isfunction(member) and getattr(member, "is_oracle", False)
    ]
    return {
        name: signature_of(name, [vars(base)[name] for base in game.__mro__ if name in vars(base)])
        for name in names
        if getattr(game, name) is not None
    }


def signature_of(name: str, definitions: list[Any]) -> Signature:
    """`definitions` begins with the method that runs. It inherits the annotations of the rest."""
    annotations: dict[str, Any] = {}
    for method in reversed(definitions):
        annotations |= getattr(method, "__annotations__", {})
    parameters = [
        parameter.replace(annotation=annotations.get(parameter.name, parameter.empty))
        for parameter in list(inspect.signature(definitions[0]).parameters.values())[1:]
    ]
    single = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    spelt = {p.name: getattr(p.annotation, "__name__", str(p.annotation)) for p in single}
    types = {name: _CHECKED[kind] for name, kind in spelt.items() if kind in _CHECKED}
    is_positional = all(p.kind is p.POSITIONAL_OR_KEYWORD for p in parameters)
    usual = tuple(types.get(p.name) for p in parameters) if is_positional else None
    return Signature(name, inspect.Signature(parameters), types, usual)
