"""Witnesses from transcripts, and the forking driver that gets the transcripts."""

from extractors.forking import fork
from extractors.lemma4 import Collision, extract
from extractors.signatures import extract_from_signer
from schemes.errors import ExtractionError, NotDeterministic

__all__ = [
    "Collision",
    "ExtractionError",
    "NotDeterministic",
    "extract",
    "extract_from_signer",
    "fork",
]
