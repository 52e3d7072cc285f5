import json

import pytest

from sternlab import write_report
from tests.sternlab.report.pages import MARKUP, SAVED, only_probes

OWN_CODE = f'''
from games import GroupSignature


def asks_again(game):
    """{MARKUP} adversary"""
    signature = game.challenge(0, 1, b"m")
    return int(game.open(b"m", signature + b"!") == 1)


def gives_up(game):
    game.corrupt(0)
    return b"m", b""


def crashes(game):
    raise KeyError("no such thing")


class Crashing(GroupSignature):
    def signing_coins(self, key, message_digest, tape):
        raise KeyError("no coins")


class Lax(GroupSignature):
    """{MARKUP} flaw"""

    flaw_name = "{MARKUP}"

    def check_end(self, reader):
        pass  # {MARKUP} comment
'''


@pytest.fixture
def data():
    return json.loads(SAVED.read_text())


@pytest.fixture(scope="session")
def own_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("own") / "a&b.py"
    path.write_text(OWN_CODE)
    return path


@pytest.fixture(scope="session")
def report(own_file):
    """A page with everything on it: saved results, a user's adversary and a user's flaw."""
    out = own_file.with_name("report.html")
    with only_probes("honest/once", "binding/H", "mauler/signature"):
        write_report(
            out,
            saved=SAVED,
            adversaries=[f"{own_file}:asks_again"],
            flaws=[f"{own_file}:Lax"],
            workers=1,
        )
    return out
