"""The shape of an adversary's output, as a rule of the game."""

from typing import Any

from schemes.errors import RuleViolation


def output_as(output: Any, **parts: type) -> list[Any]:
    """The parts of the output, which must have these types.

    >>> output_as((b"m", bytearray(b"s")), message=bytes, signature=bytes)
    [b'm', b's']
    """
    if not (isinstance(output, tuple | list) and len(output) == len(parts)):
        shape = f"the output is ({', '.join(parts)})"
        raise RuleViolation(f"rule broken: {shape} (got {type(output).__name__})")
    values = [bytes(v) if isinstance(v, bytearray | memoryview) else v for v in output]
    for value, (name, kind) in zip(values, parts.items(), strict=True):
        if not isinstance(value, kind):
            rule = f"a {name} is {kind.__name__}"
            raise RuleViolation(f"rule broken: {rule} (got {type(value).__name__})")
    return values
