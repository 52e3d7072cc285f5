"""The prover and the simulator, and what the verifier is shown of a run of either."""

from games.protocols.calls import fault
from games.protocols.subject import RETRIES, Instance, Places, Run, Subject, read
from schemes.tape import Tape
from simulators.statistics.values import Fields

PILOT_RUNS = 64
ABORTED: Fields = (("aborted", 1),)


class Sides:
    """The simulator says what an abort shows. If it never aborts, aborted runs are not shown."""

    def __init__(self, subject: Subject, tape: Tape) -> None:
        self.subject, self.prover_aborts = subject, False
        instance = subject.instance(tape)
        pilot = [
            subject.simulate(instance.statement, subject.random_places(tape), tape)
            for _ in range(PILOT_RUNS)
        ]
        if all(run is None or run.aborted for run in pilot):
            self._require_an_answer(instance, tape)
        self.aborts_are_shown = any(run is not None and run.aborted for run in pilot)
        self.simulator_aborts = self.aborts_are_shown or any(run is None for run in pilot)

    def real(self, instance: Instance, places: Places, tape: Tape) -> Run:
        run = self.subject.prove(instance, places, tape)
        self.prover_aborts |= run.aborted
        return run

    def simulated(
        self, instance: Instance, places: Places, tape: Tape, verified: bool = True
    ) -> Run | None:
        run = self.subject.simulate(instance.statement, places, tape)
        if verified and run is not None and not run.aborted:
            self.subject.require_accepted(instance, run, "simulator")
        return run

    def view(self, run: Run | None) -> Fields | None:
        """None if the run is left out of the comparison."""
        if run is not None and not run.aborted:
            return self.subject.view(run)
        if run is not None and self.aborts_are_shown:
            return ABORTED + read(self.subject.transcript(run), "")
        return ABORTED if self.simulator_aborts else None

    def _require_an_answer(self, instance: Instance, tape: Tape) -> None:
        for _ in range(RETRIES):
            run = self.subject.simulate(instance.statement, self.subject.random_places(tape), tape)
            if run is not None and not run.aborted:
                return
        what = f"must return a pair (commitment, response), but aborted {RETRIES} times running"
        raise fault(self.subject.outsider.simulate, what)
