"""The files of format 1 stay readable, and docs/formats.md says all that there is to say."""

import ast
import json
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import sternlab
from schemes import (
    Params,
    Tape,
    cca,
    cpa,
    identification,
    load_key,
    nizk,
    ring,
    stern,
    verifiable,
)
from schemes.algebra.bits import Matrix
from tests.schemes import format_verifier as page

FIXTURES = Path(__file__).parents[1] / "fixtures" / "format-1"
MESSAGE = (FIXTURES / "message").read_bytes()
PUBLIC = json.loads((FIXTURES / "proofs" / "public.json").read_text())
PARAMS = Params(**PUBLIC["parameters"])
LAST_MEMBER = {"cpa": 2, "cca": 4, "armored": 1}
groups = pytest.mark.parametrize("group", LAST_MEMBER)


def binary(group, name):
    data = (FIXTURES / group / name).read_bytes()
    return page.unarmor(data.decode()) if group == "armored" else data


def altered(data):
    """A bit flipped in every 23rd byte, then one byte fewer and one more."""
    for i in range(0, len(data), 23):
        yield data[:i] + bytes([data[i] ^ 1 << i % 8]) + data[i + 1 :]
    yield from (data[:-1], data + b"\0")


def test_the_verifier_of_the_page_uses_the_standard_library_alone():
    nodes = list(ast.walk(ast.parse(Path(page.__file__).read_text(encoding="utf-8"))))
    modules = {alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names}
    modules |= {n.module for n in nodes if isinstance(n, ast.ImportFrom)}
    assert modules and modules <= sys.stdlib_module_names


@groups
def test_this_release_reads_the_fixtures(group):
    folder, last = FIXTURES / group, LAST_MEMBER[group]
    gpk, manager = folder / "group.pub", folder / "manager.key"
    assert sternlab.open(gpk, manager, MESSAGE, folder / "signature") == last
    assert not sternlab.verify(gpk, MESSAGE + b"!", folder / "signature")
    issuer = load_key(binary(group, "issuer.key"))
    for j in range(last + 1):
        assert issuer[j].to_bytes() == binary(group, f"members/{j}.key")
        signature = sternlab.sign(gpk, folder / "members" / f"{j}.key", b"new", seed=j)
        assert sternlab.open(gpk, manager, b"new", signature) == j


@groups
def test_the_page_verifies_the_fixtures_and_nothing_near_them(group):
    accepts = partial(
        page.passes, page.check_signature, page.read_group(binary(group, "group.pub"))
    )
    signature = binary(group, "signature")
    assert accepts(MESSAGE, signature)
    assert not accepts(MESSAGE + b"!", signature)
    assert not any(accepts(MESSAGE, other) for other in altered(signature))


@pytest.mark.parametrize(
    ("scheme", "members", "params"),
    [
        (cpa, 300, Params.named("toy")),
        (cca, 2, Params.named("toy").replace(omega=60, rounds=300, seed_bits=8)),
        (cca, 9, Params.named("paper80").replace(rounds=12)),
    ],
    ids=["an index of two bytes", "dense vectors and many rounds", "full length"],
)
def test_the_page_verifies_new_signatures(scheme, members, params):
    gpk, _, gsk = scheme.keygen(members, params, Tape(1))
    signature = scheme.sign(gpk, gsk[-1], b"", Tape(2))
    assert page.passes(page.check_signature, page.read_group(gpk.to_bytes()), b"", signature)
    assert page.member_key(gsk.to_bytes(), members - 1) == gsk[-1].to_bytes()


@groups
def test_the_page_explains_the_secret_keys(group):
    for j in range(LAST_MEMBER[group] + 1):
        assert page.member_key(binary(group, "issuer.key"), j) == binary(group, f"members/{j}.key")
    G = page.read_group(binary(group, "group.pub")).G
    assert page.public_matrix(binary(group, "manager.key")) == G[0]


def test_the_page_explains_tapes():
    assert page.first_draw(7, ["a", "β"], 40) == Tape(7).child("a", "β").read(40)


def by_the_page(name, proof):
    def numbers(rows):
        return [int.from_bytes(bytes.fromhex(row), "little") for row in rows]

    H, ys, G = (numbers(PUBLIC[key]) for key in ("H", "ring", "G"))
    p, (c,) = PARAMS, numbers([PUBLIC["c"]])
    sizes = (p.rounds, p.seed_bits, p.commit_bits)
    check = {
        "identification": (page.check_identification, H, ys[-1], p.m, p.omega, sizes, MESSAGE),
        "ring": (page.check_ring, H, ys, p.m, p.omega, sizes, MESSAGE),
        "verifiable": (page.check_encryption, G, c, p.n, p.t, page.Weight(4, 1), sizes),
    }[name]
    return page.passes(*check, proof)


def by_this_release(name, proof):
    def matrix(rows, length):
        return Matrix.from_packed(
            np.array([list(bytes.fromhex(r)) for r in rows], np.uint8), length
        )

    H = matrix(PUBLIC["H"], PARAMS.m)
    keys = [identification.PublicKey(PARAMS, H, y) for y in matrix(PUBLIC["ring"], PARAMS.r)]
    if name == "identification":
        return nizk.verify(identification.relation(keys[-1]), MESSAGE, proof, params=PARAMS)
    if name == "ring":
        return ring.verify(keys, MESSAGE, proof)
    c = matrix([PUBLIC["c"]], PARAMS.n)[0]
    G, condition = matrix(PUBLIC["G"], PARAMS.n), stern.FixedWeight("m", 4, 1)
    return verifiable.verify(G, c, condition, proof, params=PARAMS)


@pytest.mark.parametrize("accepts", [by_the_page, by_this_release])
@pytest.mark.parametrize("name", ["identification", "ring", "verifiable"])
def test_the_proofs_verify_and_nothing_near_them(name, accepts):
    proof = (FIXTURES / "proofs" / name).read_bytes()
    assert accepts(name, proof)
    assert not any(accepts(name, other) for other in altered(proof))
