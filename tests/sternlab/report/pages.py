"""What the tests of the report share."""

import json
from contextlib import contextmanager
from html.parser import HTMLParser
from pathlib import Path
from unittest import mock

from sternlab import write_report
from sternlab.auditor import group
from sternlab.report import flaw_matrix

SAVED = Path(__file__).with_name("check-format-1.json")
"""Eight claims of a real check by 0.1.0, with their experiments. Never write this file anew."""

MARKUP = "</script></style><img src=x onerror=alert(1)>{{7*7}}&amp;"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self._pieces = [], []
        self.feed(path.read_text("utf-8"))
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self._pieces.append(data)

    def count(self, name):
        return sum(tag == name for tag, _ in self.tags)

    def has(self, id):
        return any(attributes.get("id") == id for _, attributes in self.tags)


def page_of(data, folder):
    saved, out = folder / "check.json", folder / "report.html"
    saved.write_text(json.dumps(data))
    return write_report(out, saved=saved), Page(out)


@contextmanager
def only_probes(*names):
    """The audit has only these probes and the least budget, to keep the tests short."""
    every = group.probes

    def some(setting):
        return [probe for probe in every(setting) if probe.name in names]

    with mock.patch.object(group, "probes", some), mock.patch.object(flaw_matrix, "BUDGET", 1):
        yield
