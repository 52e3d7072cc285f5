"""Witnesses from transcripts, and the forking driver that gets the transcripts."""

from extractors.forking import NotDeterministic, fork
from extractors.lemma4 import Collision, ExtractionError, extract
from extractors.signatures import extract_from_signer

__all__ = [
    "Collision",
    "ExtractionError",
    "NotDeterministic",
    "extract",
    "extract_from_signer",
    "fork",
]
