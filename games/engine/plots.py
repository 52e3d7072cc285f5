"""The two kinds of plot that results draw. Matplotlib is loaded only when one is asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from games.engine.intervals import Interval
from games.engine.results import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours. The shapes differ too, so that no reading depends on colour.
_MEASURED = [("#0072B2", "o"), ("#D55E00", "s")]
_PREDICTED, _REFERENCE = ("#E69F00", "-"), ("#555555", ":")
_SHADE = "#E4E4E4"


def rows(title: str, measured: Mapping[str, Interval], theory: Mapping[str, float]) -> Figure:
    """A few probabilities, one below the other, and a line through each value of `theory`."""
    figure, axes = _canvas(title, 1.1 + 0.35 * len(measured))
    colour, marker = _MEASURED[0]
    for row, value in enumerate(measured.values()):
        axes.plot([value.low, value.high], [row, row], color=colour)
        axes.plot(value.estimate, row, marker, color=colour)
    for label, x in theory.items():
        colour, style = _PREDICTED if label == "predicted" else _REFERENCE
        axes.axvline(x, color=colour, linestyle=style, label=label, zorder=1)
    axes.set_yticks(range(len(measured)), list(map(printable, measured)), parse_math=False)
    axes.set(xlim=(-0.03, 1.03), ylim=(len(measured) - 0.5, -0.5))
    return _with_legend(figure, axes)


def curves(
    title: str,
    axis_labels: tuple[str, str],
    x: Sequence[float] | Sequence[str],
    measured: Mapping[str, Sequence[Interval]],
    *,
    predicted: Sequence[float | None] = (),
    distinguished: Sequence[tuple[str, str]] = (),
) -> Figure:
    """Probabilities against increasing numbers, or along named games, some hops of them shaded."""
    figure, axes = _canvas(title, 3.4)
    names = [name for name in x if isinstance(name, str)]
    places = [float(number) for number in (range(len(x)) if names else x)]
    if known := [(p, y) for p, y in zip(places, predicted, strict=False) if y is not None]:
        axes.plot(*zip(*known, strict=True), color=_PREDICTED[0], label="predicted")
    for i, (label, values) in enumerate(measured.items()):
        colour, marker = _MEASURED[i]
        shift = 0.015 * len(places) * (i - (len(measured) - 1) / 2)  # So that none hides another.
        beside = [place + shift for place in places]
        axes.vlines(beside, [v.low for v in values], [v.high for v in values], color=colour)
        estimates, style = [value.estimate for value in values], marker + ":" * bool(names)
        axes.plot(beside, estimates, style, color=colour, label=label)
    for i, hop in enumerate(distinguished):
        label = "" if i else "distinguished hop"
        left, right = map(names.index, hop)
        axes.axvspan(left, right, facecolor=_SHADE, edgecolor="white", label=label, zorder=0)
    if names:
        axes.set_xticks(places, [printable(name) for name in names], parse_math=False)
    else:
        axes.locator_params(axis="x", integer=all(place.is_integer() for place in places))
    axes.set(xlabel=axis_labels[0], ylabel=axis_labels[1], ylim=(-0.03, 1.03))
    return _with_legend(figure, axes)


def _canvas(title: str, height: float) -> tuple[Figure, Axes]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, height), layout="constrained")
    axes = figure.subplots()
    # The title holds users' names, in which a dollar sign is not mathematics.
    text = printable(title if len(title) <= 70 else f"{title[:30]}…{title[-39:]}")
    figure.suptitle(text, fontsize="medium", parse_math=False, usetex=False)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _with_legend(figure: Figure, axes: Axes) -> Figure:
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure
