"""Any byte string is a safe argument, and none but the signature itself verifies."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemes import Params, Tape, cca, cca_log, cpa, cpa_log
from schemes.group import GroupSignature
from schemes.header import HEADER_BYTES
from tests.fuzz import targets

# No length is a multiple of 8, so every field has padding. A changed round still meets a full
# 256-bit hash, so few rounds do not weaken these tests.
SMALL = Params.named("toy").replace(n=29, t=3, m=27, r=9, omega=4, rounds=4)
SMALL = SMALL.replace(seed_bits=16, commit_bits=61)


def signed(scheme, members=5):
    """A signature with a record for each of the three challenges."""
    gpk, gmsk, gsk = scheme.keygen(members, SMALL, tape := Tape(1))
    while True:
        signature = scheme.sign(gpk, gsk[4], b"m", tape)
        if len(scheme.decode(gpk, signature)[1].records) == 3:
            return gpk, gmsk, signature


def flips(data):
    for bit in range(8 * len(data)):
        yield (int.from_bytes(data, "little") ^ 1 << bit).to_bytes(len(data), "little")


def cuts(data):
    return (data[:length] for length in range(len(data)))


def extensions(data):
    return (data + extra for extra in (b"\0", b"\n", b"\xff", bytes(64), data))


@pytest.mark.parametrize("change", [flips, cuts, extensions])
@pytest.mark.parametrize(
    ("scheme", "members"),
    [(cpa.SCHEME, 5), (cca.SCHEME, 5), (cpa_log.SCHEME, 5), (cca_log.SCHEME, 1025)],
    ids=["cpa", "cca", "cpa-log with one leaf", "cca-log with a tree"],
)
def test_no_changed_signature_verifies(scheme, members, change):
    gpk, gmsk, signature = signed(scheme, members)
    assert scheme.open(gpk, gmsk, b"m", signature) == 4
    assert not any(scheme.verify(gpk, b"m", changed) for changed in change(signature))
    for changed in list(change(signature))[::16]:
        assert scheme.open(gpk, gmsk, b"m", changed) is None


def test_a_scheme_that_ignores_trailing_bytes_is_caught():
    class Lax(GroupSignature):
        def check_end(self, reader):
            pass

    gpk, _, signature = signed(lax := Lax(ciphertexts=1))
    assert all(lax.verify(gpk, b"m", changed) for changed in extensions(signature))


@pytest.mark.parametrize("signature", [None, "text", 5, [1, 2], memoryview(b"abcd")[::2]])
def test_what_is_no_byte_string_is_no_signature(signature):
    gpk, gmsk, _ = signed(cca.SCHEME)
    assert cca.verify(gpk, b"m", signature) is False
    assert cca.open(gpk, gmsk, b"m", signature) is None


@st.composite
def near(draw, examples):
    """An example with a few bytes overwritten, inserted or removed, often in its header."""
    data = bytearray(draw(st.sampled_from(examples)))
    for _ in range(draw(st.integers(0, 3))):
        start = draw(st.integers(0, HEADER_BYTES) | st.integers(0, len(data)))
        new = draw(st.binary(max_size=4))
        data[start : start + draw(st.just(len(new)) | st.integers(0, 40))] = new
    return bytes(data)


@pytest.mark.parametrize("target", targets.TARGETS, ids=lambda target: target.__name__)
def test_every_parser_copes_with_any_bytes(target):
    examples = targets.examples()[target]
    given(near(examples))(target)()
    given(st.binary())(target)()
