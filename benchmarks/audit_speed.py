"""Times audits on two workers, start-up included: python -m benchmarks.audit_speed"""

import hmac
import os
import subprocess
import sys
import time

from schemes import Tape

TARGETS = [
    "cca",
    "examples/audit/aes_gcm.py:AesGcm",
    "examples/audit/ed25519.py:Ed25519",
    f"{os.path.relpath(__file__)}:Millisecond",
    "examples/proofs/encrypt_then_mac.py:proof",
]


class Millisecond:
    """A MAC whose every call computes for a millisecond."""

    symmetric = True

    def keygen(self, tape: Tape) -> tuple[bytes, bytes]:
        key = self.tag(tape.read(32), b"")
        return key, key

    def sign(self, key: bytes, message: bytes, tape: Tape) -> bytes:
        return self.tag(key, message)

    def verify(self, key: bytes, message: bytes, tag: bytes) -> bool:
        return tag == self.tag(key, message)

    def tag(self, key: bytes, message: bytes) -> bytes:
        end = time.thread_time() + 0.001
        while time.thread_time() < end:
            pass
        return hmac.digest(key, message, "sha256")


def main() -> None:
    for target in sys.argv[1:] or TARGETS:
        command = [sys.executable, "-m", "sternlab", "audit", target, "--seed=1", "--workers=2"]
        started = time.perf_counter()
        status = subprocess.call(command, stdout=subprocess.DEVNULL)
        print(f"{target:48} {time.perf_counter() - started:5.1f} s  status {status}", flush=True)


if __name__ == "__main__":
    main()
