import os

import pytest

from games import Abort, Game, GameError, RuleViolation, rewind
from schemes import Tape


class Commit(Game):
    """Win by naming a query whose answer is even."""

    programmed = False

    def setup(self):
        if self.programmed:
            self.H.program(b"second", bytes(32))
        return {"salt": self.coins("salt").read(8)}

    def wins(self, output):
        return self.H(output[0])[0] % 2 == 0 or self.programmed

    def critical_query(self, output):
        return output[0]


def adversary(game):
    return b"second", game.salt, game.H(b"first"), game.H(b"second")


def outcome(seed, player=adversary, **options):
    try:
        return rewind(Commit, player, Tape(seed), **options)
    except Abort as abort:
        return str(abort)


def test_the_branches_agree_up_to_the_critical_query_and_all_win():
    outcomes = [outcome(seed, branches=3) for seed in range(24)]
    forks = [plays for plays in outcomes if not isinstance(plays, str)]
    assert forks and "the adversary did not win" in outcomes
    for plays in forks:
        assert len({play.output[:3] for play in plays}) == 1
        assert len({play.output[3] for play in plays}) == 3 and all(play.won for play in plays)


def test_a_programmed_point_cannot_be_forked():
    assert "no query that H answered afresh" in outcome(1, programmed=True)


def test_an_adversary_with_coins_of_its_own_is_named():
    with pytest.raises(RuleViolation, match="not deterministic"):
        for seed in range(24):
            outcome(seed, lambda game: (b"q", os.urandom(16)))


def test_a_game_must_name_its_critical_query():
    with pytest.raises(GameError, match="critical_query"):
        rewind(Game, adversary, Tape(1))
