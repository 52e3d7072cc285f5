"""`verify`: check a signature."""

from schemes.catalogue import scheme_named
from schemes.errors import FormatError, InvalidSignature
from schemes.keys import GroupPublicKey
from sternlab.files.reading import Source, load, load_signature, opened

MISMATCH = "the signature does not match this message and group"


def verify(group: Source, message: Source, signature: Source) -> bool:
    """Whether a member signed the message. Only an unusable key or path raises an exception."""
    try:
        require_valid(group, message, signature)
    except InvalidSignature:
        return False
    return True


def require_valid(group: Source, message: Source, signature: Source) -> None:
    gpk = load(group, GroupPublicKey)
    with opened(message) as stream:
        data = read_signature(signature, gpk)
        if not scheme_named(gpk.setup.scheme).verify(gpk, stream, data):
            raise InvalidSignature(malformation(gpk, data) or MISMATCH)


def read_signature(source: Source, gpk: GroupPublicKey) -> bytes:
    try:
        return load_signature(source, gpk.setup)
    except FormatError as error:
        raise InvalidSignature(str(error)) from None


def malformation(gpk: GroupPublicKey, signature: bytes) -> str | None:
    try:
        scheme_named(gpk.setup.scheme).decode(gpk, signature)
    except FormatError as error:
        return f"the signature is malformed: {error}"
    return None
