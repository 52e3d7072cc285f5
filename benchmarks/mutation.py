"""Runs `check` on every mutant of `mutants.py`: python -m benchmarks.mutation [PATTERN]

Each mutant is a fork of this process, in which the mutated code replaces the loaded one, so no file
is written and no kernel is compiled again. It meets the likeliest claims first, and stops at the
first that is not as expected. It exits with 1 if a mutant is neither killed nor listed as harmless.
"""

import argparse
import gc
import json
import multiprocessing
import resource
import signal
import sys
import tomllib
from collections import Counter
from collections.abc import Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from types import CodeType, FunctionType

import sternlab.auditor.group  # noqa: F401  Once here, and not once for each mutant.
from benchmarks.mutants import ROOT, RULES, Mutant, mutants
from games import Runner
from schemes.catalogue import load_kernels
from sternlab.claims.catalogue import CLAIMS, matching
from sternlab.claims.model import Lab, attempt

HARMLESS = Path(__file__).with_name("harmless_mutants.toml")
QUICK = {
    "protocol/completeness",
    "protocol/verifier",
    "extractor/refusals",
    "simulator/programming",
}
QUICK |= {"audit/hashes", "audit/coins", "audit/malformed"}
"""Together they take under a second."""
KILLED = ("refuted", "error", "crash", "hang")
HANG_SECONDS = 40
"""Of CPU time in one claim, where the slowest takes about ten."""

Fate = dict[str, str]
"""`outcome`, the `claim` that was running, and what that `said`."""


def apply(mutant: Mutant) -> None:
    """Every loaded function that the mutation changes gets its new code."""
    file = str(ROOT / mutant.path)
    before, after = (
        _codes(compile(tree, file, "exec")) for tree in (mutant.module, mutant.mutated())
    )
    changed = {key: code for key, code in after.items() if code != before.get(key, code)}
    functions = [thing for thing in gc.get_objects() if type(thing) is FunctionType]
    patched = 0
    for function in functions:
        old = function.__code__
        if old.co_filename == file and (new := changed.get((old.co_qualname, old.co_firstlineno))):
            function.__code__, patched = new, patched + 1
    if not patched:
        raise LookupError(f"no loaded function has the code of {mutant.id}")


def _codes(code: CodeType) -> dict[tuple[str, int], CodeType]:
    found = {(code.co_qualname, code.co_firstlineno): code}
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            found |= _codes(inner)
    return found


def likeliest_first(mutant: Mutant, ids: list[str], fates: dict[str, Fate]) -> list[str]:
    """After the quick ones come those that have killed nearby, and those named like its package."""
    killers = [(id, fate["claim"]) for id, fate in fates.items() if fate["outcome"] in KILLED]
    nearby = Counter(claim for id, claim in killers if id.startswith(mutant.path))
    anywhere = Counter(claim for _, claim in killers)
    package = {"simulators": "simulator/", "extractors": "forking/"}.get(mutant.path.split("/")[0])

    def rank(id: str) -> tuple[int, ...]:
        is_near = id.startswith(package or "audit/")
        return -(id in QUICK), -nearby[id], -is_near, -anywhere[id]

    return sorted(ids, key=rank)


def meet(mutant: Mutant | None, ids: list[str], seed: int, seconds: int) -> Fate:
    """In a child, which may crash, and which is stopped after so many seconds of CPU time."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_meet, args=(mutant, ids, seed, seconds, sender))
    child.start()
    sender.close()
    reports = list(_received(receiver))
    child.join()
    if not reports:
        raise RuntimeError("the mutant could not be made")
    if child.exitcode:
        limits = {-signal.SIGXCPU: "undecided", -signal.SIGPROF: "hang"}
        return reports[-1] | {"outcome": limits.get(child.exitcode, "crash")}
    return reports[-1]


def _received(receiver: Connection) -> Iterator[Fate]:
    try:
        while True:
            yield receiver.recv()
    except EOFError:
        return


def _meet(
    mutant: Mutant | None, ids: list[str], seed: int, seconds: int, sender: Connection
) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 5))
    if mutant:
        apply(mutant)
    lab = Lab(seed, False, Runner(workers=1))
    for id in ids:
        sender.send({"outcome": "survived", "claim": id, "said": ""})
        signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
        for check in (CLAIMS[id].test, CLAIMS[id].control):
            if not (reading := attempt(check, lab)).holds:
                outcome = "error" if reading.stopped else "refuted"
                sender.send({"outcome": outcome, "claim": id, "said": reading.summary})
                return


def harmless() -> dict[str, str]:
    """The reason, by the mutant's id."""
    groups = tomllib.loads(HARMLESS.read_text("utf-8"))["harmless"]
    return {id: " ".join(group["reason"].split()) for group in groups for id in group["mutants"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="only mutants whose id contains it")
    parser.add_argument(
        "--state", type=Path, help="a JSON file to keep the kills in, and resume from"
    )
    parser.add_argument("--seconds", type=int, default=600, help="of CPU time for each mutant")
    parser.add_argument("--harmless", action="store_true", help="also run those listed as harmless")
    parser.add_argument("--claims", metavar="PATTERN", help="only these claims, as for check")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    resumes = given.state and given.state.exists()
    fates: dict[str, Fate] = json.loads(given.state.read_text()) if resumes else {}
    chosen, excused = [m for m in mutants() if given.pattern in m.id], harmless()
    ids = [claim.id for claim in matching(given.claims)]
    load_kernels()
    for mutant in chosen:
        is_killed = fates.get(mutant.id, {}).get("outcome") in KILLED
        if is_killed or (mutant.id in excused and not given.harmless):
            continue
        fate = meet(mutant, likeliest_first(mutant, ids, fates), given.seed, given.seconds)
        print(f"{fate['outcome']:9} {fate['claim']:28} {mutant.id}", flush=True)
        fates[mutant.id] = fate
        if given.state:
            given.state.with_suffix(".new").write_text(json.dumps(fates, indent=1))
            given.state.with_suffix(".new").replace(given.state)

    kills = {m.id: fates[m.id] for m in chosen if fates.get(m.id, {}).get("outcome") in KILLED}
    killers = sorted({fate["claim"] for fate in kills.values()})
    if killers and (control := meet(None, killers, given.seed, 600))["outcome"] != "survived":
        sys.exit(f"{control['claim']} fails with no mutation, so its kills mean nothing")
    ends = {m.id: "harmless" if m.id in excused else "ALIVE" for m in chosen}
    ends |= {id: fate["outcome"] for id, fate in kills.items()}
    columns = (*KILLED, "harmless", "ALIVE")
    print(f"\n{'':12}" + "".join(f"{name:>10}" for name in ("mutants", *columns)))
    for rule in RULES:
        counts = Counter(ends[mutant.id] for mutant in chosen if mutant.rule == rule)
        print(f"{rule:12}{counts.total():10}" + "".join(f"{counts[name]:10}" for name in columns))
    if alive := [id for id, end in ends.items() if end == "ALIVE"]:
        sys.exit("\n".join(["Neither killed nor listed as harmless:", *alive]))


if __name__ == "__main__":
    main()
