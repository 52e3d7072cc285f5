"""`open`: find out, as the manager, who signed."""

from schemes.catalogue import scheme_named
from schemes.errors import InvalidSignature
from schemes.keys import GroupPublicKey, ManagerKey
from sternlab.commands.verify import MISMATCH, malformation, read_signature
from sternlab.files.reading import Source, load, opened


def open(group: Source, key: Source, message: Source, signature: Source) -> int | None:
    """The member who signed, by the manager's key. None unless the signature verifies."""
    try:
        return require_signer(group, key, message, signature)
    except InvalidSignature:
        return None


def require_signer(group: Source, key: Source, message: Source, signature: Source) -> int:
    gmsk, gpk = load(key, ManagerKey), load(group, GroupPublicKey)
    gmsk.check_belongs_to(gpk)
    with opened(message) as stream:
        data = read_signature(signature, gpk)
        signer = scheme_named(gpk.setup.scheme).open(gpk, gmsk, stream, data)
    if signer is None:
        raise InvalidSignature(malformation(gpk, data) or f"{MISMATCH}, or it names no member")
    return signer
