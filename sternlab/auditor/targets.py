"""What kind of thing a target is, and so which probes it gets."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from typing import Any

import attrs

from games.group.flaws import FLAWS
from games.group.setting import Setting
from games.protocols.interface import SigmaProtocol
from schemes.catalogue import SCHEMES
from schemes.errors import BadInput, unknown
from schemes.group import GroupSignature
from sternlab.auditor.probe import Probe
from sternlab.commands.command_line import params_flags
from sternlab.commands.lookup import find_flaw
from sternlab.files.user_code import load_object, spec_of
from sternlab.parameters.params_file import load_params


@attrs.frozen
class Plan:
    name: str
    probes: Sequence[Probe]
    words: list[str] | None
    """What names the target on a command line, if it lives in a file."""
    setting: Setting | None = None


def plan_for(given: Any, group_options: dict[str, Any]) -> Plan:
    """`group_options` has those of scheme, params and members that the user gave."""
    target, spec = _find(given)
    if isinstance(target, GroupSignature) or _derives(target, GroupSignature):
        return _group_plan(target, spec, group_options)
    for option in group_options:
        raise BadInput(f"only a group signature takes --{option}")
    raise BadInput("not yet", SigmaProtocol)


def _find(given: Any) -> tuple[Any, str | None]:
    if not isinstance(given, str):
        return given, spec_of(given)
    if ":" in given or given.endswith(".py"):
        return load_object(given), given
    built_in = {**SCHEMES, **FLAWS}
    if given not in built_in:
        raise unknown("target", given, built_in)
    return built_in[given], given


def _derives(target: Any, base: type) -> bool:
    return isinstance(target, type) and issubclass(target, base)


def _group_plan(target: Any, spec: str | None, options: dict[str, Any]) -> Plan:
    scheme, flaw = options.get("scheme", "cca"), target
    if isinstance(target, GroupSignature):
        if options.get("scheme", target.name) != target.name:
            raise BadInput(f"the target is the scheme {target.name}, but --scheme says {scheme}")
        scheme, flaw = target.name, type(target)
        if flaw is type(SCHEMES[scheme]):
            flaw, spec = None, scheme
    elif spec is None or target in FLAWS.values():
        spec = find_flaw(target)[1]
    params = load_params(options.get("params", "toy"))
    setting = Setting(scheme, params, options.get("members", 4), flaw)
    flags = params_flags(params)
    if flaw is not None and scheme != "cca":
        flags += ["--scheme", scheme]
    if setting.members != 4:
        flags += ["--members", str(setting.members)]
    probes = importlib.import_module("sternlab.auditor.group").probes(setting)
    return Plan(str(setting), probes, [spec, *flags] if spec else None, setting)
