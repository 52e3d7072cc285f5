"""The files of format 2 stay readable, and docs/formats.md says all that there is to say."""

from functools import partial
from pathlib import Path

import pytest

import sternlab
from schemes import FormatError, Params, Tape, cca_log, cpa_log, load_key
from schemes.catalogue import scheme_named
from tests.schemes import format_verifier as page
from tests.schemes.log_format_verifier import check_signature

FIXTURES = Path(__file__).parents[1] / "fixtures" / "format-2"
MESSAGE = (FIXTURES / "message").read_bytes()
LAST_MEMBER = {"cpa-log": 2, "cca-log": 1024}
TOY = Params.named("toy")
groups = pytest.mark.parametrize("group", LAST_MEMBER)


def binary(group, name):
    return (FIXTURES / group / name).read_bytes()


@groups
def test_this_release_reads_the_fixtures(group):
    folder = FIXTURES / group
    gpk, manager, signature = (folder / name for name in ("group.pub", "manager.key", "signature"))
    assert sternlab.open(gpk, manager, MESSAGE, signature) == LAST_MEMBER[group]
    assert not sternlab.verify(gpk, MESSAGE + b"!", signature)
    for file in (gpk, signature):
        facts = sternlab.inspect(file)
        assert (facts["scheme"], facts["format_version"]) == (group, 2)


@groups
def test_the_same_seed_gives_the_same_bytes(group):
    scheme, last = scheme_named(group), LAST_MEMBER[group]
    gpk, gmsk, gsk = scheme.keygen(last + 1, load_key(binary(group, "group.pub")).params, Tape(2))
    names = ["group.pub", "manager.key", "issuer.key", f"members/{last}.key"]
    assert [key.to_bytes() for key in (gpk, gmsk, gsk, gsk[last])] == [
        binary(group, name) for name in names
    ]
    assert scheme.sign(gpk, gsk[last], MESSAGE, Tape(2)) == binary(group, "signature")


@groups
def test_the_page_verifies_the_fixtures_and_nothing_near_them(group):
    accepts = partial(page.passes, check_signature, page.read_group(binary(group, "group.pub")))
    signature = binary(group, "signature")
    assert accepts(MESSAGE, signature)
    assert not accepts(MESSAGE + b"!", signature)
    for i in range(0, len(signature), len(signature) // 11):
        assert not accepts(MESSAGE, signature[:i] + bytes([signature[i] ^ 1]) + signature[i + 1 :])


@pytest.mark.parametrize(
    ("scheme", "members", "params"),
    [
        (cpa_log, 300, TOY.replace(seed_bits=8)),
        (cpa_log, 513, TOY.replace(seed_bits=256)),
        (cpa_log, 2**16 + 1, TOY.replace(rounds=6, seed_bits=56)),
        (cca_log, 600, Params.named("paper80").replace(n=512, rounds=9)),
    ],
    ids=["one leaf", "the longest seeds", "two tiles", "long keys"],
)
def test_the_page_verifies_new_signatures(scheme, members, params):
    gpk, _, gsk = scheme.keygen(members, params, Tape(1))
    signature = scheme.sign(gpk, gsk[-1], b"", Tape(2))
    assert page.passes(check_signature, page.read_group(gpk.to_bytes()), b"", signature)


@pytest.mark.parametrize(
    ("offset", "value", "cause"),
    [
        (8, 1, "no scheme has 3 ciphertexts"),
        (8, 3, "format version 3, but this release reads only up to 2: upgrade"),
        (10, 1, "only up to 1 for the cpa scheme"),
        (10, 5, "the header is corrupted"),
    ],
)
def test_the_version_and_the_scheme_must_agree(offset, value, cause):
    data = bytearray(binary("cpa-log", "issuer.key"))
    data[offset] = value
    with pytest.raises(FormatError, match=cause):
        load_key(data)
