"""A win rate against one parameter, beside the curve that theory predicts."""

from __future__ import annotations

import csv
import io
import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import attrs

from games.engine import plots
from games.engine.experiments import RunResult
from games.engine.results import Result, Sheet
from schemes.errors import BadInput, integer, unknown
from schemes.params import Params
from sternlab.commands.invocation import AdversarySpec, Options
from sternlab.commands.run import run, run_request

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# k is missing because n and t fix it.
KEYS = [*(key for key in attrs.fields_dict(Params) if key != "k"), "members", "budget"]


@attrs.frozen(kw_only=True, slots=False, repr=False)
class SweepResult(Result):
    key: str
    values: list[int]
    runs: list[RunResult]

    def to_csv(self) -> str:
        output = io.StringIO()
        writer = csv.writer(output, lineterminator="\n")
        writer.writerow(
            [
                self.key,
                "trials",
                "wins",
                "win_rate",
                "low",
                "high",
                "predicted",
                "adversary",
                "seed",
            ]
        )
        for value, result in zip(self.values, self.runs, strict=True):
            rate, name = attrs.astuple(result.win_rate), _inert(result.adversary.name)
            writer.writerow(
                [value, result.trials, result.wins, *rate, result.predicted, name, self.seed]
            )
        return output.getvalue()

    def figure(self) -> Figure:
        points = sorted(zip(self.values, self.runs, strict=True), key=lambda point: point[0])
        first = self.runs[0]
        label = f"measured, with {100 * first.confidence:g}% intervals"
        return plots.curves(
            f"{first.game}: {first.adversary.name}",
            (self.key, "win rate"),
            [value for value, _ in points],
            {label: [result.win_rate for _, result in points]},
            predicted=[result.predicted for _, result in points],
        )

    def save_plot(self, path: str | Path) -> None:
        """In the format that the file's ending names, such as .png, .svg or .pdf."""
        self.figure().savefig(path, dpi=150)

    def _sheet(self) -> Sheet:
        rows = [
            [
                str(value),
                f"{result.wins} of {result.trials}",
                str(result.win_rate),
                "" if result.predicted is None else f"{result.predicted:.3g}",
            ]
            for value, result in zip(self.values, self.runs, strict=True)
        ]
        first = self.runs[0]
        title = (
            f"{first.game}: {first.adversary.name} against {first.setting.scheme}, by {self.key}"
        )
        keys = "fresh in every trial" if first.fresh_keys else "fixed for each row"
        note = f"Each interval holds at {100 * first.confidence:g}% confidence. Keys were {keys}."
        return Sheet(title, [self.key, "wins", "win rate", "predicted"], rows, [note])

    def _fields(self) -> dict[str, Any]:
        return {"sweep": self.key, "values": self.values, "runs": [r.to_json() for r in self.runs]}


def sweep(
    game: str,
    adversary: AdversarySpec,
    key: str,
    values: Iterable[int],
    *,
    scheme: str | None = None,
    fresh_keys: bool = True,
    **options: Unpack[Options],
) -> SweepResult:
    """`run` once for each value of a parameter, of "members" or of "budget"."""
    if key not in KEYS:
        raise unknown("key to sweep", key, KEYS)
    if options.get("checkpoint"):
        raise BadInput("a checkpoint holds one run, so a sweep cannot use it")
    if not (values := [integer(value, key) for value in values]):
        raise BadInput("a sweep needs at least one value")
    request = run_request(game, adversary, scheme, fresh_keys, options)
    points: list[Any] = []
    for value in values:
        is_parameter = key not in ("members", "budget")
        change = (
            {"params": request.setting.params.replace(**{key: value})}
            if is_parameter
            else {key: value}
        )
        points.append({**options, **change, "seed": request.seed})
        run_request(game, adversary, scheme, fresh_keys, points[-1])  # Refuse bad values at once.
    runs = []
    for point in points:
        runs.append(run(game, adversary, scheme=scheme, fresh_keys=fresh_keys, **point))
        if runs[-1].partial:
            break
    command = request.command(request.runner.only)
    flag = shlex.join(["--sweep", f"{key}={','.join(map(str, values))}"])
    return SweepResult(
        key=key,
        values=values[: len(runs)],
        runs=runs,
        seed=request.seed,
        partial=runs[-1].partial,
        command=command and f"{command} {flag}",
    )


def _inert(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
