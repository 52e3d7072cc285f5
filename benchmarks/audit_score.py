"""Scores the audit on a set of targets: python -m benchmarks.audit_score FILE.py [NAME ...]

The file has two collections, BROKEN and SOUND, either by name or of classes. A score says
something about the audit only on the first try, and on a set written without sight of it.
"""

import argparse
import time
from collections.abc import Mapping
from typing import Any

import sternlab
from sternlab.files.user_code import load_object


def targets(path: str, label: str) -> dict[str, Any]:
    found = load_object(f"{path}:{label}")
    if isinstance(found, Mapping) and all(isinstance(name, str) for name in found):
        return dict(found)
    return {target.__name__: target for target in found}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("names", nargs="*", help="only these targets")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--first", action="store_true", help="stop each audit at its first finding")
    given = parser.parse_args()
    for label in ("BROKEN", "SOUND"):
        chosen = targets(given.file, label)
        chosen = {name: chosen[name] for name in chosen if name in (given.names or chosen)}
        flagged = 0
        for name, target in chosen.items():
            started = time.perf_counter()
            result = sternlab.audit(
                target, seed=given.seed, workers=given.workers, first=given.first, progress=False
            )
            flagged += bool(result.findings)
            stopped = [f"({outcome.id} stopped)" for outcome in result.claims if outcome.stopped]
            verdict = " ".join([*result.caught_by, *stopped[:2]]) or "nothing found"
            print(f"{name:32} {time.perf_counter() - started:5.1f} s  {verdict}", flush=True)
        print(f"{label}: a finding for {flagged} of {len(chosen)}\n")


if __name__ == "__main__":
    main()
