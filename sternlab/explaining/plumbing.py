"""Our own functions that serve the referee, and what a paper would write in their place."""

from types import FunctionType

from schemes.errors import PACKAGES

_STANDS_FOR = {
    "Challenger.keygen": "self.GS.keygen(self.members, self.params, tape)",
    "GroupGame.keygen": "self.GS.keygen(self.members, self.params, tape)",
    "GroupGame.require_member": "None",
    "GroupSignature._check_keys": "None",
    "GroupSignature.signing_coins": "tape",
    "SchemeGame.allows": "True",
    "SchemeGame.as_bytes": "value",
    "SchemeGame.keygen": "self.scheme.keygen(self.coins())",
    "SchemeGame.require_message": "None",
    "SchemeGame.shown": "public",
    "check_size": "None",
    "given_or_fresh": "tape",
    "output_as": "output",
    "shared_coins": "tape",
    "unless_it_raises": "algorithm(*arguments)",
}

UNSAID = ("params", "setup", "progress")
"""Arguments that the paper leaves unsaid: it writes n where its games have `gpk.params.n`."""


def is_ours(thing: object) -> bool:
    return str(getattr(thing, "__module__", "")).partition(".")[0] in PACKAGES


def stands_for(function: FunctionType, scheme: object = None) -> str | None:
    """An expression in the function's parameters. None as a statement is left out."""
    meanings = dict(_STANDS_FOR)
    if getattr(scheme, "symmetric", False):
        meanings["SchemeGame.shown"] = "None"
    if isinstance(size := getattr(scheme, "message_bytes", None), int):
        meanings["SchemeGame.allows"] = f"len(message) == {size}"
        meanings["SchemeGame.require_message"] = f"self.require(len(message) == {size})"
    return meanings.get(function.__qualname__) if is_ours(function) else None
