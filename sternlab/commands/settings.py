"""From --scheme, --params, --set, --members and --flaw to the parameters of some games."""

from __future__ import annotations

import ast
import copy
import inspect
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from games.engine.game import Game
from games.engine.parameters import Parameters, declared, departures
from games.group.game import GroupGame
from games.group.setting import Setting
from games.standard import our_schemes
from games.standard.scheme_game import SchemeGame
from schemes.catalogue import SCHEMES, load_kernels
from schemes.errors import BadInput, unknown
from schemes.params import Params
from sternlab.commands.command_line import CommandLine, params_flags, unless
from sternlab.commands.lookup import Found, find, find_flaw
from sternlab.parameters.params_file import load_params

ParamsSpec = str | Path | Params | Mapping[str, Any]
"""A set of the paper's parameters, or values by name. Among those, "base" may name such a set."""

_PLAIN = (bool, int, float, str)
_OWN_FLAGS = ("scheme", "params", "flaw", "methods", "events", "claims")


def read_setting(
    games: Sequence[type[Game]],
    scheme: Any,
    params: ParamsSpec | None,
    members: int | None,
    flaw: Any,
    **common: Any,
) -> tuple[Parameters, CommandLine]:
    """The parameters, and the flags that give them. The first game has the defaults."""
    setting, flags = _read(games, scheme, params, members, flaw, common)
    return attrs.evolve(setting, kept=departures(games, setting.values.keys())), flags


def _read(
    games: Sequence[type[Game]],
    scheme: Any,
    params: ParamsSpec | None,
    members: int | None,
    flaw: Any,
    common: dict[str, Any],
) -> tuple[Parameters, CommandLine]:
    defaults = {name: value for game in reversed(games) for name, value in declared(game).items()}
    own = {name: value for name, value in defaults.items() if name not in _OWN_FLAGS}
    if inspect.isclass(default := getattr(games[0], "scheme", None)):
        defaults["scheme"] = default
    changes: dict[str, Any] = dict(params) if isinstance(params, Mapping) else {"base": params}
    base = None if isinstance(params, Mapping) and "base" in own else changes.pop("base", None)
    if members is not None:
        changes["members"] = members
    if issubclass(games[0], GroupGame):
        return _for_the_paper(games[0], scheme, base, flaw, own, changes, common)
    if flaw is not None:
        raise BadInput(f"a flaw is for the games of group signatures, not for {games[0].__name__}")
    if scheme is not None and "scheme" not in defaults:
        raise BadInput(f"{games[0].__name__} takes no scheme: it has no class attribute `scheme`")

    values, flags = _taken(changes, own), CommandLine.of()
    shown = _shown(own, values)
    if (given := defaults.get("scheme") if scheme is None else scheme) is not None:
        found = find("scheme", given, our_schemes.SCHEMES)
        if scheme is not None:
            flags = flags.then("--scheme", found.spec)
        if found.is_builtin:
            chosen, base = _params(base or "toy", changes, own), None
            built, flags = found.thing(chosen), flags.then(*params_flags(chosen))
            common |= {"params_name": chosen.name, "params_values": attrs.asdict(chosen)}
            common["warm_up"] = load_kernels
        else:
            schemes_own = {k: v for k, v in declared(found.thing).items() if k not in _OWN_FLAGS}
            schemes_values = _taken(changes, schemes_own)
            built, flags = _changed(found.thing, schemes_values), _set(flags, schemes_values)
            own, shown = own | schemes_own, shown | _shown({}, schemes_values)
        common["scheme_name"] = found.name
        common["users_code"]["scheme's code"] = None if found.is_builtin else built
    if issubclass(games[0], SchemeGame):
        games[0].check(None if given is None else built)
    if base is not None:
        raise BadInput(f"{games[0].__name__} has no named sets of parameters: use --set KEY=VALUE")
    for name in changes:
        if not own:
            raise BadInput(f"{games[0].__name__} has no parameters, so no {name!r}")
        raise unknown("parameter", name, own)
    flags = _set(flags, values)
    if given is not None:
        values["scheme"] = built
    return Parameters(changes=values, shown=shown, **common), flags


def _for_the_paper(
    game: type[GroupGame],
    scheme: Any,
    base: Any,
    flaw: Any,
    own: dict[str, Any],
    changes: dict[str, Any],
    common: dict[str, Any],
) -> tuple[Setting, CommandLine]:
    members = changes.pop("members", own.pop("members"))
    values = _taken(changes, own)
    params = _params(game.params if base is None else base, changes, own)
    flaw, flaw_spec = (game.flaw, None) if flaw is None else find_flaw(flaw)
    found: Found = find("scheme", game.scheme if scheme is None else scheme, SCHEMES)
    if not found.is_builtin:
        common["scheme_name"], common["users_code"]["scheme's code"] = found.name, found.thing
    chosen = found.name if found.is_builtin else found.thing
    shown = _shown(own, values)
    setting = Setting(chosen, params, members, flaw, changes=values, shown=shown, **common)

    flags = CommandLine.of() if chosen == game.scheme else CommandLine.of("--scheme", found.spec)
    flags = _set(flags.then(*params_flags(params, game.params.name)), values)
    flags = flags.plus(members=unless(game.members, setting.members))
    return setting, flags if flaw is game.flaw else flags.then("--flaw", flaw_spec)


def _params(base: Any, changes: dict[str, Any], others: Mapping[str, Any]) -> Params:
    """Takes all the changes that are left."""
    names = attrs.fields_dict(Params)
    for name in changes.keys() - names.keys():
        raise unknown("parameter", name, [*names, *others])
    return load_params(base, **_taken(changes, dict.fromkeys(names, 0)))


def _taken(changes: dict[str, Any], defaults: Mapping[str, Any]) -> dict[str, Any]:
    """Removes the changes that have a default here, and returns them in their defaults' types."""
    names = [name for name in changes if name in defaults]
    return {name: _like(defaults[name], name, changes.pop(name)) for name in names}


def _like(default: Any, name: str, value: Any) -> Any:
    kind, value = type(default), value.item() if isinstance(value, np.generic) else value
    if kind not in _PLAIN or type(value) is kind:
        return value
    if kind is str or (kind is float and type(value) is int) or (kind is bool and value in (0, 1)):
        return kind(value)
    wanted = {int: "an integer", float: "a number", bool: "True or False"}[kind]
    raise BadInput(f"the parameter {name} takes {wanted}, not {value!r}")


def _shown(defaults: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    plain = {name: value for name, value in defaults.items() if type(value) in _PLAIN}
    return plain | {name: v if type(v) in _PLAIN else repr(v) for name, v in values.items()}


def _set(flags: CommandLine, values: Mapping[str, Any]) -> CommandLine:
    for name, value in values.items():
        is_literal = type(parse_value(repr(value))) is type(value)
        flags = flags.then("--set", f"{name}={value!r}" if is_literal else None)
    return flags


def _changed(scheme: Any, values: dict[str, Any]) -> Any:
    if not values:
        return scheme
    if isinstance(scheme, type):
        return type(scheme.__name__, (scheme,), values)
    vars(changed := copy.copy(scheme)).update(values)
    return changed


def parse_value(text: str) -> Any:
    """A Python literal, or else the text itself."""
    try:
        return int(text)
    except ValueError:
        try:
            return ast.literal_eval(text.strip())
        except (SyntaxError, ValueError):
            return text.strip()
