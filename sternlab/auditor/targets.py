"""What kind of thing a target is, and so which probes it gets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import attrs

from games.engine.game import is_game
from games.engine.proof import Proof
from games.group.flaws import FLAWS
from games.group.setting import ALGORITHMS, Setting
from games.protocols.interface import PublicCoinProtocol
from games.standard import our_schemes
from schemes.catalogue import SCHEMES, load_kernels
from schemes.errors import BadInput
from schemes.group import GroupSignature
from sternlab.auditor import proofs, protocols, textbook
from sternlab.auditor.pace import Pace
from sternlab.auditor.probe import Probe
from sternlab.auditor.textbook.subject import Subject, pace_of
from sternlab.commands.command_line import CommandLine
from sternlab.commands.lookup import GAMES, Found, find
from sternlab.commands.settings import ParamsSpec, read_setting

BUILT_IN = {**SCHEMES, "mceliece": our_schemes.McEliece, **FLAWS}
SMALLEST_TREE = 513
"""With fewer members, a logarithmic scheme has no correction words for a flaw to be in."""


@attrs.frozen
class Plan:
    """`measure` times the target, if its probes depend on its pace."""

    name: str
    line: CommandLine
    probes: Callable[[Pace], Sequence[Probe]]
    measure: Callable[[], Pace] | None = None
    setting: Setting | None = None
    hope: str = "the scheme is secure"
    """What a clean audit does not show."""


def plan_for(target: Any, scheme: Any, params: ParamsSpec | None, members: int | None) -> Plan:
    found = find("target", target, BUILT_IN)
    thing, line = found.thing, CommandLine.of("audit", found.spec)
    if isinstance(thing, Proof):
        thing.check()
        games = list(thing.games.values())
        parameters, flags = read_setting(games, scheme, params, members, None, users_code={})
        return Plan(
            found.name,
            line.then(*flags.words),
            lambda pace: proofs.probes(thing, parameters),
            partial(proofs.pace_of, thing, parameters),
            hope="the proof is right",
        )
    if all(callable(getattr(thing, name, None)) for name in ALGORITHMS):
        return _group_plan(found, scheme, params, members)
    if scheme is not None or members is not None:
        raise BadInput(f"{found.name} is no group signature, so it takes no --scheme or --members")
    if isinstance(thing, PublicCoinProtocol) or _derives(thing, PublicCoinProtocol):
        if params:
            raise BadInput("a protocol takes no --params or --set")
        hope = "the protocol is secure"
        return Plan(found.name, line, lambda pace: protocols.probes(thing), hope=hope)
    if is_game(thing) or not any(hasattr(thing, name) for name in ("keygen", "sign", "encrypt")):
        hint = ": `run` plays a game" if is_game(thing) else ""
        raise BadInput(f"{found.name} is no scheme, flaw, SigmaProtocol or Proof{hint}")
    return _textbook_plan(found, params)


def _derives(thing: Any, base: type) -> bool:
    return isinstance(thing, type) and issubclass(thing, base)


def _group_plan(found: Found, scheme: Any, params: ParamsSpec | None, members: int | None) -> Plan:
    from sternlab.auditor import group  # Only here, since it loads much that no other kind needs.

    given, flaw = found.thing, None
    if _derives(given, GroupSignature):
        flaw, flag = given, "--flaw"
        if given.logarithmic:
            scheme, members = scheme or "cca-log", members or SMALLEST_TREE
    elif scheme in (None, found.name):
        scheme, flag = given, "--scheme"
    else:
        raise BadInput(f"{found.name} is a whole scheme, and only a flaw takes --scheme")
    games = [GAMES["traceability"]]
    setting, flags = read_setting(games, scheme, params, members, flaw, users_code={})
    assert isinstance(setting, Setting)
    line = CommandLine.of("audit", found.spec, *_without(flag, flags))
    measure = None if setting.has_parts else partial(group.pace, setting)
    return Plan(str(setting), line, lambda pace: group.probes(setting), measure, setting)


def _textbook_plan(found: Found, params: ParamsSpec | None) -> Plan:
    games = [GAMES[Subject.of(found.thing).games[0]]]
    parameters, flags = read_setting(games, found.thing, params, None, None, users_code={})
    subject = Subject.of(parameters.values["scheme"])
    if found.is_builtin:
        load_kernels()

    def probes(pace: Pace) -> list[Probe]:
        return textbook.probes(attrs.evolve(subject, longest=pace.longest, key_share=pace.keys))

    name = f"{found.name}, against {' and '.join(subject.games)}"
    line = CommandLine.of("audit", found.spec, *_without("--scheme", flags))
    return Plan(name, line, probes, partial(pace_of, subject))


def _without(flag: str, flags: CommandLine) -> list[str | None]:
    """The target takes the place of that flag."""
    words = list(flags.words)
    if flag in words:
        del words[words.index(flag) : words.index(flag) + 2]
    return words
