"""Coverage-guided fuzzing of every parser, with bounds checks in the kernels.

    pip install atheris
    python -m tests.fuzz.run FOLDER -max_total_time=300

FOLDER keeps the corpus and any failing input. Further arguments go to libFuzzer. The first byte of
an input chooses its target.
"""

import gc
import os
import sys
from pathlib import Path
from types import FunctionType


def main():
    folder, *options = sys.argv[1:]
    corpus = Path(folder, "corpus")
    corpus.mkdir(parents=True, exist_ok=True)
    # The usual cache holds kernels that were compiled without the checks.
    os.environ.update(NUMBA_BOUNDSCHECK="1", NUMBA_CACHE_DIR=str(Path(folder, "kernels")))

    import atheris

    from tests.fuzz import targets

    for target, inputs in targets.examples().items():
        for i, data in enumerate(inputs):
            chooser = bytes([targets.TARGETS.index(target)])
            (corpus / f"{target.__name__}-{i}").write_bytes(chooser + data)
            target(data)
    for function in _functions():
        atheris.instrument_func(function)

    def one_input(data):
        if data:
            targets.TARGETS[data[0] % len(targets.TARGETS)](data[1:])

    prefix = f"-artifact_prefix={folder}{os.sep}"
    atheris.Setup([sys.argv[0], str(corpus), prefix, "-timeout=20", *options], one_input)
    atheris.Fuzz()


def _functions():
    """Ours, but for the kernels: Numba cannot compile instrumented bytecode."""
    return [
        value
        for value in gc.get_objects()
        if isinstance(value, FunctionType)
        and (module := str(value.__globals__.get("__name__"))).startswith(("schemes", "sternlab"))
        and not module.startswith("schemes.kernels")
    ]


if __name__ == "__main__":
    main()
