"""The command that gives a result again."""

from __future__ import annotations

import shlex
from typing import Any

import attrs

from schemes.params import PARAMETER_SETS, Params


@attrs.frozen
class CommandLine:
    """A word that is None stands for code that lives in no file. Then there is no command.

    >>> CommandLine.of("check", "cca/*").plus(thorough=True, json=False, flaw=None, seed=0).text
    "sternlab check 'cca/*' --thorough --seed 0"
    """

    words: tuple[str | None, ...]

    @classmethod
    def of(cls, *words: str | None) -> CommandLine:
        return cls(words)

    def then(self, *words: str | None) -> CommandLine:
        return CommandLine((*self.words, *words))

    def plus(self, **flags: Any) -> CommandLine:
        """None and False are left out, and a list repeats its flag."""
        words = []
        for name, value in flags.items():
            flag = "--" + name.replace("_", "-")
            if value is True:
                words.append(flag)
            elif value is not None and value is not False:
                for one in value if isinstance(value, list) else [value]:
                    words += [flag, str(one)]
        return self.then(*words)

    @property
    def text(self) -> str | None:
        words = [word for word in self.words if word is not None]
        return shlex.join(["sternlab", *words]) if len(words) == len(self.words) else None


def unless(default: Any, value: Any) -> Any:
    """A flag's value, or None where the flag need not be given."""
    return None if value == default else value


def params_flags(params: Params, default: str = "toy") -> list[str]:
    """The nearest named set, and what differs from it."""

    def changes(name: str) -> list[str]:
        ours, theirs = attrs.asdict(params), attrs.asdict(PARAMETER_SETS[name])
        return [
            f"{key}={value}" for key, value in ours.items() if key != "k" and value != theirs[key]
        ]

    nearest = min(PARAMETER_SETS, key=lambda name: len(changes(name)))
    flags = [word for change in changes(nearest) for word in ("--set", change)]
    return flags if nearest == default else ["--params", nearest, *flags]
