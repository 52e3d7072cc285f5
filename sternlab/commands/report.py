"""The Python call behind `sternlab report`."""

from __future__ import annotations

import shlex
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import attrs

from games.engine.proof import Proof
from games.engine.results import Result, Sheet, given_or_random
from games.engine.running.runner import Runner
from games.group.setting import Setting
from schemes.errors import BadInput
from sternlab.claims.catalogue import CLAIMS
from sternlab.claims.model import Lab
from sternlab.commands.check import check
from sternlab.commands.command_line import CommandLine
from sternlab.commands.explain import explain
from sternlab.commands.lookup import AdversarySpec, find_flaw, find_proof
from sternlab.commands.settings import ParamsSpec
from sternlab.files import atomic
from sternlab.files.outputs import check_outputs
from sternlab.files.user_code import spec_of
from sternlab.report import cheating, flaw_matrix, guests, own_proof, page
from sternlab.report.chains import chain_figures
from sternlab.report.fork_tree import first_solving_fork
from sternlab.report.saved import parse_check, read_check
from sternlab.report.stern_round import stern_round


@attrs.frozen(kw_only=True, slots=False, repr=False)
class ReportResult(Result):
    path: Path
    unexpected: list[str]
    """The claims that did not come out as expected."""
    missing: list[str]
    """The claims that a saved check does not hold."""
    refuted: list[str] = attrs.Factory(list)
    """In the report of one proof, the hops that were refuted."""

    @property
    def as_expected(self) -> bool:
        return not (self.unexpected or self.refuted)

    def _sheet(self) -> Sheet:
        notes = []
        if self.unexpected:
            notes.append(f"Not as expected: {', '.join(self.unexpected)}.")
        if self.refuted:
            notes.append(f"REFUTED: {', '.join(self.refuted)}. The page says why.")
        if self.missing:
            notes.append(f"The saved check lacks {len(self.missing)} claim(s); the page says so.")
        return Sheet(f"Wrote {self.path}", notes=notes)

    def _fields(self) -> dict[str, Any]:
        claims = {"unexpected": self.unexpected, "missing": self.missing, "refuted": self.refuted}
        return {"path": str(self.path), "as_expected": self.as_expected, **claims}


def write_report(
    out: str | Path,
    *,
    proof: str | Proof | None = None,
    saved: str | Path | None = None,
    adversaries: Sequence[AdversarySpec] = (),
    flaws: Sequence[str] = (),
    matrix: bool | None = None,
    scheme: Any = None,
    params: ParamsSpec | None = None,
    trials: int | None = None,
    force: bool = False,
    seed: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> ReportResult:
    """Run every claim, or read them from the `saved` output of `check --json`, and write the page.

    `adversaries` and `flaws` are named as on the command line. `matrix` says whether to audit
    all built-in flaws, which by default is done unless the results are `saved`.

    With a `proof`, the page is about that alone. Each adversary, which may then be a function, is
    played along it as by `hybrids`, with its `scheme`, `params` and `trials`.
    """
    path = Path(out)
    players, flaws = _list(adversaries, "adversaries", proof is not None), _list(flaws, "flaws")
    given = {"scheme": scheme, "params": params, "trials": trials}
    options = {key: value for key, value in given.items() if value is not None}
    if proof is None and options:
        raise BadInput("a scheme, parameters and trials are for the report of one proof: name it")
    if proof is not None and (saved is not None or flaws or matrix is not None):
        raise BadInput("saved results, flaws and their matrix are not for the report of one proof")
    if saved is not None and seed is not None:
        raise BadInput("saved results have their own seed: give either them or a seed")
    check_outputs({"--out": path}, [proof, saved, scheme, params, *players, *flaws])
    atomic.check_writable(path, force=force or _is_a_report(path))

    how = {"seed": seed, "workers": workers, "executor": executor, "progress": progress}
    if saved is not None and (players or flaws or matrix):
        _of_the_paper(path, saved, [], [], False, **how)  # Finds damage before the long run.
    if proof is None:
        result, html = _of_the_paper(path, saved, players, flaws, matrix, **how)
    else:
        result, html = _of_a_proof(path, proof, players, options, **how)
    atomic.write_file(path, [html.encode(errors="replace")], force=force or _is_a_report(path))
    return result


def _of_a_proof(
    path: Path, proof: str | Proof, adversaries: list[Any], options: dict[str, Any], **how: Any
) -> tuple[ReportResult, str]:
    found, how["seed"] = find_proof(proof), given_or_random(how["seed"])
    results = own_proof.play(proof, adversaries, **options, **how)
    line = CommandLine.of("report", found.spec, "--out", str(path))
    for adversary in adversaries:
        line = line.then("--adversary", _word(adversary))
    if "scheme" in options:
        line = line.then("--scheme", _word(options["scheme"]))
    params = options.get("params", {})
    changes = dict(params) if isinstance(params, Mapping) else {"base": params}
    if base := changes.pop("base", None):
        line = line.then("--params", _word(base))
    line = line.plus(set=[f"{key}={value}" for key, value in changes.items()])
    result = ReportResult(
        path=path,
        unexpected=[],
        missing=[],
        refuted=list(dict.fromkeys(hop for one in results for hop in one.refutations)),
        seed=how["seed"],
        command=line.plus(trials=options.get("trials"), seed=how["seed"]).text,
    )
    return result, own_proof.render(found.spec or "A proof", found.thing, results, result)


def _word(thing: Any) -> str | None:
    return str(thing) if isinstance(thing, str | Path) else spec_of(thing)


def _of_the_paper(
    path: Path,
    saved: str | Path | None,
    adversaries: list[str],
    flaws: list[str],
    matrix: bool | None,
    **how: Any,
) -> tuple[ReportResult, str]:
    checked = None if saved is None else read_check(saved)
    seed = how["seed"] = checked.seed if checked else given_or_random(how["seed"])
    workers, executor, progress = how["workers"], how["executor"], how["progress"]
    lab = Lab(seed, False, Runner(workers=workers, executor=executor))

    # The user's code goes first, so that a slip in it does not cost the whole run.
    for flaw in flaws:
        Setting(flaw=find_flaw(flaw)[0])
        explain(flaw)
    played = [guests.play(adversary, flaws, **how) for adversary in adversaries]
    if checked is None:
        checked = parse_check(check(**how).to_json())
        if checked.partial:
            raise KeyboardInterrupt
    measure = saved is None if matrix is None else matrix

    words = ["sternlab", "report", "--out", str(path)]
    words += ["--seed", str(seed)] if saved is None else ["--from", str(saved)]
    words += [word for name in adversaries for word in ("--adversary", name)]
    words += [word for name in flaws for word in ("--flaw", name)]
    words += ["--matrix" if measure else "--no-matrix"] * (measure != (saved is None))
    result = ReportResult(
        path=path,
        unexpected=[claim.id for claim in checked.claims if not claim.as_expected],
        missing=[id for id in CLAIMS if not checked.claim(id)],
        seed=seed,
        command=shlex.join(words),
    )
    return result, page.render(
        "page.html",
        report=result,
        checked=checked,
        chains=chain_figures(
            checked.hybrids + [run for guest in played for run in guest.hybrids],
            {guest.name: guest.description for guest in played},
        ),
        columns=flaw_matrix.columns(),
        rows=flaw_matrix.rows(flaws, lab, measure=measure, progress=progress),
        measured_matrix=measure,
        own_flaws=flaws,
        guests=played,
        stern=stern_round(seed),
        fork=first_solving_fork(seed),
        cheating=cheating.cheating_series(checked.runs),
        max_rounds=cheating.MAX_ROUNDS,
    )


def _list(given: Sequence[Any], what: str, takes_functions: bool = False) -> list[Any]:
    is_a_list = not (isinstance(given, str) or callable(given))
    if not (
        is_a_list and all(isinstance(g, str) or (takes_functions and callable(g)) for g in given)
    ):
        raise BadInput(f'{what} is a list of names, such as ["FILE.py:NAME"]')
    return list(dict.fromkeys(given))


def _is_a_report(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open(encoding="utf-8", errors="replace") as file:
        return file.read(len(page.OPENING)) == page.OPENING
