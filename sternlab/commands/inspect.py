"""`inspect`: what a file is, in terms that are safe to print."""

from typing import Any

import attrs

from schemes.header import Kind, read_proof_sizes, read_setup, read_version_and_kind
from schemes.keys import GroupPublicKey, MemberKey, read_key
from sternlab.files.reading import Source, contents, peek, remaining


def inspect(file: Source) -> dict[str, Any]:
    """Describe a key, a signature or a proof. The result holds no secret.

    A key is checked in full. Of a signature or a proof, only the header is read.
    """
    with contents(file) as data:
        header = peek(data)
        version, kind = read_version_and_kind(header)
        facts: dict[str, Any] = {
            "kind": str(kind),
            "secret": kind in (Kind.MANAGER_KEY, Kind.MEMBER_KEY, Kind.ISSUER_KEY),
            "format_version": version,
            "bytes": remaining(data),
        }
        if kind is Kind.PROOF:
            return facts | {"parameters": read_proof_sizes(header)}
        setup = read_setup(header, version)
        facts |= {
            "scheme": setup.scheme,
            "members": setup.members,
            "parameter_set": setup.params.name,
            "parameters": attrs.asdict(setup.params),
        }
        if kind is Kind.SIGNATURE:
            return facts
        key = read_key(data)
    # A secret key's own digest is a secret too: the signer's coins depend on it.
    facts["group"] = (key.digest if isinstance(key, GroupPublicKey) else key.group).hex()
    if isinstance(key, MemberKey):
        facts["member"] = key.index
    return facts
