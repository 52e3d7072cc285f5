"""Documents go through pdfLaTeX, which must find no error and nothing that runs off the edge."""

import os
import re
import shutil
import string
import subprocess

import pytest

import sternlab
from tests.support import ROOT, sternlab_command

SPECIALS = r"\input{x} $&#%_^~<a>|{ ^^M \end{document} [é ł ω₁ 2⁻⁸⁰ ⊕ 中]"
AWKWARD = f"""
from games import Game, Hop, Proof, oracle

class {"Long_" * 30}(Game):
    {SPECIALS + " " + "unbroken" * 40!r}
    modulus = 2**2048 - 1
    @oracle
    def größe_α(self, {", ".join(f"argument_{i}" for i in range(30))}):
        [x, x_] = {string.punctuation * 9!r}, self.modulus
        {"; ".join(f"x = (x ** 2) ** {i}" for i in range(70))}
        return {" + ".join(["x ** self.x"] * 50)}

class Next_({"Long_" * 30}):
    @oracle
    def _f_(self):
        {SPECIALS[:20]!r}
        self.bad({SPECIALS!r})

proof = Proof(Hop({"Long_" * 30}, Next_, until={SPECIALS!r}, bound=2**-80, reason={SPECIALS!r}))
"""


@pytest.fixture
def typeset(tmp_path):
    """Returns the boxes that are too large, and the text of the pages."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        missing = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        missing("pdflatex and pdftotext are not both on PATH")

    def compiled(document):
        (tmp_path / "page.tex").write_text(document, encoding="ascii")
        words = ["pdflatex", "-halt-on-error", "-no-shell-escape", "page.tex"]
        done = subprocess.run(words, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True)
        log = (tmp_path / "page.log").read_text(errors="replace")
        assert done.returncode == 0, log[-2000:]
        text = subprocess.check_output(["pdftotext", "page.pdf", "-"], cwd=tmp_path, text=True)
        return re.findall(r"Overfull.*|Missing character.*", log), " ".join(text.split())

    return compiled


def body(name):
    document = sternlab.explain(name).to_latex()
    return document.partition(r"\begin{document}")[2].removesuffix(r"\end{document}")


def within(opening, *bodies):
    start = rf"\documentclass{opening}\usepackage{{cryptocode}}\begin{{document}}"
    return "\n".join([start, *bodies, r"\end{document}"])


def test_a_proof_has_its_reasons_its_boxed_changes_and_its_bound(typeset):
    status, document, _ = sternlab_command("explain", "cca-log", "--latex")
    trouble, text = typeset(document)
    assert status == 0 and trouble == [] and r"\pcbox{v \gets_{\$} \{0,1\}^{n}}" in document
    assert text.count("rests on") == 1 + 12 and "Whoever notices solves DLPN" in text
    assert r"\mathsf{Adv}[G_{0}] \le \mathsf{Pr}[F_{2}] + " in document


def test_a_body_pastes_into_a_narrow_column(typeset):
    names = ["ind-cca", "DLPN", "guess", f"{ROOT}/examples/proofs/schnorr_signing.py:proof"]
    assert typeset(within("[twocolumn]{article}", *map(body, names)))[0] == []


def test_a_hop_fits_one_slide_and_a_game_a_few(typeset):
    frames = [
        rf"\begin{{frame}}{options}{{A title}}{body(name)}\end{{frame}}"
        for options, name in [
            ("", "cca/G1-G2"),
            ("", f"{ROOT}/examples/proofs/ctr.py:proof/Permutation-Function"),
            ("", "cca/G3-G4"),
            ("[allowframebreaks]", "cpa/G3"),
        ]
    ]
    assert typeset(within("{beamer}", *frames))[0] == []


def test_users_text_stays_text_and_long_code_stays_on_the_page(typeset, tmp_path):
    (path := tmp_path / "mine.py").write_text(AWKWARD, encoding="utf-8")
    trouble, text = typeset(sternlab.explain(f"{path}:proof").to_latex())
    assert trouble == [] and r"\input{x} $&#%" in text and r"\end{document}" in text
    assert "[U+4E2D]" in text and "continued" in text and "The bound" in text


def test_a_line_that_runs_off_the_edge_would_be_noticed(typeset):
    assert typeset(within("{article}", rf"\procedure{{P}}{{{'x' * 200}}}"))[0]
