"""KeyGen, Sign, Verify and Open, as a user calls them."""

import io
import itertools
import tracemalloc

import attrs
import numpy as np
import pytest

from schemes import Params, Tape, Vector, cca, cpa
from schemes.algebra.elimination import solve
from schemes.group import GroupSignature
from schemes.hashing import message_digest
from schemes.params import PARAMETER_SETS
from tests.schemes.groups import SCHEMES, group

TOY = Params.named("toy")


@pytest.fixture(params=SCHEMES)
def scheme(request):
    return SCHEMES[request.param]


def signs_and_opens(scheme, keys, j, message=b"m"):
    gpk, gmsk, gsk = keys
    signature = scheme.sign(gpk, gsk[j], message, Tape(j))
    verdict = scheme.verify(gpk, message, signature)
    return verdict is True and scheme.open(gpk, gmsk, message, signature) == j


@pytest.mark.parametrize("params", PARAMETER_SETS)
def test_the_first_and_last_signer_at_each_parameter_set(scheme, params):
    keys = group(scheme.name, 5, params)
    assert signs_and_opens(scheme, keys, 0) and signs_and_opens(scheme, keys, 4)


@pytest.mark.parametrize("members", [2, 3, 4, 63, 64, 65, 256, 257, 4097, 2**16 + 1])
def test_the_first_and_last_signer_at_awkward_group_sizes(scheme, members):
    keys = scheme.keygen(members, "toy", Tape(members))
    assert len(keys[2]) == members
    assert signs_and_opens(scheme, keys, 0) and signs_and_opens(scheme, keys, members - 1)


def test_every_member_has_a_key_of_its_own_that_opens_to_it(scheme):
    keys = gpk, _, gsk = group(scheme.name, 11)
    assert len({key.s for key in gsk}) == 11
    for j, key in enumerate(gsk):
        assert key.s.weight == TOY.omega and gpk.H @ key.s == gpk.y[j]
        assert signs_and_opens(scheme, keys, j)


@pytest.mark.parametrize(
    "changes",
    [
        {"n": 8, "t": 2, "m": 2, "r": 1, "omega": 1},
        {"n": 50, "t": 3, "m": 67, "r": 13, "omega": 66},
        {"rounds": 1, "seed_bits": 8, "commit_bits": 1},
        {"rounds": 1024, "seed_bits": 256, "commit_bits": 13},
    ],
    ids=str,
)
def test_custom_parameters_at_the_limits(scheme, changes):
    assert signs_and_opens(scheme, scheme.keygen(2, TOY.replace(**changes), Tape(1)), 1)


@pytest.mark.parametrize("members", [-1, 0, 1, 2**24 + 1])
def test_a_group_size_out_of_range_is_refused(members):
    with pytest.raises(ValueError, match="2 to 2"):
        cpa.keygen(members, "toy")


def test_a_member_of_the_largest_group_is_derived_on_demand():
    _, _, gsk = group("cpa")
    largest = attrs.evolve(gsk, setup=attrs.evolve(gsk.setup, members=2**24))
    assert largest[-1].index == 2**24 - 1 and largest[-1].s.weight == TOY.omega
    with pytest.raises(IndexError, match="no member"):
        largest[2**24]


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int32, np.int64, np.uint64])
def test_numpy_integers_act_as_python_ones(scheme, kind):
    params = TOY.replace(t=kind(5), rounds=kind(24))
    gpk, gmsk, gsk = scheme.keygen(kind(100), params, Tape(kind(7)))
    assert gpk == scheme.keygen(100, "toy", Tape(7))[0]
    signature = scheme.sign(gpk, gsk[kind(99)], b"m", Tape(kind(1)))
    assert signature == scheme.sign(gpk, gsk[99], b"m", Tape(1))
    opened = scheme.open(gpk, gmsk, b"m", signature)
    assert opened == 99 and type(opened) is int and gpk.y[kind(99)] == gpk.y[99]


def test_the_empty_message(scheme):
    keys = gpk, _, gsk = group(scheme.name)
    assert signs_and_opens(scheme, keys, 2, b"")
    assert not scheme.verify(gpk, b"\0", scheme.sign(gpk, gsk[2], b"", Tape(1)))


def test_a_file_and_its_bytes_are_the_same_message(scheme, tmp_path):
    gpk, gmsk, gsk = group(scheme.name)
    message, path = Tape(1).read(2**21 + 3), tmp_path / "message"
    path.write_bytes(message)
    signature = scheme.sign(gpk, gsk[1], message, Tape(2))
    with path.open("rb") as file:
        assert scheme.sign(gpk, gsk[1], file, Tape(2)) == signature
    for same in (io.BytesIO(message), bytearray(message), memoryview(message)):
        assert scheme.open(gpk, gmsk, same, signature) == 1
    assert not scheme.verify(gpk, io.BytesIO(message[:-1]), signature)


class Zeros(io.RawIOBase):
    """A pipe: it cannot seek, and gives fewer bytes than it is asked for."""

    def __init__(self, size):
        self.left = size

    def readinto(self, buffer):
        size = min(self.left, len(buffer), 300_000)
        buffer[:size] = bytes(size)
        self.left -= size
        return size


def peak_memory(call):
    tracemalloc.start()
    try:
        return call(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_long_message_streams_in_constant_memory():
    (gpk, _, gsk), size = group("cpa"), 2**25
    cpa.sign(gpk, gsk[0], b"compile the kernels first")
    streamed, small = peak_memory(lambda: cpa.sign(gpk, gsk[0], Zeros(size), Tape(1)))
    whole, large = peak_memory(lambda: cpa.sign(gpk, gsk[0], bytes(size), Tape(1)))
    assert streamed == whole and small < size / 4 < large


@pytest.mark.parametrize("message", ["text", io.StringIO("text"), None, 5])
def test_a_message_that_is_not_bytes_is_refused(message):
    gpk, _, gsk = group("cpa")
    with pytest.raises(TypeError, match="bytes or a file"):
        cpa.sign(gpk, gsk[0], message)


@pytest.mark.parametrize("challenge", [1, 2, 3])
def test_a_signature_whose_challenges_all_agree(scheme, challenge):
    """With three rounds, the real H gives one in 27 signatures that way."""
    gpk, gmsk, gsk = group(scheme.name, 5, TOY.replace(rounds=3))
    signatures = (scheme.sign(gpk, gsk[4], b"m", Tape(i)) for i in range(1000))
    signature = next(s for s in signatures if set(scheme.decode(gpk, s)[1].records) == {challenge})
    assert scheme.open(gpk, gmsk, b"m", signature) == 4
    assert not scheme.verify(gpk, b"other", signature)


@pytest.mark.parametrize("challenge", [1, 2, 3])
def test_all_140_challenges_may_agree(scheme, challenge):
    class Constant(GroupSignature):
        def challenges(self, digest, rounds):
            return np.full(rounds, challenge, np.uint8)

    keys = group(scheme.name, 5, "paper80")
    assert signs_and_opens(Constant(ciphertexts=scheme.ciphertexts), keys, 4)


def test_open_verifies_first(scheme):
    gpk, gmsk, gsk = group(scheme.name)
    signature = scheme.sign(gpk, gsk[3], b"m", Tape(1))
    assert scheme.identify(gmsk, scheme.decode(gpk, signature)[0]) == 3
    assert scheme.open(gpk, gmsk, b"other", signature) is None


def test_H_binds_the_message_the_whole_key_and_each_ciphertext(scheme):
    gpk, _, _ = group(scheme.name)
    c = list(scheme.encrypt_index(gpk, 0, Tape(1))[0])

    def changed(bits):
        return bits ^ Vector.from_support([bits.length - 1], bits.length)

    def each_changed(items):
        return [(*items[:i], changed(item), *items[i + 1 :]) for i, item in enumerate(items)]

    keys = [gpk, attrs.evolve(gpk, H=changed(gpk.H)), attrs.evolve(gpk, y=changed(gpk.y))]
    keys += [attrs.evolve(gpk, G=G) for G in each_changed(gpk.G)]
    keys += [attrs.evolve(gpk, setup=attrs.evolve(gpk.setup, members=6))]
    digests = [message_digest(b"m"), message_digest(b"n")]
    inputs = list(itertools.product(keys, digests, [c, *each_changed(c)]))
    assert len({scheme.context(*arguments) for arguments in inputs}) == len(inputs)


def test_coins_are_fresh_unless_a_tape_repeats_them(scheme):
    gpk, _, gsk = group(scheme.name)
    assert scheme.keygen(2, "toy")[0] != scheme.keygen(2, "toy")[0]
    assert scheme.sign(gpk, gsk[0], b"m") != scheme.sign(gpk, gsk[0], b"m")
    tape = Tape(1)
    first, second = (scheme.sign(gpk, gsk[0], b"m", tape) for _ in range(2))
    assert second != first == scheme.sign(gpk, gsk[0], b"m", Tape(1))


def test_a_repeated_tape_shares_no_coins_between_messages_or_signers(scheme):
    gpk, _, gsk = group(scheme.name)
    seen = []
    for j, message in [(0, b"a"), (0, b"b"), (1, b"a")]:
        ciphertexts, proof = scheme.decode(gpk, scheme.sign(gpk, gsk[j], message, Tape(1)))
        seen += [proof.salt, *(c.to_bytes() for c in ciphertexts)]
        for records in proof.records.values():
            secrets = records.keys() & {"mask_seed", "permutation_seed", "rho3"}
            seen += [bytes(row) for name in secrets for row in records[name]]
    assert len(set(seen)) == len(seen) > 3 * 2 * TOY.rounds


def test_keys_of_another_group_scheme_or_kind_are_named(scheme):
    gpk, gmsk, gsk = group(scheme.name)
    other_gpk, other_gmsk, other_gsk = scheme.keygen(5, "toy", Tape("other"))
    signature = scheme.sign(gpk, gsk[0], b"m", Tape(1))
    assert not scheme.verify(other_gpk, b"m", signature)
    with pytest.raises(ValueError, match="another group"):
        scheme.sign(gpk, other_gsk[0], b"m")
    with pytest.raises(ValueError, match="another group"):
        scheme.open(gpk, other_gmsk, b"m", signature)
    with pytest.raises(ValueError, match="scheme"):
        (cca if scheme.name == "cpa" else cpa).verify(gpk, b"m", signature)
    with pytest.raises(TypeError, match="member key"):
        scheme.sign(gpk, gmsk, b"m")


def test_only_the_right_secret_signs_for_an_index(scheme):
    gpk, _, gsk = group(scheme.name)
    too_heavy = solve(gpk.H, gpk.y[1])
    assert too_heavy.weight != TOY.omega
    for s in (gsk[0].s, too_heavy):
        with pytest.raises(ValueError, match="does not satisfy"):
            scheme.sign(gpk, gpk.member_key(1, s), b"m")


def test_a_padding_index_opens_to_nobody(scheme):
    gpk, gmsk, _ = group(scheme.name)
    assert len(set(gpk.y)) == 8 and min(gpk.y.weight) > 0
    opened = [scheme.identify(gmsk, scheme.encrypt_index(gpk, j, Tape(j))[0]) for j in range(8)]
    assert opened == [0, 1, 2, 3, 4, None, None, None]


def test_the_manager_holds_one_decryption_key_and_no_member_secret():
    gpk, gmsk, gsk = group("cca")
    assert len(gmsk.sk) == 1 and gpk.G[0] != gpk.G[1]
    given = gpk.to_bytes() + gmsk.to_bytes()
    assert gsk.seed in gsk.to_bytes()
    assert not any(secret in given for secret in [gsk.seed, *(key.s.to_bytes() for key in gsk)])
