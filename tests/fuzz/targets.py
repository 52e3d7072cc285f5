"""What must hold of each parser for any bytes. Hypothesis and atheris both drive these."""

import hashlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import sternlab
from schemes import (
    FormatError,
    ManagerKey,
    Params,
    Tape,
    Vector,
    identification,
    load_key,
    mceliece,
    nizk,
)
from schemes.catalogue import SCHEMES
from schemes.header import Kind, read_header
from schemes.keys import key_size
from schemes.reader import Reader
from sternlab.files import armor
from sternlab.files.text_encoding import decode_text
from sternlab.parameters.params_file import parse_params

FIXTURES = Path(__file__).parents[1] / "fixtures" / "format-1"
MESSAGE = (FIXTURES / "message").read_bytes()
FOLDERS = {
    name: FIXTURES.with_name("format-2" if scheme.logarithmic else "format-1") / name
    for name, scheme in SCHEMES.items()
}


def key(data):
    """A key loads only from its one encoding, and then it is safe to use."""
    try:
        loaded = load_key(data)
    except FormatError:
        return
    assert loaded.to_bytes() == data
    if isinstance(loaded, ManagerKey):
        for c in (Tape(0).vector(loaded.params.n), Vector.from_support([0], loaded.params.n)):
            mceliece.decrypt(loaded.sk[0], c, loaded.setup.ell)


def resealed_key(data):
    """Mutations would all stop at the length and the checksum, so put those right."""
    try:
        kind, setup = read_header(Reader(data))
    except FormatError:
        return
    if kind is not Kind.SIGNATURE and (size := key_size(kind, setup) - 32) < 1 << 16:
        body = data[:size].ljust(size, b"\0")
        key(body + hashlib.sha256(body).digest())


def header(data):
    """Any sizes that a header admits give a scheme that works, however odd they are."""
    try:
        _, setup = read_header(Reader(data))
    except FormatError:
        return
    p, scheme = setup.params, SCHEMES[setup.scheme]
    if max(p.n, p.m, p.rounds) <= 300 and setup.members <= 2048:
        gpk, gmsk, gsk = scheme.keygen(setup.members, p, Tape(data))
        signed = scheme.sign(gpk, gsk[-1], b"", Tape(data))
        keys = gpk.to_bytes(), gmsk.to_bytes()
        assert sternlab.open(*keys, b"", signed) == setup.members - 1


def signature(data):
    """Nothing but the fixture verifies or opens."""
    for name, scheme in SCHEMES.items():
        gpk, gmsk, genuine = _group(name)
        assert scheme.verify(gpk, MESSAGE, data) == (data == genuine)
        assert (scheme.open(gpk, gmsk, MESSAGE, data) is not None) == (data == genuine)


def proof(data):
    relation, genuine = _proof()
    assert nizk.verify(relation, b"", data, params="toy") == (data == genuine)


def file(data):
    with suppress(FormatError):
        assert sternlab.inspect(data)["kind"] in map(str, Kind)
    if sternlab.verify(FIXTURES / "cca" / "group.pub", MESSAGE, data):
        assert _group("cca")[2] in (data, _unarmored([data]))


def armored(data):
    """Where the pieces end makes no difference, once the first has shown the encoding."""
    text = data.decode("latin-1").encode("utf-16")
    pieces = [text[i : i + 7] for i in range(0, len(text), 7)]
    assert _unarmored(pieces) == _unarmored([text])


def parameters(data):
    with suppress(ValueError, TypeError):  # The two that `load_params` reports.
        assert isinstance(parse_params(decode_text(data)), Params)


def examples():
    """For each target, valid inputs to start from."""
    keys = [path for name in SCHEMES for path in FOLDERS[name].rglob("*.*")]
    signatures = [FOLDERS[name] / "signature" for name in SCHEMES]
    texts = [FIXTURES / "armored" / name for name in ("issuer.key", "group.pub", "signature")]
    files = {
        key: keys,
        resealed_key: keys,
        header: keys,
        signature: signatures,
        file: [*keys, *signatures, *texts, FIXTURES / "proofs" / "ring"],
        armored: texts[:1],
    }
    inputs = {target: [p.read_bytes() for p in sorted(paths)] for target, paths in files.items()}
    inputs[file].append(b"".join(armor.encode(Kind.SIGNATURE, [_group("cca")[2]])))
    settings = b'base = "toy"  # small\nrounds = 30\n'
    return inputs | {proof: [_proof()[1]], parameters: [settings, b"Hello,\n> " + settings]}


TARGETS = [key, resealed_key, header, signature, proof, file, armored, parameters]


@cache
def _group(name):
    gpk, gmsk, genuine = (
        (FOLDERS[name] / file).read_bytes() for file in ("group.pub", "manager.key", "signature")
    )
    return load_key(gpk), load_key(gmsk), genuine


@cache
def _proof():
    public, s = identification.keygen(params="toy", tape=Tape(0))
    relation = identification.relation(public)
    return relation, nizk.prove(relation, {"s": s}, params="toy", tape=Tape(0))


def _unarmored(pieces):
    with suppress(FormatError):
        return b"".join(armor.decode(pieces))
