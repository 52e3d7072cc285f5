"""The project's words. `python -m sternlab.explaining.glossary > docs/glossary.md` lists them."""

from __future__ import annotations

import re
import textwrap
import tomllib
import unicodedata
from importlib import resources

import attrs

from games.engine.results import WIDTH


@attrs.frozen
class Term:
    section: str
    names: tuple[str, ...]
    spelled_out: str | None
    text: str

    @property
    def title(self) -> str:
        return self.spelled_out or f"a term of {self.section[0].lower()}{self.section[1:]}"


def _read() -> list[Term]:
    sections = tomllib.loads(resources.files(__package__).joinpath("terms.toml").read_text("utf-8"))
    return [
        Term(
            section,
            (name, *entry.get("also", ())),
            entry.get("is"),
            " ".join(entry["text"].split()),
        )
        for section, entries in sections.items()
        for name, entry in entries.items()
    ]


TERMS = _read()


def term_named(name: str) -> Term | None:
    """Whatever its case, hyphens and subscripts, and in the plural too."""
    key = _key(name)
    for wanted in (key, key.removesuffix("s")):
        for term in TERMS:
            if wanted in map(_key, (*term.names, term.spelled_out or term.names[0])):
                return term
    return None


def _key(name: str) -> str:
    return re.sub(r"^the |[\s_–-]", "", unicodedata.normalize("NFKC", name).casefold())


def markdown() -> str:
    parts = ["# Glossary", "`sternlab explain TERM` prints any of these entries."]
    for section in dict.fromkeys(term.section for term in TERMS):
        parts.append(f"## {section}")
        for term in (term for term in TERMS if term.section == section):
            spelled_out = f", {term.spelled_out}" if term.spelled_out else ""
            entry = f"**{term.names[0]}**{spelled_out}. {term.text}".replace("Σ*", r"Σ\*")
            parts.append(textwrap.fill(entry, WIDTH, break_on_hyphens=False))
    return "\n\n".join(parts)


if __name__ == "__main__":
    print(markdown())
