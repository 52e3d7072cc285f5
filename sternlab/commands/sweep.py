"""A win rate against one parameter, beside the curve that theory predicts."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import attrs

from games.engine import plots
from games.engine.game import Game
from games.engine.results import Result, Sheet
from games.engine.win_rate import RunResult
from schemes.errors import BadInput
from sternlab.commands.invocation import Options
from sternlab.commands.lookup import AdversarySpec, find_game
from sternlab.commands.run import read_run, run

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@attrs.frozen(kw_only=True, slots=False, repr=False)
class SweepResult(Result):
    key: str
    values: list[float]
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
        title = f"{first.game}: {first.adversary.name}"
        note = f"Each [interval] holds at {100 * first.confidence:g}% confidence."
        if scheme := first.setting.to_json()["scheme"]:
            title += f" against {scheme}"
            keys = "fresh in every trial" if first.fresh_keys else "fixed for each row"
            note += f" Keys were {keys}."
        title += f", by {self.key}"
        return Sheet(title, [self.key, "wins", "win rate", "predicted"], rows, [note])

    def _fields(self) -> dict[str, Any]:
        return {"sweep": self.key, "values": self.values, "runs": [r.to_json() for r in self.runs]}


def sweep(
    game: str | type[Game],
    adversary: AdversarySpec,
    key: str,
    values: Iterable[float],
    *,
    fresh_keys: bool = True,
    **options: Unpack[Options],
) -> SweepResult:
    """`run` once for each value of a parameter, of "members" or of "budget"."""
    if options.get("checkpoint"):
        raise BadInput("a checkpoint holds one run, so a sweep cannot use it")
    numbers = [value.item() if hasattr(value, "item") else value for value in values]
    if not numbers or not all(type(value) in (int, float) for value in numbers):
        raise BadInput("a sweep needs at least one value, and all of them are numbers")
    found = find_game(game)
    invocation = read_run(found, adversary, fresh_keys, options)
    points = [_point(options, key, value, invocation.experiment.seed) for value in numbers]
    for point in points:
        read_run(found, adversary, fresh_keys, point)  # Refuse bad values at once.
    runs = []
    for point in points:
        runs.append(run(game, adversary, fresh_keys=fresh_keys, **point))
        if runs[-1].partial:
            break
    flag = f"{key}={','.join(map(str, numbers))}"
    return SweepResult(
        key=key,
        values=numbers[: len(runs)],
        runs=runs,
        seed=invocation.experiment.seed,
        partial=runs[-1].partial,
        command=invocation.line.plus(trial=options.get("trial"), sweep=flag).text,
    )


def _point(options: Options, key: str, value: float, seed: int) -> Any:
    if key in ("members", "budget"):
        return {**options, key: value, "seed": seed}
    params = options.get("params") or {}
    changes = dict(params) if isinstance(params, Mapping) else {"base": params}
    if key in ("n", "t") and "base" in changes:
        changes.pop("k", None)  # It follows those two.
    return {**options, "params": changes | {key: value}, "seed": seed}


def _inert(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
