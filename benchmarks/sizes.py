"""The table and the plot of docs/log-size.md: mean sizes by count, beside the paper's."""

import argparse
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from benchmarks.measuring import power_of_two, print_table, size
from benchmarks.tables import PUBLISHED
from schemes.catalogue import scheme_named
from sternlab.parameters.formulas import signature_bits

PAPER, OURS, LOGARITHMIC = "#6b6b6b", "#0072b2", "#d55e00"


def mean_bytes(scheme: str, params: str, ell: int) -> float:
    return signature_bits(scheme_named(scheme).group_setup(params, 1 << ell)) / 8


def published(scheme: str) -> dict[int, float]:
    return {ell: row[1] for ell, row in PUBLISHED[scheme.upper()].items()}


def plot() -> Figure:
    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes, ells, printed = figure.subplots(), range(4, 25), published("cca")
    axes.plot(list(printed), list(printed.values()), "o", color=PAPER)
    ends = [("the paper", printed[24], PAPER, 4)]
    for scheme, color, shift in (("cca", OURS, -4), ("cca-log", LOGARITHMIC, 0)):
        sizes = [mean_bytes(scheme, "paper80", ell) for ell in ells]
        axes.plot(ells, sizes, color=color, linewidth=2)
        ends.append((scheme, sizes[-1], color, shift))
    for name, last, color, shift in ends:
        label = f"{name}: {size(last)}"
        axes.annotate(label, (24, last), (8, shift - 3), textcoords="offset points", color=color)
    axes.set(yscale="log", ylim=(2e4, 5e8), xlabel="Members", ylabel="Mean size of a signature")
    axes.set_title("CCA-anonymous signatures at the paper's parameters", loc="left")
    axes.set_xticks(list(printed), [power_of_two(ell) for ell in printed])
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda y, _: size(y).replace(".00", "").replace(".0", ""))
    )
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.3)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, help="where to write the plot")
    out, ells, rows = parser.parse_args().plot, list(published("cpa")), []
    for scheme in ("cpa", "cca"):
        rows.append([f"The paper's {scheme.upper()}", *map(size, published(scheme).values())])
        for name in (scheme, f"{scheme}-log"):
            rows.append([f"`{name}`", *(size(mean_bytes(name, "paper80", ell)) for ell in ells)])
    for name in ("cpa-log", "cca-log"):
        sizes = (size(mean_bytes(name, "std128", ell)) for ell in ells)
        rows.append([f"`{name}` at `std128`", *sizes])
    print_table("Mean sizes", ["N", *map(power_of_two, ells)], rows)
    if out:
        plot().savefig(out, dpi=130)


if __name__ == "__main__":
    main()
