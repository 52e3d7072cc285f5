"""Tables II and III of the paper remeasured, then other schemes and sets, and a long message."""

import argparse
import io
import os
import statistics
import tempfile
from collections import defaultdict
from typing import Any
from unittest import mock

from benchmarks.measuring import (
    add_largest,
    duration,
    in_new_process,
    peak_memory,
    power_of_two,
    print_machine,
    print_table,
    size,
    timed,
)
from schemes import cca, cca_log, cpa, cpa_log
from schemes.catalogue import load_kernels
from schemes.group import GroupSignature
from schemes.keys import GroupPublicKey
from schemes.stern.protocol import CHALLENGES
from sternlab.commands.progress import progress_bar

PAPERS = {"CPA": cpa.SCHEME, "CCA": cca.SCHEME}
LOGARITHMIC = {"`cpa-log`": cpa_log.SCHEME, "`cca-log`": cca_log.SCHEME}
SCHEMES = PAPERS | LOGARITHMIC
COLUMNS = ["Public key", "Signature", "KeyGen", "Sign", "Verify", "Open", "Decrypt", "Memory"]
SIZES = ("Public key", "Signature", "Memory")
REPEATS = {2: 301, 4: 31, 8: 31, 12: 31, 16: 15, 20: 5, 24: 1}
"""By log₂ of the group's size."""
KEYGEN_REPEATS = REPEATS | {4: 7, 8: 7, 12: 7, 16: 3, 20: 1}
LONG_MESSAGE_BYTES = 10**9

# Ezerman, Lee, Ling, Nguyen and Wang, Tables II and III, in bytes and seconds. Their Open does not
# verify, so it stands beside our Decrypt.
PUBLISHED_COLUMNS = ["Public key", "Signature", "KeyGen", "Sign", "Verify", "Decrypt"]
PUBLISHED = {
    "CPA": {
        4: (625e3, 111e3, 5.448, 0.044, 0.031, 0.112),
        8: (642e3, 114e3, 5.407, 0.045, 0.032, 0.111),
        12: (906e3, 159e3, 5.536, 0.058, 0.040, 0.112),
        16: (5.13e6, 876e3, 7.278, 0.282, 0.186, 0.111),
        20: (72.8e6, 12.4e6, 33.947, 3.874, 2.498, 0.111),
        24: (1.16e9, 196e6, 481.079, 61.164, 39.218, 0.111),
    },
    "CCA": {
        4: (1.06e6, 157e3, 10.660, 0.065, 0.046, 0.111),
        8: (1.08e6, 160e3, 10.605, 0.066, 0.046, 0.112),
        12: (1.34e6, 205e3, 10.731, 0.080, 0.056, 0.112),
        16: (5.56e6, 922e3, 12.438, 0.309, 0.202, 0.111),
        20: (73.2e6, 12.5e6, 39.099, 3.998, 2.504, 0.111),
        24: (1.16e9, 196e6, 490.219, 62.878, 39.358, 0.111),
    },
}
PUBLISHED_LONG_MESSAGE = {"CPA": (5.363, 5.351), "CCA": (5.382, 5.369)}
"""Sign and Verify at N=2⁸."""


def mean_size(scheme: GroupSignature, gpk: GroupPublicKey, signature: bytes) -> float:
    """The size of this signature, had each challenge come up in exactly a third of the rounds."""
    ciphertexts, proof = scheme.decode(gpk, signature)
    relation, params = scheme.relation(gpk, ciphertexts), gpk.params
    actual = sum(field.size for fields in proof.records.values() for field in fields.values())
    widths = [sum(scheme.record_fields(relation, params, c).values()) for c in CHALLENGES]
    return len(signature) - actual + params.rounds * statistics.mean(widths)


def measure(name: str, params: str, ell: int) -> dict[str, float]:
    load_kernels()
    scheme, members, times = SCHEMES[name], 1 << ell, defaultdict(list)

    def clocked(column: str, *call: Any, **options: Any) -> Any:
        result, seconds = timed(*call, **options)
        times[column].append(seconds)
        return result

    with progress_bar(f"{name} keys", members * KEYGEN_REPEATS[ell]) as advance:
        for _ in range(KEYGEN_REPEATS[ell]):
            gpk = None  # Or two keys would count towards the peak.
            gpk, gmsk, gsk = clocked("KeyGen", scheme.keygen, members, params, progress=advance)
    assert gpk is not None
    for _ in range(REPEATS[ell]):
        signature = clocked("Sign", scheme.sign, gpk, gsk[-1], b"m")
        answers = [
            clocked("Verify", scheme.verify, gpk, b"m", signature),
            clocked("Open", scheme.open, gpk, gmsk, b"m", signature),
            clocked("Decrypt", scheme.identify, gmsk, scheme.decode(gpk, signature)[0]),
        ]
        if answers != [True, members - 1, members - 1]:
            raise RuntimeError(f"an honest signature gave {answers}")
    return {column: statistics.median(values) for column, values in times.items()} | {
        "Public key": sum(map(len, gpk.pieces())),
        "Signature": mean_size(scheme, gpk, signature),
        "Memory": peak_memory(),
    }


def cells(name: str, params: str, ell: int) -> list[str]:
    ours, published = in_new_process(measure, name, params, ell), {}
    if params == "paper80" and name in PUBLISHED:
        published = dict(zip(PUBLISHED_COLUMNS, PUBLISHED[name][ell], strict=True))

    def cell(column: str) -> str:
        show = size if column in SIZES else duration
        return show(ours[column]) + (f" ({show(published[column])})" if column in published else "")

    return list(map(cell, COLUMNS))


class CountedFile(io.FileIO):
    bytes_read = 0

    def read(self, size: int | None = -1) -> bytes:
        data = super().read(size)
        self.bytes_read += len(data)
        return data


def long_message(name: str) -> list[str]:
    load_kernels()
    scheme = SCHEMES[name]
    gpk, _, gsk = scheme.keygen(256, "paper80")
    with tempfile.NamedTemporaryFile() as file:
        file.truncate(LONG_MESSAGE_BYTES)
        signing, verifying, most_read = [], [], 0.0
        for _ in range(3):
            with CountedFile(file.name) as signed, CountedFile(file.name) as verified:
                signature, seconds = timed(scheme.sign, gpk, gsk[0], signed)
                signing.append(seconds)
                valid, seconds = timed(scheme.verify, gpk, verified, signature)
                verifying.append(seconds)
            if not valid:
                raise RuntimeError("an honest signature was refused")
            most_read = max(most_read, signed.bytes_read, verified.bytes_read)
    pairs = zip((signing, verifying), PUBLISHED_LONG_MESSAGE[name], strict=True)
    times = [f"{duration(statistics.median(ours))} ({duration(theirs)})" for ours, theirs in pairs]
    return [name, *times, size(most_read), size(peak_memory())]


def first_use() -> list[str]:
    return [duration(timed(load_kernels)[1]), size(peak_memory())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_largest(parser)
    ells = range(4, parser.parse_args().largest + 1, 4)
    print_machine()
    in_new_process(load_kernels)

    for name, number in (("CPA", "II"), ("CCA", "III")):
        rows = ([power_of_two(ell), *cells(name, "paper80", ell)] for ell in ells)
        print_table(f"Table {number}: {name} at `paper80`", ["N", *COLUMNS], rows)

    some = [ell for ell in ells if ell in (8, 16, 20)]
    groups = [(name, ell) for name in LOGARITHMIC for ell in some]
    if 24 in ells:  # One scheme is enough: they differ only in work that does not grow with N.
        groups.append(("`cca-log`", 24))
    rows = ([f"{name}, {power_of_two(e)}", *cells(name, "paper80", e)] for name, e in groups)
    print_table("The logarithmic schemes at `paper80`", ["Scheme, N", *COLUMNS], rows)

    groups = [(name, ell) for name in ("CCA", "`cca-log`") for ell in some[:2]]
    rows = ([f"{name}, {power_of_two(e)}", *cells(name, "std128", e)] for name, e in groups)
    print_table("`std128`", ["Scheme, N", *COLUMNS], rows)

    rows = ([f"`{params}`", *cells("CCA", params, 2)] for params in ("toy", "high-rate"))
    print_table("The sets for experiments: CCA, N=4", ["Set", *COLUMNS], rows)

    rows = (in_new_process(long_message, name) for name in PAPERS)
    header = ["Scheme", "Sign", "Verify", "Read by one call", "Memory"]
    print_table("A 1 GB message: `paper80`, N=2⁸", header, rows)

    with tempfile.TemporaryDirectory() as cache, mock.patch.dict(os.environ, NUMBA_CACHE_DIR=cache):
        rows = ([run, *in_new_process(first_use)] for run in ("First run", "Later runs"))
        print_table("Compiling or loading the kernels", ["", "Time", "Memory"], rows)


if __name__ == "__main__":
    main()
