import json

import pytest

from schemes import load_key
from tests.schemes import known_answers
from tests.schemes.groups import SCHEMES

VECTORS = json.loads(known_answers.PATH.read_text())


def label(vector):
    return "{scheme}-{params}".format(**vector["inputs"])


def test_each_scheme_and_parameter_set_has_a_vector():
    assert [vector["inputs"] for vector in VECTORS] == known_answers.INPUTS


@pytest.mark.parametrize("vector", VECTORS, ids=label)
def test_the_same_seed_gives_the_same_bytes(vector):
    assert known_answers.summary(known_answers.outputs(**vector["inputs"])) == vector["outputs"]


def test_control_another_seed_changes_every_output():
    other = known_answers.summary(known_answers.outputs(**VECTORS[0]["inputs"] | {"seed": 2}))
    assert all(other[name] != output for name, output in VECTORS[0]["outputs"].items())


@pytest.mark.parametrize("vector", [v for v in VECTORS if "hex" in v], ids=label)
def test_stored_keys_and_signatures_still_work(vector):
    inputs, stored = vector["inputs"], {k: bytes.fromhex(v) for k, v in vector["hex"].items()}
    scheme, message = SCHEMES[inputs["scheme"]], inputs["message"].encode()
    gpk, gmsk, gsk, member = (load_key(stored[name]) for name in ("gpk", "gmsk", "gsk", "member"))
    assert scheme.open(gpk, gmsk, message, stored["signature"]) == inputs["signer"]
    assert gsk[inputs["signer"]] == member
    assert scheme.verify(gpk, b"new", scheme.sign(gpk, member, b"new"))
