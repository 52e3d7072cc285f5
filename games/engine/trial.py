"""One trial of a chain: every game, for both bits, on the same coins."""

from collections.abc import Iterator
from functools import lru_cache

import attrs

from games.engine.experiments import trial_tape
from games.engine.hop import Chain, Reason
from games.engine.players import Player
from games.engine.referee import View
from games.engine.views import changing_coins, first_difference, flagging_mismatches
from games.group.anonymity import Keys, anonymity, challenger_keys
from games.group.chains import CHAINS
from games.group.setting import Setting, Variant


@attrs.frozen
class Play:
    output: int
    view: View
    bad: bool


@attrs.frozen(eq=False)
class ChainTrial:
    chain: Chain
    player: Player
    setting: Setting
    seed: int

    def __call__(self, number: int) -> list[str]:
        plays = {(game, b): self.play(number, b, game) for game in self.chain.games for b in (0, 1)}
        events = []
        for game in self.chain.games:
            zero, one = plays[game, 0], plays[game, 1]
            events += [f"{game.__name__}/{b}/one" for b in (0, 1) if plays[game, b].output]
            events += _changes(game.__name__, one, zero)
        for hop in self.chain.hops:
            for b in (0, 1):
                before, after = plays[hop.before, b], plays[hop.after, b]
                events += _changes(f"{hop.name}/{b}", before, after)
                events += [f"{hop.name}/{b}/bad"] * after.bad
                if hop.rests_on_nothing or (hop.bad_event and not after.bad):
                    events += mismatch(hop.name, before.view, after.view, f"b={b}, ")
        if ends_the_proof(self.chain):
            last = self.chain.games[-1]
            events += mismatch("last", plays[last, 0].view, plays[last, 1].view)
        return events

    def play(self, number: int, b: int, game: Variant) -> Play:
        tape = trial_tape(self.seed, number)
        flags: list[bool] = []
        instruments = []
        for hop in self.chain.hops:
            if game is hop.after and hop.bad_event:
                instruments.append(flagging_mismatches(flags))
            if game is hop.before and hop.reason is Reason.ONE_TIME_PAD:
                instruments.append(changing_coins(hop.i))
        # Games that make their keys by the same steps get the same keys, so make them once.
        made, steps = _keys_made(self, number), (game.keygen, game.encryption_key, game.keep)
        if steps not in made:
            made[steps] = challenger_keys(self.setting.build(game), self.setting, tape)
        output, view = anonymity(
            self.player,
            self.setting,
            b,
            tape,
            with_opening=self.chain.scheme == "cca",
            variants=(*instruments, game),
            keys=made[steps],
        )
        return Play(output, view, any(flags))


@lru_cache(maxsize=1)
def _keys_made(trial: ChainTrial, number: int) -> dict[object, Keys]:
    return {}


def ends_the_proof(chain: Chain) -> bool:
    return chain.games[-1].__name__ == CHAINS[chain.scheme].games[-1].__name__


def mismatch(check: str, first: View, second: View, context: str = "") -> list[str]:
    difference = first_difference(first, second)
    return [f"mismatch/{check}/{context}{difference[0]}: {difference[1]}"] if difference else []


def _changes(name: str, first: Play, second: Play) -> Iterator[str]:
    if first.output != second.output:
        yield f"{name}/only first" if first.output else f"{name}/only second"
