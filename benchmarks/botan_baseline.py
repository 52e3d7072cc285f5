"""Botan's McEliece at n=2048, t=32, for whichever Python has Botan 2.

For each line "keygen" or "decrypt" on standard input, it prints the CPU seconds of one call.
"""

import sys
import time

import botan2  # type: ignore[import-not-found]

CIPHER, PLAINTEXT = "AES-256/OCB", b"\7"


def main() -> None:
    rng = botan2.RandomNumberGenerator()
    key = botan2.PrivateKey.create("mceliece", [2048, 32], rng)
    ciphertext = botan2.mceies_encrypt(key.get_public_key(), rng, CIPHER, PLAINTEXT, b"")
    tasks = {
        "keygen": lambda: botan2.PrivateKey.create("mceliece", [2048, 32], rng),
        "decrypt": lambda: botan2.mceies_decrypt(key, CIPHER, ciphertext, b""),
    }
    if tasks["decrypt"]() != PLAINTEXT:
        sys.exit("Botan decrypted to another plaintext")
    for line in sys.stdin:
        start = time.process_time()
        tasks[line.strip()]()
        print(time.process_time() - start, flush=True)


if __name__ == "__main__":
    main()
