"""The games of a proof as pseudocode, and what each hop changes in them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from games.engine.bound import Bound, advantage_in, gap_between, term_of, winning
from games.engine.game import Game, is_search
from games.engine.proof import Hop, Proof
from sternlab.explaining.blocks import Block, Cell, Figure, Formula, Heading, Row, Table
from sternlab.explaining.collecting import procedures_from, procedures_of, reads_b
from sternlab.explaining.procedures import Procedure, compared
from sternlab.explaining.source import function_in, prose_of
from sternlab.explaining.spans import Line, Span, Spans, form, joined, name


class Chain:
    def __init__(self, proof: Proof) -> None:
        self.proof, self.games = proof, proof.games
        self._procedures: dict[type[Game], list[Procedure]] = {}

    def procedures(self, game: str) -> list[Procedure]:
        return self._of(self.games[game], game)

    def _of(self, game: type[Game], title: str) -> list[Procedure]:
        if game not in self._procedures:
            self._procedures[game] = procedures_of(game, title, [*self.games.values()], self._any_b)
        return self._procedures[game]

    @cached_property
    def has_b(self) -> bool:
        """Whether the first game reads the hidden bit."""
        return reads_b(self.proof.hops[0].before)

    @cached_property
    def _any_b(self) -> bool:
        return self.has_b or any(map(reads_b, self.games.values()))

    @property
    def opening(self) -> str:
        return prose_of(self.proof.hops[0].before)

    @property
    def first(self) -> Figure:
        return Figure(self.procedures(self.proof.hops[0].names[0]))

    def whole(self, hop: Hop) -> Figure:
        """The game that the hop leads to, with its changes marked."""
        return Figure(compared(*map(self.procedures, hop.names)), hop.names)

    def changes(self, hop: Hop) -> Figure:
        """Only the procedures that change, and the helpers that they are the first to call."""
        known = {procedure.title for procedure in self.procedures(hop.names[0])}
        every = self.whole(hop).procedures
        return Figure([p for p in every if p.is_changed or p.title not in known], hop.names)

    def reduction(self, hop: Hop) -> Figure | None:
        """Its procedures that are not those of the game before the hop."""
        if hop.reduction is None:
            return None
        own = self._of(hop.reduction, hop.reduction.__name__)
        before = {p.title: p.lines for p in self.procedures(hop.names[0])}
        before |= {p.title: p.lines for p in self.procedures(hop.names[1]) if p.role == "helper"}
        return Figure([p for p in own if p.lines != before.get(p.title)])

    def hop(self, hop: Hop) -> Iterator[Block]:
        """What changes, what is claimed of that, and the reduction."""
        changes = self.changes(hop)
        yield changes if changes.procedures else "No line changes, as far as the notation shows."
        yield from claim_of(hop)
        if reduction := self.reduction(hop):
            yield f"{prose_of(hop.reduction)} It is {hop.names[0]} but for this:".strip()
            yield reduction

    def overview(self) -> Iterator[Block]:
        yield self.table
        yield from self.conclusion()

    def in_full(self) -> Iterator[Block]:
        yield self.table
        yield from (Heading(f"The game {next(iter(self.games))}"), self.opening, self.first)
        for hop in self.proof.hops:
            yield from (Heading(f"{hop.name} rests on {hop.rests_on}"), hop.justification)
            yield from self.hop(hop)
        yield Heading("The bound")
        yield from self.conclusion("Gap")

    @cached_property
    def bound(self) -> Bound:
        """As it stands before anything is measured."""
        first, last = self.proof.hops[0].names[0], self.proof.hops[-1].names[1]
        game = self.games[first]
        terms = [term for hop in self.proof.hops if (term := term_of(hop))]
        if is_search(game):
            return Bound(winning(first), [*terms, winning(last)])
        if not self.has_b:
            return Bound(gap_between(first, last), terms)
        is_hidden = self.proof.hides_b or not reads_b(self.games[last])
        return Bound(advantage_in(first), terms if is_hidden else [*terms, advantage_in(last)])

    def conclusion(self, *also_to_define: str) -> Iterator[Block]:
        left, terms = self.bound.left, self.bound.terms
        yield "If every hop holds, then for every adversary"
        total = joined(" + ", (symbol(term.symbol) for term in terms)) or form("0")
        yield Formula(form("% ≤ %", symbol(left.symbol), total))
        legend = _legend([*also_to_define, *(term.symbol for term in (left, *terms))])
        hidden = f"The proof also claims that the view of {[*self.games][-1]} does not depend on b."
        yield f"{legend} {hidden}" if self.proof.hides_b else legend

    @cached_property
    def table(self) -> Table:
        """A column for each procedure that has two forms, or is an oracle of only some games."""
        games = [{p.title: p for p in self.procedures(game)} for game in self.games]
        columns = {}
        for title in dict.fromkeys(title for game in games for title in game):
            forms = [game[title] for game in games if title in game]
            comes_or_goes = forms[0].role == "oracle" and len(forms) < len(games)
            if comes_or_goes or len({procedure.lines for procedure in forms}) > 1:
                columns[title] = _column([game.get(title) for game in games])
        reasons = {hop.names[1]: _reason(hop) for hop in self.proof.hops}
        rows = [
            Row(game, [column[i] for column in columns.values()], reasons.get(game, ""))
            for i, game in enumerate(self.games)
        ]
        return Table(list(columns), rows)


_SYMBOLS = {
    "Adv": "Adv[G] is the advantage in G, |Pr[b′ = b] − ½|.",
    "Win": "Win[G] is the chance to win G.",
    "Gap": "Gap[A, B] is how much the chance that the adversary says 1, or wins a search game, "
    "differs between A and B.",
    "Pr": "Pr[E] is the chance of the bad event E.",
    "ε": "ε[X] is how well the two sides of the assumption X can be told apart.",
}


def legend_of(hop: Hop) -> str:
    return _legend(["Gap", term.symbol] if (term := term_of(hop)) else ["Gap"])


def _legend(symbols: Sequence[str]) -> str:
    kinds = {text.partition("[")[0] for text in symbols}
    return " ".join(meaning for kind, meaning in _SYMBOLS.items() if kind in kinds)


def _reason(hop: Hop) -> str:
    return hop.reason or hop.assumption or (f"the event {hop.until}" if hop.until else "nothing")


def _column(forms: list[Procedure | None]) -> list[Cell]:
    shared = set.intersection(*(set(procedure.lines) for procedure in forms if procedure))

    def content(procedure: Procedure | None) -> str | Spans:
        if procedure is None:
            return "—"
        own = [line for line in procedure.lines if line not in shared] or procedure.lines
        return procedure.label or _on_one_line(own)

    # A step that is no longer called has not changed: its caller has.
    is_oracle = any(procedure.role == "oracle" for procedure in forms if procedure)
    cells, seen = [], list[object]()
    for procedure in forms:
        counts, lines = bool(procedure or is_oracle), procedure and procedure.lines
        cells.append(Cell(content(procedure), counts and seen[-1:] not in ([], [lines])))
        seen += [lines] if counts else []
    return cells


def _on_one_line(lines: Sequence[Line]) -> Spans:
    spans: Spans = ()
    for line in lines:
        goes_on = spans and spans[-1].text in ("then", "else", "do")
        spans += form(" " if goes_on else "; " if spans else "") + _without_return(line)
    return tuple(span for span in spans if span.style != "comment")


def _without_return(line: Line) -> Spans:
    return line.spans[2:] if line.spans[0] == Span("keyword", "return") else line.spans


def symbol(text: str) -> Spans:
    """A term of a bound, such as ε[DMcE](D1)."""
    kind, _, rest = text.partition("[")
    subject, _, reduction = rest.rpartition("]")
    spans = form("%[%]", name(kind, "call"), joined(", ", map(name, subject.split(", "))))
    return spans + form("(%)", name(reduction[1:-1])) if reduction else spans


def claim_of(hop: Hop) -> Iterator[Block]:
    before, after = hop.names
    gap, term = symbol(gap_between(before, after).symbol), term_of(hop)
    if term is None:
        yield f"The hop claims that the views of {before} and {after} have one distribution."
        yield Formula(form("% = 0", gap))
        return
    inequality, how = form("% ≤ %", gap, symbol(term.symbol)), list[Procedure]()
    if hop.until:
        events = getattr(hop.after, "events", None)
        meaning = (
            f", that {events[hop.until]}"
            if isinstance(events, dict) and hop.until in events
            else ""
        )
        yield f"The hop claims that the games are identical until the event {hop.until}{meaning}."
        if term.stated is not None:
            inequality = form("% ≤ %", inequality, _number(term.stated))
        elif function := function_in(hop.bound):
            how = procedures_from(function, "bound")
            is_a_formula = (
                len(how) == len(how[0].lines) == 1 and how[0].lines[0].spans[0].text == "return"
            )
            right = (
                _without_return(how[0].lines[0])
                if is_a_formula
                else form("%()", name("bound", "call"))
            )
            inequality, how = form("% ≤ %", inequality, right), [] if is_a_formula else how
    elif hop.reduction:
        real, ideal = (after, before) if hop.backwards else (before, after)
        yield (
            f"The hop claims that the reduction {hop.reduction.__name__} plays {real} if its "
            f"challenger, of the game {hop.assumption}, has b=0, and {ideal} if b=1."
        )
    else:
        yield f"The hop assumes {hop.assumption}. With no reduction, its gap is only measured."
    yield Formula(inequality)
    if how:
        yield Figure(how)


def _number(number: float) -> Spans:
    digits, _, exponent = f"{number:.4g}".partition("e")
    if not exponent:
        return form(digits)
    return form("%·10^%", form(digits), form(str(int(exponent)).replace("-", "−")))
