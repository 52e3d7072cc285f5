"""Score the protocol checks on a set of targets: python -m benchmarks.protocols FILE.py [NAME…]

The file has two dicts of protocol classes, BROKEN and SOUND. A broken one counts as refuted only
if a check fails; an error does not count. A sound one must pass all four.
"""

import argparse
import time

import sternlab
from sternlab.files.user_code import load_object


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("names", nargs="*", help="only these targets")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--verbose", action="store_true", help="say what each check found")
    options = parser.parse_args()
    sets = {kind: load_object(f"{options.file}:{kind}") for kind in ("BROKEN", "SOUND")}
    slowest = 0.0
    for kind, targets in sets.items():
        chosen = [name for name in targets if name in (options.names or targets)]
        right = 0
        for name in chosen:
            started = time.process_time()
            result = sternlab.check_protocol(targets[name], seed=options.seed, workers=1)
            seconds = time.process_time() - started
            slowest = max(slowest, seconds)
            refuted = any(claim.outcome == "failed" for claim in result.claims)
            is_right = refuted if kind == "BROKEN" else result.as_expected
            right += is_right
            unpassed = [claim for claim in result.claims if not claim.as_expected]
            found = ", ".join(f"{claim.id} {claim.outcome}" for claim in unpassed) or "passed"
            print(
                f"{'right' if is_right else 'WRONG'} {seconds:5.1f} s  {name}: {found}", flush=True
            )
            for claim in unpassed if options.verbose or not is_right else ():
                print(f"    {claim.summary}")
        print(f"{kind}: {right} of {len(chosen)} {'refuted' if kind == 'BROKEN' else 'passed'}\n")
    print(f"The slowest took {slowest:.1f} s of CPU time.")


if __name__ == "__main__":
    main()
