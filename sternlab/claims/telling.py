"""Verdicts as plain text, a section at a time."""

import enum
import itertools
import textwrap
from collections.abc import Iterator, Sequence

from games.engine.results import WIDTH, printable
from sternlab.claims.catalogue import line_of
from sternlab.claims.model import Count, Reading, Verdict
from sternlab.claims.outline import Line

TITLE = "The claims of arXiv:1909.04472 as tests, each with a control that shows that it can fail."
CLAIMED_WIDTH = 55


class Detail(enum.Enum):
    LINES = "a line for a few claims"
    FIGURES = "each claim, with what its test and its control measured"
    COMMANDS = "those, and the commands that repeat them"


def section(title: str, verdicts: Sequence[Verdict], detail: Detail) -> str:
    """A claim that is not as expected is always told in full."""
    lines = ["", title]
    for line, group in by_line(verdicts):
        if detail is Detail.LINES:
            lines.append(
                f"{mark(group):>5} {line.claimed:{CLAIMED_WIDTH}}  {happened(line, group)}"
            )
        for verdict in group:
            if detail is not Detail.LINES or not verdict.as_expected:
                lines += _in_full(verdict, detail is Detail.COMMANDS or not verdict.as_expected)
    return printable("\n".join(lines))


def by_line(verdicts: Sequence[Verdict]) -> list[tuple[Line, list[Verdict]]]:
    groups = itertools.groupby(verdicts, lambda verdict: line_of(verdict.claim))
    return [(line, list(group)) for line, group in groups]


def mark(verdicts: Sequence[Verdict]) -> str:
    if any(verdict.stopped for verdict in verdicts):
        return "ERROR"
    return "ok" if all(verdict.as_expected for verdict in verdicts) else "FAIL"


def happened(line: Line, verdicts: Sequence[Verdict]) -> str:
    if wrong := sum(not verdict.as_expected for verdict in verdicts):
        return f"not as expected in {wrong} of {len(verdicts)} claim(s):"
    test = sum((verdict.test.count for verdict in verdicts), Count())
    return line.happened.format(
        events=test.events,
        trials=test.trials,
        expected=round(test.expected),
        control=sum((verdict.control.count for verdict in verdicts), Count()),
        claims=len(verdicts),
        summary=verdicts[0].test.summary,
    )


def _in_full(verdict: Verdict, with_commands: bool) -> Iterator[str]:
    claim = verdict.claim
    yield from _wrapped(f"{mark([verdict]):>5} ", f"{claim.id} ({claim.place}): {claim.statement}")
    for role, reading in (("test", verdict.test), ("control", verdict.control)):
        label = f"      {role:9}"
        for sentence in sentences(reading):
            yield from _wrapped(label, sentence, hanging=2)
            label = " " * len(label)
        if with_commands:  # A command stays on one line, so that it can be pasted.
            yield from (f"{label}$ {command}" for command in reading.commands)


def sentences(reading: Reading) -> list[str]:
    return (reading.summary if reading.holds else f"UNEXPECTED: {reading.summary}").split("; ")


def _wrapped(label: str, text: str, hanging: int = 0) -> list[str]:
    indents = {"initial_indent": label, "subsequent_indent": " " * (len(label) + hanging)}
    return textwrap.wrap(text, WIDTH, break_on_hyphens=False, **indents)  # type: ignore[arg-type]


def closing(verdicts: Sequence[Verdict], total: int, detail: Detail) -> list[str]:
    wrong = [verdict for verdict in verdicts if not verdict.as_expected]
    lines = [f"{len(verdicts) - len(wrong)} of {len(verdicts)} claims as expected."]
    if len(verdicts) < total:
        return [f"PARTIAL, interrupted with {total - len(verdicts)} claim(s) to go: {lines[0]}"]
    if wrong:
        cause = "Chance does that in under 1 run of 1,000."
        if any(verdict.stopped for verdict in wrong):
            cause = "ERROR marks a failure of sternlab, which says nothing of the paper."
        advice = {f"sternlab explain {wrong[0].id}": "what that claim runs"}
    else:
        cause = "Experiments measure and refute; they do not prove security."
        advice = _ADVICE
        if detail is not Detail.LINES:
            advice = {f"sternlab explain {verdicts[0].id}": "what a claim runs"}
    width = max(map(len, advice))
    tips = [f"  {command:{width}}   {what}" for command, what in advice.items()]
    return [f"{lines[0]} {cause}", "Try next:", *tips]


_ADVICE = {
    "sternlab check cca/G --verbose": "the figures behind some of these lines",
    "sternlab hybrids cca --adversary decoder": "the hop at which an attack stops working",
    "sternlab audit shared-seed": "an attack on a broken scheme, found by search",
}
