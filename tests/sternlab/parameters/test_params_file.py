import textwrap

import attrs
import pytest

from schemes import Params
from sternlab import load_params

TOY = Params.named("toy")
TEXT = 'base = "toy"\nrounds = 30  # café\nomega = 11\n'


@pytest.fixture
def load(tmp_path):
    def from_text(text, encoding="utf-8", **changes):
        (tmp_path / "set.toml").write_bytes(text.encode(encoding, errors="replace"))
        return load_params(tmp_path / "set.toml", **changes)

    return from_text


def test_names_files_and_changes(load):
    assert load_params("toy") == load_params(TOY) == TOY
    assert load("".join(f"{key} = {value}\n" for key, value in attrs.asdict(TOY).items())) == TOY
    assert load(TEXT, rounds=5) == TOY.replace(rounds=5, omega=11)


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace(" ", "\xa0"),
        TEXT.replace('"toy"', "“toy”"),
        textwrap.indent(TEXT, "\t "),
        textwrap.indent(TEXT, "> "),
        'base = "toy" rounds\n= 30 omega =\n11',
        f"Subject: the set\n\nHere it is:\n\n```toml\n{TEXT}```\n-- \nSent at 10:30\n",
    ],
)
def test_a_file_survives_editors_and_mail(load, text):
    expected = TOY.replace(rounds=30, omega=11)
    assert load(text, "cp1252" if text.replace("é", "").isascii() else "utf-8") == expected
    for encoding in ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]:
        assert load(text, encoding) == load("\ufeff" + text, encoding) == expected


@pytest.mark.parametrize(
    "line",
    ["t: 4", "t 4", "t =", "t = 4 4", "Seed_bits 64", "sede_bits: 64", "[other]", "or\nt = 4", "4"],
)
def test_a_damaged_setting_is_never_skipped_as_prose(load, line):
    with pytest.raises(ValueError, match=r"line 4|unknown key"):
        load(TEXT + line + "\n")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('base = "toy"\nrouns = 3', "unknown key 'rouns': did you mean 'rounds'"),
        ('base = "tyo"', "did you mean 'toy'"),
        ("n = 64", "no value for k, t"),
        ('base = "toy"\nrounds = 2.5', "rounds must be an integer"),
        ('base = "toy"\nrounds = 0', "1 ≤ rounds"),
        ('base = "toy"\nt = 4\nt = 3\n', "line 3"),
        ("n = " + "[" * 5000, "nested too deeply"),
        ("#" * 2**21, "too large"),
    ],
    ids=range(8),
)
def test_a_bad_file_names_itself_and_its_fault(load, text, cause):
    with pytest.raises(ValueError, match=f"set.toml: .*{cause}"):
        load(text)
