import pytest

import sternlab
from adversaries.catalogue import ADVERSARIES, ANY_DECISION_GAME
from games.group.flaws import ShortSaltedSeeds
from schemes import Params
from tests.support import HERE, fits

CASES = [
    pytest.param(adversary, flaw, id=f"{adversary.games[-1]}/{adversary.name}/{flaw}")
    for adversary in ADVERSARIES
    if adversary.on_the_real_scheme
    for flaw in (None, *adversary.on_flaws)
]


@pytest.mark.parametrize("adversary, flaw", CASES)
def test_each_adversary_plays_by_the_rules_and_wins_as_predicted(adversary, flaw):
    trials = 4 if adversary.name in ("collision-forger", "message-editor") else 24
    flaw = ShortSaltedSeeds if flaw == ShortSaltedSeeds.flaw_name else flaw
    game, setting = adversary.games[-1], {}
    if adversary.logarithmic:  # With leaves long enough for theory to have an answer.
        setting = {"scheme": "cca-log", "members": 512}
    if game == ANY_DECISION_GAME:
        game, setting = "ind-cpa", {"scheme": "mceliece"}
    result = sternlab.run(game, adversary.name, flaw=flaw, trials=trials, **setting, **HERE)
    assert fits(result.wins, trials, result.predicted)


@pytest.mark.parametrize("bits, budget", [(4, 4), (7, 12)])
def test_the_collision_forgers_rate_between_the_extremes(bits, budget):
    params = Params.named("toy").replace(commit_bits=bits, rounds=6)
    options = {"scheme": "cpa", "params": params, "budget": budget, "trials": 300}
    result = sternlab.run("traceability", "collision-forger", **options, **HERE)
    assert 0.3 < result.predicted < 0.7 and fits(result.wins, 300, result.predicted)


def test_there_is_no_prediction_under_a_flaw_that_theory_has_not_met():
    assert (
        sternlab.run("cpa-anonymity", "decoder", flaw="shared-seed", trials=1, **HERE).predicted
        is None
    )
