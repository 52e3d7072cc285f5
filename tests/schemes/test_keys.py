import hashlib
import io
import pickle
import tracemalloc

import attrs
import pytest

from schemes import FormatError, Params, Tape, cca, cpa, identification, load_key, nizk, reader
from schemes.header import HEADER_BYTES, Kind, Setup
from schemes.keys import key_size, read_key

ODD = Params.named("toy").replace(n=61, t=4, m=75, r=29)
every_kind = pytest.mark.parametrize("name", ["group", "manager", "issuer", "member"])


@pytest.fixture(scope="module")
def keys():
    gpk, gmsk, gsk = cca.keygen(5, ODD, Tape(1))
    return {"group": gpk, "manager": gmsk, "issuer": gsk, "member": gsk[4]}


def resealed(key, offset, new):
    """The key with some bytes replaced, and a checksum to match."""
    data = bytearray(key.to_bytes()[:-32])
    data[offset : offset + len(new)] = new
    return bytes(data) + hashlib.sha256(data).digest()


def peak_memory(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@every_kind
def test_a_key_survives_bytes_files_and_pickle(keys, name):
    key, data = keys[name], keys[name].to_bytes()
    file = io.BytesIO(b"before" + data)
    file.seek(6)
    loaded = [load_key(data), load_key(bytearray(data)), load_key(memoryview(data)), read_key(file)]
    for other in [*loaded, pickle.loads(pickle.dumps(loaded[0]))]:
        assert (type(other), other, other.to_bytes()) == (type(key), key, data)
    assert len(data) == key_size(key.kind, key.setup)


@every_kind
def test_every_flip_and_cut_of_a_key_is_refused(keys, name):
    data = keys[name].to_bytes()
    for i in range(len(data)):
        with pytest.raises(FormatError):
            load_key(data[:i] + bytes([data[i] ^ 1 << i % 8]) + data[i + 1 :])
        with pytest.raises(FormatError, match="truncated"):
            load_key(data[:i])
    with pytest.raises(FormatError, match="has extra bytes"):
        load_key(data + b"\0")


def test_damage_is_blamed_on_the_checksum_even_where_parsing_fails_first(keys):
    data = bytearray(keys["group"].to_bytes())
    data[HEADER_BYTES + 7] |= 0x80
    with pytest.raises(FormatError, match="corrupted: its checksum does not match"):
        load_key(data)


BODY = HEADER_BYTES + 32
SUPPORT = BODY + 4 + 2 * ODD.t


@pytest.mark.parametrize(
    ("name", "offset", "new", "cause"),
    [
        ("group", 0, b"S", "not a sternlab key"),
        ("group", 8, b"\2", "format version 2, but this release reads only up to 1"),
        ("group", 8, b"\0", "no format version 0"),
        ("group", 9, b"\7", "no kind 7"),
        ("group", 10, b"\3", "no scheme has 3 ciphertexts"),
        ("group", 11, b"\xff\xff", "n ≤ 16384"),
        ("group", 23, b"\xff\xff", "rounds ≤ 1024"),
        ("group", 29, b"\1\0\0\1", "not 16777217"),
        ("group", HEADER_BYTES + 7, b"\xff", "padding bit"),
        ("member", BODY, b"\5", "no member 5"),
        ("manager", BODY, b"\xff\xff\xff\xff", "field does not fit"),
        ("manager", BODY, b"\x40", "modulus 64 is not irreducible"),
        ("manager", BODY + 4, b"\0\0", "polynomial is not irreducible"),
        ("manager", SUPPORT, b"\xff\xff", "outside GF"),
        ("manager", SUPPORT, bytes(4), "repeats"),
        ("manager", SUPPORT + 2 * ODD.n, b"\xff\xff", "wrong rank"),
        ("manager", SUPPORT + 4 * ODD.n, bytes(5), "wrong rank"),
    ],
)
def test_a_good_checksum_excuses_nothing(keys, name, offset, new, cause):
    assert load_key(resealed(keys[name], offset, b"")) == keys[name]
    with pytest.raises(FormatError, match=cause):
        load_key(resealed(keys[name], offset, new))


def test_signatures_and_proofs_are_named(keys):
    with pytest.raises(FormatError, match="is a signature, not a key"):
        load_key(cca.sign(keys["group"], keys["member"], b""))
    public, s = identification.keygen(params="toy")
    with pytest.raises(FormatError, match="is a proof, not a key"):
        load_key(nizk.prove(identification.relation(public), {"s": s}, params="toy"))


def test_a_short_file_that_claims_a_huge_group_allocates_nothing():
    data = Setup(2, Params.named("std128"), 2**24).header(Kind.GROUP_PUBLIC_KEY).ljust(100, b"\0")

    def refuse():
        with pytest.raises(FormatError, match="truncated: it has 100 bytes"):
            load_key(data)

    assert peak_memory(refuse) < 1 << 20


def test_a_group_key_is_read_in_pieces_and_hashed_once(tmp_path, monkeypatch):
    gpk = cpa.keygen(2, ODD.replace(m=600, r=512), Tape(1))[0]
    setup = attrs.evolve(gpk.setup, members=2**16)
    large = attrs.evolve(gpk, setup=setup, y=Tape(2).matrix(2**16, 512))
    (path := tmp_path / "group.pub").write_bytes(large.to_bytes())
    monkeypatch.setattr(reader, "PIECE_BYTES", 1 << 16)
    monkeypatch.delattr(type(gpk), "_body")  # A second hash would have to encode the key again.
    loaded = []
    with path.open("rb") as file:
        peak = peak_memory(lambda: loaded.append(read_key(file)))
    assert peak < 1.25 * path.stat().st_size
    assert (loaded[0].digest, loaded[0].y) == (large.digest, large.y)


@pytest.mark.parametrize(
    ("scheme", "params", "cause"),
    [
        (cca, ODD, "belongs to another group"),
        (cpa, ODD, "is for the cpa scheme, but the group uses cca"),
        (cca, "toy", r"another parameter set \(toy\)"),
    ],
)
def test_a_foreign_key_is_refused_with_its_cause(keys, scheme, params, cause):
    _, gmsk, gsk = scheme.keygen(5, params, Tape(2))
    with pytest.raises(ValueError, match=cause):
        cca.sign(keys["group"], gsk[0], b"")
    with pytest.raises(ValueError, match=cause):
        cca.open(keys["group"], gmsk, b"", b"")


def test_no_repr_depends_on_a_secret():
    def reprs(seed):
        gpk, gmsk, gsk = cca.keygen(5, ODD, tape := Tape(seed))
        sk = gmsk.sk[0]
        return [repr(x) + str(x) for x in (gpk, gmsk, gsk, gsk[1], gsk[1].s, sk.S, sk.code, tape)]

    assert reprs(1) == reprs(2)


def test_a_repeated_tape_shares_no_coins_between_messages(keys):
    def coins(message):
        signature = cca.sign(keys["group"], keys["member"], message, Tape(7))
        return {signature[i : i + 8] for i in range(HEADER_BYTES, len(signature) - 8)}

    assert coins(b"a") == coins(b"a")
    # Any 8 bytes hold over 40 random bits, and there are about 2²³ pairs to compare.
    assert not coins(b"a") & coins(b"b")
