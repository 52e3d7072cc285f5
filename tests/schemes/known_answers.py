"""Write known_answers.json: `python -m tests.schemes.known_answers`.

The vectors pin format version 1. They come from this implementation, so they detect change, not
error. If they stop matching, keys and signatures that users hold have stopped working too.
"""

import hashlib
import json
from pathlib import Path

from schemes import Tape
from schemes.params import PARAMETER_SETS
from tests.schemes.groups import SCHEMES

PATH = Path(__file__).with_suffix(".json")
INPUTS = [
    {"scheme": scheme, "params": params, "members": 11, "signer": 6, "seed": 1, "message": "abc"}
    for params in PARAMETER_SETS
    for scheme in SCHEMES
]


def outputs(scheme, params, members, signer, seed, message):
    gpk, gmsk, gsk = SCHEMES[scheme].keygen(members, params, Tape(seed).child("keygen"))
    signature = SCHEMES[scheme].sign(gpk, gsk[signer], message.encode(), Tape(seed).child("sign"))
    keys = {"gpk": gpk, "gmsk": gmsk, "gsk": gsk, "member": gsk[signer]}
    return {name: key.to_bytes() for name, key in keys.items()} | {"signature": signature}


def summary(encodings):
    return {
        name: {"bytes": len(data), "sha256": hashlib.sha256(data).hexdigest()}
        for name, data in encodings.items()
    }


def vector(inputs):
    encodings = outputs(**inputs)
    whole = {name: data.hex() for name, data in encodings.items()}
    small = inputs["params"] == "toy"
    return {"inputs": inputs, "outputs": summary(encodings)} | ({"hex": whole} if small else {})


if __name__ == "__main__":
    PATH.write_text(json.dumps([vector(inputs) for inputs in INPUTS], indent=1) + "\n")
