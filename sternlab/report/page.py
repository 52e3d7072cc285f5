"""From figures to HTML. All that enters a template is escaped, and no data enters the script."""

import base64
import hashlib
import re
from importlib import resources
from typing import Any

import attrs
import jinja2
from markupsafe import Markup, escape

from games.engine.results import printable
from games.engine.version import VERSION
from schemes.params import PARAMETER_SETS
from sternlab.explaining.chain import symbol
from sternlab.report import chains
from sternlab.report.saved import Record

OPENING = "<!doctype html>\n<!-- Written by sternlab report. -->\n"
"""How every report begins, in every release: it is how we know that a file is ours to replace."""

_NOTATION = [
    (r"`([^`]*)`", r"<code>\1</code>"),
    (r"\^(?:\(([^()<>]*)\)|([−-]?\w+(?:\.\d+)?))", r"<sup>\1\2</sup>"),
    (r"(?<=<sup>)-", "−"),
    (r"\b(\d\.\d+)e\+0?(\d+)\b", r"\1 × 10<sup>\2</sup>"),
    (r"\b([GF])(\d+)\b", r"<i>\1</i><sub>\2</sub>"),
]


def render(template: str, **figures: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("sternlab.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "typeset": typeset,
        "conditions": conditions,
        "marked_lines": chains.marked_lines,
        "hop_into": chains.hop_into,
        "views": chains.views,
        "symbol": symbol,
        "percent": lambda fraction: f"{100 * fraction:.2f}%",
    }
    environment.tests["refuted"] = chains.is_refuted
    style, script = (_asset(name) for name in ("page.css", "page.js"))
    script_hash = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    html = environment.get_template(template).render(
        style=style, script=script, script_hash=script_hash, version=VERSION, **figures
    )
    return OPENING + printable(html)


def typeset(text: str) -> Markup:
    """The plain notation of claims, such as `toy`, 2^−80 and G4, set as mathematics."""
    html = str(escape(text))
    for pattern, replacement in _NOTATION:
        html = re.sub(pattern, replacement, html)
    return Markup(html)


def conditions(experiment: Record) -> str:
    """What sets an experiment apart from the real scheme at `toy`."""
    words = [experiment.params] if experiment.params else []
    if experiment.params == "custom":
        toy, symbols = PARAMETER_SETS["toy"], {"rounds": "κ", "omega": "ω"}
        words = [
            f"{symbols.get(key, key)} = {value}"
            for key, usual in attrs.asdict(toy).items()
            if key != "k" and (value := getattr(experiment.parameters, key)) != usual
        ]
    if experiment.flaw:
        words = [f"flaw {experiment.flaw}", *(word for word in words if word != "toy")]
    return ", ".join(words)


def _asset(name: str) -> Markup:
    return Markup((resources.files("sternlab.report") / "templates" / name).read_text("utf-8"))
