"""The page of one proof, with the adversaries that were played along it."""

import inspect
from collections.abc import Sequence
from typing import Any

from games.engine.proof import Proof
from games.engine.proof_result import HybridsResult
from games.engine.results import Result
from sternlab.commands.hybrids import hybrids
from sternlab.commands.lookup import AdversarySpec
from sternlab.explaining.chain import Chain
from sternlab.report import page
from sternlab.report.chains import ChainFigures
from sternlab.report.saved import record_of


def play(
    proof: str | Proof, adversaries: Sequence[AdversarySpec], **how: Any
) -> list[HybridsResult]:
    results = []
    for adversary in adversaries:
        results.append(hybrids(proof, adversary, **how))
        if results[-1].partial:
            raise KeyboardInterrupt
    return results


def render(title: str, proof: Proof, results: list[HybridsResult], report: Result) -> str:
    descriptions = {r.adversary.name: inspect.getdoc(r.adversary.function) or "" for r in results}
    chain = ChainFigures("proof", Chain(proof), list(map(record_of, results)), descriptions)
    return page.render("proof.html", title=title, chain=chain, results=results, report=report)
