"""Audits a release with a known flaw, and the next: python -m benchmarks.old_ecdsa

ecdsa 0.13.2 accepts signatures whose DER encoding is malformed (CVE-2019-14859). Each release is
installed into a folder of its own, which is removed afterwards.
"""

import importlib
import os
import subprocess
import sys
import tempfile
import time
from typing import Any

from schemes import Tape

RELEASES = ("0.13.2", "0.13.3")


class Ecdsa:
    """On the library's default curve. With no low-s rule, (r, q − s) verifies in any release."""

    def __init__(self) -> None:
        self.ecdsa = importlib.import_module("ecdsa")

    def keygen(self, tape: Tape) -> tuple[Any, Any]:
        key = self.ecdsa.SigningKey.generate(entropy=tape.read)
        return key.get_verifying_key(), key

    def sign(self, secret: Any, message: bytes, tape: Tape) -> Any:
        return secret.sign(message, entropy=tape.read, sigencode=self.ecdsa.util.sigencode_der)

    def verify(self, public: Any, message: bytes, signature: bytes) -> Any:
        return public.verify(signature, message, sigdecode=self.ecdsa.util.sigdecode_der)


def main() -> None:
    for release in RELEASES:
        with tempfile.TemporaryDirectory() as folder:
            install = ["pip", "install", "--quiet", "--target", folder, f"ecdsa=={release}"]
            subprocess.run([sys.executable, "-m", *install], check=True)
            path = os.pathsep.join(filter(None, [folder, os.environ.get("PYTHONPATH")]))
            audit = ["sternlab", "audit", f"{os.path.relpath(__file__)}:Ecdsa", "--seed", "1"]
            started = time.perf_counter()
            status = subprocess.call(
                [sys.executable, "-m", *audit, *sys.argv[1:]], env=os.environ | {"PYTHONPATH": path}
            )
            print(f"\necdsa {release}: status {status} in {time.perf_counter() - started:.0f} s\n")


if __name__ == "__main__":
    main()
