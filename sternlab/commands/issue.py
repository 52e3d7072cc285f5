"""`issue`: write chosen members' keys."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import SupportsIndex

from schemes.errors import BadInput, integer
from schemes.keys import IssuerKey
from sternlab.files import key_folder
from sternlab.files.reading import Source, load


def issue(
    key: Source,
    members: Iterable[SupportsIndex],
    out: str | os.PathLike[str],
    *,
    armor: bool = False,
    force: bool = False,
) -> list[Path]:
    """From the issuer key, write J.key in the folder `out` for each member J. Return the files."""
    gsk = load(key, IssuerKey)
    indexes = list(dict.fromkeys(member_index(gsk, j) for j in members))
    return key_folder.write_members(key_folder.named(out), gsk, indexes, armor=armor, force=force)


def member_index(gsk: IssuerKey, index: SupportsIndex) -> int:
    if not 0 <= (j := integer(index, "a member's index")) < len(gsk):
        raise BadInput(f"there is no member {j}: the group has members 0 to {len(gsk) - 1}")
    return j
