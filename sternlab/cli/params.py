"""`sternlab params`."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import attrs
import typer

from sternlab.cli import terminal
from sternlab.cli.options import JsonOption, MembersOption, SetOption, chosen_params
from sternlab.cli.terminal import bad_usage

if TYPE_CHECKING:
    from sternlab.commands.params import Assessment

_SIZES = {
    "paper_public_key": "public key, the paper's formula",
    "public_key": "public key, ours",
    "paper_signature_bound": "signature, the paper's bound",
    "paper_seeded_signature": "mean signature, the paper's seeds",
    "signature": "mean signature, ours",
}
_PROBLEMS = {"ciphertext": "ciphertext", "signer": "guessed signer", "member_key": "member key"}


def params(
    source: Annotated[
        str,
        typer.Argument(
            metavar="NAME|FILE.toml", help="toy, high-rate, paper80, std128, or a file."
        ),
    ] = "std128",
    members: MembersOption = 256,
    scheme: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Sizes for cpa, cca, cpa-log or cca-log alone."),
    ] = None,
    settings: SetOption = None,
    queries: Annotated[
        str, typer.Option(metavar="Q", help="A forger's hash queries, as 1000 or 2^40.")
    ] = "2^64",
    algorithms: Annotated[
        str,
        typer.Option(
            metavar="none|basic|all", help="Which decoders to estimate; basic is Prange and Stern."
        ),
    ] = "basic",
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="When to stop waiting for estimates.")
    ] = 60,
    as_json: JsonOption = False,
) -> None:
    """Show the sizes and margins of a parameter set, and flag those below its level."""
    from sternlab.commands.params import assess_params
    from sternlab.parameters import work_factors

    result = assess_params(
        chosen_params(source, settings),
        members=members,
        scheme=scheme,
        queries=_count(queries),
        algorithms=algorithms,
        timeout=timeout,
    )
    if as_json:
        terminal.print_json(result.to_json())
    else:
        sections = (_heading, _sizes, _margins, _information, _work_factors)
        print("\n\n".join(filter(None, ("\n".join(lines(result)) for lines in sections))))
    if algorithms != "none" and not work_factors.installed():
        typer.echo(f"\nWork factors need an extra; {work_factors.INSTALL_HINT}", err=True)


def _count(text: str) -> int:
    match = re.fullmatch(r"(?:(2|10)(?:\^|\*\*)(\d{1,3}))|(\d{1,200})", text.strip())
    if not match:
        raise bad_usage(f"--queries takes a number such as 1000 or 2^40, not {text!r}")
    return int(match[3]) if match[3] else int(match[1]) ** int(match[2])


def _heading(result: Assessment) -> Iterator[str]:
    yield f"{result.params.name}, {result.members:,} members, stated level {result.level} bits"
    yield "  " + " ".join(f"{key}={value}" for key, value in attrs.asdict(result.params).items())


def _sizes(result: Assessment) -> Iterator[str]:
    sizes = dict(result.sizes)
    # Beside the paper's two schemes, the logarithmic ones differ in one row only.
    short = [
        sizes.pop(f"{name}-log") for name in ("cpa", "cca") if name in sizes and len(sizes) > 1
    ]
    yield _row("Sizes", *(scheme.upper() for scheme in sizes))
    for field, label in _SIZES.items():
        yield _row(f"  {label}", *(_bytes(getattr(s, field)) for s in sizes.values()))
    if short:
        yield _row("  mean signature, cpa-log and cca-log", *(_bytes(s.signature) for s in short))


def _margins(result: Assessment) -> Iterator[str]:
    rows = {
        "soundness": ("hashes for one forgery without a key", "2^"),
        "com_collision": ("hashes for a collision of COM", "2^"),
        "one_syndrome": ("Lemma 1: distance of one syndrome", "2^-"),
    }
    yield "Margins"
    yield from _powers(result, rows)
    spare = f"{result.lemma_1_margin:+.2f}"
    yield _row("  Lemma 1: bits of key entropy to spare", spare, _flag(result, "one_syndrome"))


def _information(result: Assessment) -> Iterator[str]:
    Q = result.queries
    queries = f"2^{Q.bit_length() - 1}" if Q > 1024 and Q.bit_count() == 1 else f"{Q:.6g}"
    rows = {
        "soundness": ("soundness error, one attempt", "2^-"),
        "soundness_with_queries": (f"soundness error, Q = {queries} hash queries", "2^-"),
        "all_syndromes": (f"Lemma 1: distance of all {result.members:,}", "2^-"),
    }
    yield "For information"
    yield from _powers(result, rows, judged=False)


def _powers(
    result: Assessment, rows: dict[str, tuple[str, str]], judged: bool = True
) -> Iterator[str]:
    for name, (label, power) in rows.items():
        bits, flag = result.margins[name], _flag(result, name) if judged else ""
        yield _row(f"  {label}", f"{power}{bits:.1f}" if bits else "1", flag)


def _work_factors(result: Assessment) -> Iterator[str]:
    from sternlab.parameters.work_factors import ALL_ALGORITHMS

    if not (problems := result.work_factors):
        return
    works = problems.values()
    yield _row("Work factors, log2 of bit operations", *(_PROBLEMS[name] for name in problems))
    for field in ("length", "dimension", "weight"):
        yield _row(f"  {field}", *(str(getattr(work, field)) for work in works))
    for name in ALL_ALGORITHMS:
        if any(name in work.bits or name in work.missing for work in works):
            yield _row(
                f"  {name}", *(f"{w.bits[name]:.1f}" if name in w.bits else "-" for w in works)
            )
    if flags := _row("", *(_flag(result, name) for name in problems)):
        yield flags
    causes = dict.fromkeys(cause for work in works for cause in work.missing.values())
    for cause in causes:
        yield textwrap.fill(cause, 100, initial_indent="  -: ", subsequent_indent="     ")


def _flag(result: Assessment, name: str) -> str:
    return f"BELOW {result.level}" if name in result.below_level else ""


def _row(label: str, *cells: str) -> str:
    return (f"{label:<48}" + "".join(f"{cell:>16}" for cell in cells)).rstrip()


def _bytes(size: int) -> str:
    unit, scale = next(
        pair for pair in (("GB", 10**9), ("MB", 10**6), ("KB", 10**3), ("B", 1)) if size >= pair[1]
    )
    return f"{size / scale:.4g} {unit}"
