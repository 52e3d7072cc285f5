import io
import json
import os
import shlex
import shutil
import stat
import sys
import tracemalloc
from pathlib import Path
from typing import NamedTuple

import pytest

import sternlab
from schemes import Params, load_key
from schemes.catalogue import SCHEMES, load_kernels
from schemes.header import Kind, Setup
from sternlab.cli import main
from sternlab.files import armor, key_folder

FIXTURES = Path(__file__).parents[1] / "fixtures" / "format-1"
SIGN = "sign --group cca/group.pub --key cca/members/3.key"
VERIFY = "verify --group cca/group.pub"
OPEN = "open --group cca/group.pub --key cca/manager.key"


class Result(NamedTuple):
    status: int
    out: bytes
    err: str


class Pipe(io.BytesIO):
    def seekable(self):
        return False

    def seek(self, *_):
        raise io.UnsupportedOperation


@pytest.fixture
def run(tmp_path, monkeypatch, capsysbinary):
    """The command line, in a copy of the fixtures."""
    load_kernels()
    shutil.copytree(FIXTURES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def command(line, stdin=b""):
        monkeypatch.setattr(sys, "argv", ["sternlab", *shlex.split(line)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Pipe(stdin)))
        with pytest.raises(SystemExit) as ending:
            main()
        out, err = capsysbinary.readouterr()
        return Result(ending.value.code or 0, out, err.decode())

    return command


def read(path):
    return Path(path).read_bytes()


def assert_refused(result, cause, status=2):
    assert result.status == status
    assert result.err.count("\n") == 1 and cause in result.err


@pytest.mark.parametrize("option", ["", "--armor"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_from_keygen_to_open(run, scheme, option):
    assert run(f"keygen --scheme {scheme} --members 6 --params toy --out a/g {option}").status == 0
    group = "--group a/g/group.pub"
    assert run(f"sign {group} --key a/g/members/5.key message --out s {option}") == (0, b"", "")
    assert run(f"verify {group} message s") == (0, b"valid\n", "")
    assert run(f"open {group} --key a/g/manager.key message s") == (0, b"5\n", "")
    assert run(f"verify {group} README.md s")[:2] == (1, b"invalid\n")
    assert run(f"open {group} --key a/g/manager.key README.md s")[:2] == (1, b"")
    assert read("s").isascii() == read("a/g/group.pub").isascii() == bool(option)
    assert sternlab.inspect("s")["scheme"] == scheme


def test_only_the_group_key_is_readable_by_others(run):
    previous = os.umask(0)
    try:
        written = sternlab.keygen(3, "g", params="toy") + sternlab.issue("g/issuer.key", [1], ".")
    finally:
        os.umask(previous)
    secrets = ["0.key", "1.key", "2.key", "issuer.key", "manager.key"]
    modes = [(path.name, stat.S_IMODE(path.stat().st_mode)) for path in written]
    assert modes == [*((name, 0o600) for name in secrets), ("group.pub", 0o666), ("1.key", 0o600)]


def test_a_seed_repeats_and_says_what_it_is_for(run):
    for folder, seed in zip("abcd", ["--seed 0", "--seed 0", "", ""], strict=True):
        result = run(f"keygen --members 2 --params toy --out {folder} {seed}")
        assert ("experiments only" in result.err) == bool(seed)
    assert read("a/group.pub") == read("b/group.pub") != read("c/group.pub") != read("d/group.pub")
    assert run(f"{SIGN} message --out - --seed 0") == run(f"{SIGN} message --out - --seed 0")
    assert run(f"{SIGN} message --out -") != run(f"{SIGN} message --out -")


def test_a_large_group_issues_its_keys_on_demand(run):
    done, members = [], key_folder.MOST_MEMBER_FILES + 1
    sternlab.keygen(members, "g", params="toy", progress=done.append)
    assert sorted(os.listdir("g")) == ["group.pub", "issuer.key", "manager.key"]
    assert sum(done) == members
    assert run("issue --key g/issuer.key 1024 7-8 7 --out keys").status == 0
    assert sorted(os.listdir("keys")) == ["1024.key", "7.key", "8.key"]
    assert run("issue --key g/issuer.key 7 --out -").out == read("keys/7.key")
    signature = sternlab.sign("g/group.pub", "keys/1024.key", b"")
    assert sternlab.open("g/group.pub", "g/manager.key", b"", signature) == 1024


def test_any_one_input_can_be_a_pipe(run):
    signature = run(f"{SIGN} - --out -", read("message")).out
    assert run(f"{OPEN} message -", signature).out == b"3\n"
    assert run("verify --group - message cca/signature", read("cca/group.pub")).status == 0
    armored = "open --group armored/group.pub --key - message armored/signature"
    assert run(armored, read("armored/manager.key").decode().encode("utf-16")).out == b"1\n"


def test_messages_are_bytes_even_if_they_look_like_armor(run):
    text = read("armored/signature")
    signature = sternlab.sign("cca/group.pub", "cca/members/0.key", "armored/signature")
    assert sternlab.verify("cca/group.pub", text, signature)
    for other in (text.replace(b"\n", b"\r\n"), text.strip(), b"\xef\xbb\xbf" + text):
        assert not sternlab.verify("cca/group.pub", other, signature)


def test_a_message_is_never_in_memory_whole(run):
    with open("large", "wb") as file:
        file.truncate(32 << 20)
    tracemalloc.start()
    try:
        signature = sternlab.sign("cca/group.pub", "cca/members/1.key", "large")
        assert sternlab.open("cca/group.pub", "cca/manager.key", "large", signature) == 1
        assert tracemalloc.get_traced_memory()[1] < 8 << 20
    finally:
        tracemalloc.stop()


def test_a_letter_may_open_with_our_name(run):
    assert sternlab.inspect(b"sternlab\nsent this:\n" + read("armored/issuer.key"))["members"] == 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("keygen --members 1 --out g", "2 to 2**24 members"),
        ("keygen --members 2 --scheme ccaa --out g", "did you mean 'cca'"),
        ("keygen --members 2 --out message/g", "message: Not a directory"),
        ("keygen --members 2 --out -", "give --out a folder"),
        ("keygen --members 16777216 --out cca", "cca/group.pub: already exists (--force"),
        ("issue --key cca/manager.key 1 --out g", "issuer key, but this is a manager key"),
        ("issue --key cca/issuer.key 0-99999999999999999999 --out g", "no member 5"),
        ("issue --key cca/issuer.key 3-1 --out g", "not '3-1'"),
        ("issue --key cca/issuer.key 1-2 --out -", "takes one key"),
        ("issue --key cca/issuer.key 1 --out cca/members", "1.key: already exists"),
        ("sign --group cca/group.pub --key cpa/members/0.key message --out s", "cpa scheme"),
        ("sign --group cca/group.pub --key armored/members/0.key message --out s", "parameter set"),
        ("sign --group cca/group.pub --key cca/issuer.key message --out s", "is an issuer key"),
        (f"{SIGN} message --out cca/signature", "already exists"),
        (f"{SIGN} message --out ./message --force", "would replace the message"),
        (f"{SIGN} message --out cca --force", "cca: Is a directory"),
        (f"{SIGN} message --out nowhere/s", "nowhere/s: No such file"),
        (f"{VERIFY} missing README.md", "missing: No such file"),
        (f"{VERIFY} message missing", "missing: No such file"),
        (f"{VERIFY} - -", "only one input"),
        ("verify --group cca/signature message cca/signature", "this is a signature"),
        ("verify --group proofs/ring message cca/signature", "this is a proof"),
        ("open --group cca/group.pub --key cpa/manager.key message README.md", "cpa scheme"),
        ("inspect message", "message: the data is not a sternlab key or signature"),
    ],
)
def test_bad_usage_gets_one_line_and_changes_nothing(run, line, cause):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

    before = files()
    assert_refused(run(line), cause)
    assert files() == before


def test_a_key_of_another_group_is_refused(run):
    sternlab.keygen(5, "g", params="toy")
    line = "open --group cca/group.pub --key g/manager.key message cca/signature"
    assert_refused(run(line), "the manager key belongs to another group")


HUGE = Setup(2, Params.named("std128"), 2**24).header(Kind.GROUP_PUBLIC_KEY).ljust(100, b"\0")
DAMAGE = {
    "is empty": lambda data: b"",
    "truncated": lambda data: data[:-1],
    "extra byte": lambda data: data + b"\0",
    "format version 10": lambda data: data[:8] + b"\n" + data[9:],
    "header is corrupted": lambda data: data[:11] + b"\0" + data[12:],
}


@pytest.mark.parametrize("cause", DAMAGE)
def test_a_damaged_key_is_unusable_and_a_damaged_signature_invalid(run, cause):
    key, signature = (DAMAGE[cause](read(f"cca/{name}")) for name in ("group.pub", "signature"))
    Path("key").write_bytes(key)
    Path("signature").write_bytes(signature)
    assert_refused(run("verify --group key message cca/signature"), cause)
    assert_refused(run("verify --group - message cca/signature", key), cause)
    assert_refused(run(f"{VERIFY} message signature"), cause, status=1)
    assert_refused(run(f"{OPEN} message -", signature), cause, status=1)


def test_other_files_are_invalid_signatures(run):
    assert_refused(run(f"{VERIFY} message cpa/signature"), "for another group (cpa", status=1)
    assert_refused(run(f"{VERIFY} message cca/issuer.key"), "is an issuer key", status=1)
    os.truncate("cca/signature", 1 << 32)
    assert_refused(run(f"{VERIFY} message cca/signature"), "extra bytes", status=1)


def test_a_header_cannot_claim_more_than_is_there(run):
    Path("huge").write_bytes(HUGE)
    assert_refused(run("inspect huge"), "it has 100 bytes")
    text = b"".join(armor.encode(Kind.GROUP_PUBLIC_KEY, [HUGE]))
    assert_refused(run("inspect -", text), "it has 100 bytes")


def test_inspect_names_every_kind(run):
    kinds = {
        "cca/group.pub": ("group public key", False),
        "cca/manager.key": ("manager key", True),
        "armored/issuer.key": ("issuer key", True),
        "cca/members/3.key": ("member key", True),
        "cpa/signature": ("signature", False),
        "proofs/ring": ("proof", False),
    }
    for path, (kind, secret) in kinds.items():
        facts = json.loads(run(f"inspect {path} --json").out)
        assert facts == sternlab.inspect(path)
        assert (facts["kind"], facts["secret"]) == (kind, secret)
        assert kind.encode() in run(f"inspect {path}").out
    assert facts["parameters"] == {"rounds": 17, "seed_bits": 40, "commit_bits": 77}


@pytest.mark.parametrize("name", ["manager.key", "issuer.key", "members/3.key"])
def test_inspect_adds_nothing_to_what_the_group_key_tells(run, name):
    public, secret = sternlab.inspect("cca/group.pub"), sternlab.inspect(f"cca/{name}")
    assert public["group"] == load_key(read("cca/group.pub")).digest.hex()
    own = {key for key, value in secret.items() if public.get(key) != value}
    assert own - {"member"} == {"kind", "secret", "bytes"}


@pytest.mark.parametrize("name", ["manager.key", "issuer.key", "members/0.key"])
def test_a_secret_given_as_parameters_is_not_echoed(run, name):
    result = run(f"keygen --members 2 --params armored/{name} --out g")
    assert_refused(result, "line 1")
    assert not any(line[:8] in result.err for line in read(f"armored/{name}").decode().split())


@pytest.mark.parametrize(
    "line, cause",
    [
        (f"{SIGN} - --out cca/manager.key --force", "would replace the message or a key"),
        (f"{SIGN} - --out signatures/", "names a folder"),
        ("keygen --members 2 --params toy --out '' --force", "name is empty"),
    ],
)
def test_a_slip_in_the_output_path_changes_nothing(run, line, cause):
    def files():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    before, result = files(), run(line)
    assert result.status == 2 and cause in result.err and files() == before
