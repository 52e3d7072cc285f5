import base64
import itertools
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemes import FormatError, Tape
from schemes.header import Kind
from sternlab.files import armor

DATA = Tape(1).read(200)
TEXT = b"".join(armor.encode(Kind.MEMBER_KEY, [DATA])).decode()
LETTER = "sternlab key attached — café at 5?\n\n{}\n-- \nSent from a phone = ☎\n"


def decoded(data):
    return b"".join(armor.decode([data]))


def test_armor_is_base64_in_lines_of_64():
    lines = textwrap.wrap(base64.b64encode(DATA).decode(), 64)
    markers = [f"-----{word} STERNLAB MEMBER KEY-----" for word in ("BEGIN", "END")]
    assert TEXT.split("\n") == [markers[0], *lines, markers[1], ""]


@given(st.lists(st.binary(max_size=120)), st.integers(1, 90))
def test_any_pieces_come_back(pieces, step):
    text = b"".join(armor.encode(Kind.SIGNATURE, pieces))
    cut = [text[i : i + step] for i in range(0, len(text), step)]
    assert b"".join(armor.decode(cut)) == b"".join(pieces)


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\n", " "),
        textwrap.indent(TEXT, "\t\xa0\u3000"),
        textwrap.indent(TEXT, "> > "),
        textwrap.fill(TEXT, 17),
        LETTER.format(TEXT),
    ],
    ids=["CRLF", "CR", "one line", "indented", "quoted", "rewrapped", "in a letter"],
)
def test_armor_survives_editors_and_mail(text):
    encodings = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
    for mark, encoding in itertools.product(["", "\ufeff"], encodings):
        assert decoded((mark + text).encode(encoding)) == DATA
    assert decoded(text.encode("cp1252", errors="replace")) == DATA


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("hello", "not a sternlab key"),
        (TEXT[:150], "no END line"),
        (TEXT[:150] + "-- \nBob, who writes long letters", "breaks off"),
        (TEXT + TEXT, "several armored blocks"),
        (TEXT[:50] + TEXT[52:], "missing or changed"),
        ("-----BEGIN STERNLAB SIGNATURE-----AB==-----END STERNLAB", "missing or changed"),
    ],
)
def test_damaged_armor_names_its_fault(text, cause):
    with pytest.raises(FormatError, match=cause):
        decoded(text.encode())


@pytest.mark.parametrize("start", [b"text", TEXT[:100].encode()])
def test_an_endless_source_is_given_up(start):
    with pytest.raises(FormatError):
        list(armor.decode(itertools.chain([start], itertools.repeat(bytes(1 << 20)))))
