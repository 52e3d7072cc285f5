"""Audits a release with a known flaw, and the next: python -m benchmarks.old_ecdsa

ecdsa 0.13.2 accepts signatures whose DER encoding is malformed (CVE-2019-14859). Each release is
installed into a folder of its own, which is removed afterwards.
"""

import os
import subprocess
import sys
import tempfile
import time

RELEASES = ("0.13.2", "0.13.3")


class Ecdsa:
    def __init__(self):
        import ecdsa

        self.ecdsa = ecdsa

    def keygen(self, tape):
        key = self.ecdsa.SigningKey.generate(entropy=tape.read)
        return key.get_verifying_key(), key

    def sign(self, secret, message, tape):
        return secret.sign(message, entropy=tape.read, sigencode=self.ecdsa.util.sigencode_der)

    def verify(self, public, message, signature):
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
