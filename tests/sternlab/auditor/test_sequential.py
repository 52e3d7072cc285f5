import math
from collections import Counter

import pytest

from games.engine.running.runner import Runner
from sternlab.auditor.probe import FALSE_ALARMS, Probe, Report
from sternlab.auditor.running import run_probes
from sternlab.auditor.sequential import MOST_TRIALS, beats_a_coin, capital


def chance_of_alarm(rate, alpha):
    """Exactly, over every sequence of wins and losses, for a test that never gives up."""
    going, alarm = {0: 1.0}, 0.0
    for trials in range(1, MOST_TRIALS + 1):
        after = Counter()
        for won, chance in going.items():
            after[won] += chance * (1 - rate)
            after[won + 1] += chance * rate
        going = {won: p for won, p in after.items() if capital(won, trials) < 1 / alpha}
        alarm += sum(p for won, p in after.items() if won not in going)
    return alarm


@pytest.mark.parametrize("alpha", [1e-2, 1e-6])
def test_a_coin_passes_for_a_winner_less_often_than_alpha(alpha):
    assert alpha / 10 < chance_of_alarm(0.5, alpha) <= alpha


def test_a_sure_winner_is_confirmed_in_few_trials_and_a_loser_is_dropped():
    assert beats_a_coin(lambda trial: True, 1e-6) == "22 of 22"
    asked = []
    assert beats_a_coin(lambda trial: bool(asked.append(trial)), 1e-6) is None and len(asked) < 10


def test_the_probes_share_one_chance_of_a_false_alarm():
    alphas = []

    def run(effort):
        alphas.append(effort.alpha)
        return Report("")

    run_probes([Probe(name, "", "", run) for name in "abc"], 1, Runner(workers=1))
    assert math.isclose(sum(alphas), FALSE_ALARMS) and FALSE_ALARMS < 1e-4
