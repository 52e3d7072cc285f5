"""Any text, and any spans, as TeX that pdfLaTeX reads in every font encoding."""

from __future__ import annotations

import re
import unicodedata
from itertools import groupby

from sternlab.explaining.spans import Span, Spans

LONGEST_WORD = 24


def _table(pairs: str) -> dict[str, str]:
    words = pairs.split()
    return dict(zip(words[::2], words[1::2], strict=True))


_MATH = _table(
    r"""
    ← \gets  → \to  ↔ \leftrightarrow  ⇒ \Rightarrow  ⇔ \Leftrightarrow  ↦ \mapsto  ⊕ \oplus
    ⊗ \otimes  · \cdot  × \times  − -  ± \pm  ∘ \circ  ‖ \|  ≤ \le  ≥ \ge  ≠ \ne  ≈ \approx
    ≡ \equiv  ∼ \sim  ≪ \ll  ≫ \gg  ∈ \in  ∉ \notin  ⊂ \subset  ⊆ \subseteq  ∪ \cup  ∩ \cap
    ∖ \setminus  ∅ \emptyset  ∀ \forall  ∃ \exists  ¬ \neg  ∧ \wedge  ∨ \vee  ⊥ \bot  ⊤ \top
    ⌊ \lfloor  ⌋ \rfloor  ⌈ \lceil  ⌉ \rceil  ⟨ \langle  ⟩ \rangle  ∞ \infty  √ \surd  ∑ \Sigma
    ∏ \Pi  ℓ \ell  ε \varepsilon  ′ '  … \ldots  ½ \frac12  ¼ \frac14  ¾ \frac34  ℤ \mathbb{Z}
    ℕ \mathbb{N}  𝔽 \mathbb{F}  𝓐 \mathcal{A}  𝓑 \mathcal{B}  𝓢 \mathcal{S}  ←$ \gets_{\$}
    """
)
_MATH |= {
    unicodedata.lookup(f"GREEK {case} LETTER {letter.replace('mbda', 'mda')}"): f"\\{letter}"
    for case, letters in {
        "SMALL": "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma "
        "tau upsilon phi chi psi omega",
        "CAPITAL": "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
    }.items()
    for letter in letters.split()
}
_TEXT = _table(
    r"""
    \ \textbackslash{}  { \{  } \}  $ \$  & \&  # \#  % \%  _ \_  ^ \textasciicircum{}
    ~ \textasciitilde{}  < \textless{}  > \textgreater{}  | \textbar{}  " \texttt{\char34}
    ` {`}  [ {[}  ] {]}  – --{}  — ---{}  ‘ {`}  ’ {'}  “ {``}  ” {''}  ß \ss{}
    æ \ae{}  Æ \AE{}  œ \oe{}  Œ \OE{}  ø \o{}  Ø \O{}  ł \l{}  Ł \L{}  § \S{}  † \dag{}
    """
)
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_SYMBOLS = {"{": r"\{", "}": r"\}", "&": r"\mathbin{\&}", ":": "{:}"}
_KEYWORDS = {
    "return": r"\pcreturn",
    "mod": r"\bmod",
    "true": r"\mathsf{true}",
    "false": r"\mathsf{false}",
}


def text(words: str) -> str:
    """Prose. A very long word may break anywhere."""
    pieces = re.findall(rf"\S{{1,{LONGEST_WORD}}}|\s+", words)
    return "".join(
        " " if piece.isspace() else escaped(piece) + r"\allowbreak{}" * (len(piece) == LONGEST_WORD)
        for piece in pieces
    )


def escaped(words: str) -> str:
    parts = []
    for script, run in groupby(unicodedata.normalize("NFC", words), _script):
        if script:
            plain = escaped(unicodedata.normalize("NFKC", "".join(run)))
            parts.append(rf"\text{script}script{{{plain}}}")
        else:
            parts += map(_character, run)
    return re.sub(r"(?<=[-',])(?=[-',])(?!-?-\{\})", "{}", "".join(parts))


def _script(character: str) -> str | None:
    kind = unicodedata.decomposition(character).partition(" ")[0]
    return kind.strip("<>") if kind in ("<sub>", "<super>") else None


def _character(character: str) -> str:
    """One that TeX's fonts lack is written as its code point."""
    if character in _TEXT:
        return _TEXT[character]
    if character in _MATH:
        return rf"\ensuremath{{{_MATH[character]}}}"
    if " " <= character <= "~":
        return character
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{letter}}}"
    return " " if character.isspace() else f"{{[}}U+{ord(character):04X}{{]}}"


def math(spans: Spans) -> str:
    """TeX spaces the symbols itself, so a space is kept only beside a word."""
    parts = []
    for i, span in enumerate(spans):
        near = spans[max(0, i - 1) : i + 2]
        if span == Span("symbol", " "):
            is_spaced = spans[i - 1].text == "return" or any(s.text == "mod" for s in near)
            is_needed = any(s.style == "keyword" and s.text not in _KEYWORDS for s in near)
            is_needed |= Span("symbol", ":") in near
            parts.append(r"\ " if is_needed and not is_spaced else " ")
        else:
            is_second = i and _level(span) and _level(span) == _level(spans[i - 1])
            parts.append("{}" * bool(is_second) + _math(span))
    return re.sub(
        r"(\\[a-zA-Z]+)\0(?=[a-zA-Z])|\0", lambda m: f"{m[1]} " if m[1] else "", "\0".join(parts)
    )


def _level(span: Span) -> str | None:
    """TeX refuses two scripts of one level in a row."""
    return "sup" if span.text == "′" else span.style if span.inner else None


def _math(span: Span) -> str:
    word = span.text
    match span.style:
        case "sub" | "sup":
            return "_^"[span.style == "sup"] + f"{{{math(span.inner)}}}"
        case "symbol" | "name" | "call" if word in _MATH:
            return r"\mathbin{\|}" if word == "‖" else _MATH[word]
        case "symbol":
            return _SYMBOLS.get(word, word)
        case "keyword":
            return _KEYWORDS.get(word, rf"\mathbf{{{word}}}")
        case "comment":
            return rf"\pccomment{{{escaped(word.lstrip(' /'))}}}"
        case "code":
            return rf"\text{{\ttfamily {''.join(map(_typed, word))}}}"
    is_plain = re.fullmatch(r"\w+", word, re.ASCII)
    if is_plain and word.isalpha() and len(word) == 1 and span.style == "name":
        return word
    font = "it" if span.style == "name" else "sf"
    return f"\\{'math' if is_plain else 'text'}{font}{{{escaped(word)}}}"


def _typed(character: str) -> str:
    """A typewriter font has all of ASCII in its place."""
    is_special = character in '\\{}$&#%_^~<>|"'
    return rf"\symbol{{{ord(character)}}}" if is_special else escaped(character)
