"""`keygen`: make a group, as a folder of keys."""

import os
from pathlib import Path
from typing import SupportsIndex

from schemes.catalogue import scheme_named
from schemes.group import Progress
from schemes.params import Params
from schemes.tape import Tape
from sternlab.files import atomic, key_folder
from sternlab.parameters.params_file import load_params


def keygen(
    members: SupportsIndex,
    out: str | os.PathLike[str],
    *,
    scheme: str = "cca",
    params: str | Path | Params = "std128",
    armor: bool = False,
    force: bool = False,
    seed: int | None = None,
    progress: Progress | None = None,
) -> list[Path]:
    """Make a group in the folder `out`, and return the files written, group.pub last.

    `progress` is called with the number of members done since its last call. A `seed` is for
    experiments only: whoever guesses it has every key.
    """
    algorithms, folder = scheme_named(scheme), key_folder.named(out)
    setup = algorithms.group_setup(load_params(params), members)
    with atomic.locked(folder):  # Refuse before minutes of work.
        key_folder.old_group(folder, setup.members, force=force)
    keys = algorithms.keygen(setup.members, setup.params, Tape(seed), progress=progress)
    return key_folder.write_group(folder, *keys, armor=armor, force=force)
