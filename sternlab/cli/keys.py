"""The commands on files: keygen, issue, sign, verify, open and inspect."""

import itertools
import re
import sys
from collections.abc import Iterable
from typing import Annotated, BinaryIO, NoReturn

import typer

from sternlab.cli import terminal
from sternlab.cli.options import (
    JsonOption,
    MembersOption,
    ParamsOption,
    SetOption,
    chosen_params,
)
from sternlab.cli.terminal import bad_usage
from sternlab.commands.progress import progress_bar

Group = Annotated[
    str, typer.Option("--group", metavar="FILE", help="The group's public key, group.pub.")
]
Message = Annotated[
    str, typer.Argument(metavar="MESSAGE", help="The message's file, or - for standard input.")
]
Signature = Annotated[
    str, typer.Argument(metavar="SIG", help="The signature's file, or - for standard input.")
]
Scheme = Annotated[
    str,
    typer.Option(
        "--scheme",
        metavar="NAME",
        help="cca hides a signer even from someone who can have other signatures opened; "
        "cpa does not, and is smaller. cca-log and cpa-log keep signatures short in a large group.",
    ),
]
Armor = Annotated[
    bool, typer.Option("--armor", help="Write text that can go in a mail, and not binary.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace files that already exist.")]
Seed = Annotated[
    int | None,
    typer.Option(
        "--seed", help="Make the result repeatable, and so guessable: for experiments only."
    ),
]


def keygen(
    members: MembersOption,
    out: Annotated[str, typer.Option("--out", metavar="DIR", help="The folder for the keys.")],
    scheme: Scheme = "cca",
    params: ParamsOption = "std128",
    settings: SetOption = None,
    armor: Armor = False,
    force: Force = False,
    seed: Seed = None,
) -> None:
    """Make a group: a public key, a key for each member, and two keys to run the group.

    manager.key reveals who made a signature. issuer.key makes any member's key again.
    """
    import sternlab
    from sternlab.files import key_folder

    if out == "-":
        raise bad_usage("keygen writes several files: give --out a folder")
    chosen = chosen_params(params, settings)
    with progress_bar("Members", members) as advance:
        written = sternlab.keygen(
            members,
            out,
            scheme=scheme,
            params=chosen,
            armor=armor,
            force=force,
            seed=seed,
            progress=advance,
        )
    *member_files, issuer, manager, group = written
    print(f"{group}: public, lets anyone verify a signature")
    print(f"{manager}: secret, reveals which member made a signature")
    print(f"{issuer}: secret, makes any member's key, so keep it from the manager")
    if member_files:
        print(f"{member_files[0]} to {member_files[-1].name}: secret, each member signs with one")
    else:
        limit = key_folder.MOST_MEMBER_FILES
        print(f"With over {limit} members, none has a key file yet: `sternlab issue` writes them.")
    if seed is not None:
        terminal.say("these keys are for experiments only: whoever guesses the seed has them all")


def issue(
    members: Annotated[
        list[str], typer.Argument(metavar="MEMBER", help="Numbers or ranges, as in 5 10-19.")
    ],
    key: Annotated[str, typer.Option("--key", metavar="FILE", help="The group's issuer.key.")],
    out: Annotated[
        str,
        typer.Option(
            "--out",
            metavar="DIR",
            help="The folder in which member 5 gets 5.key, or - to print one key.",
        ),
    ],
    armor: Armor = False,
    force: Force = False,
) -> None:
    """Write the keys of chosen members, who are numbered from 0."""
    from schemes import IssuerKey
    from sternlab.commands.issue import issue, member_index
    from sternlab.files import key_folder, reading

    ranges, (source,) = [_member_range(text) for text in members], _inputs(key)
    if out != "-":
        indexes = itertools.chain.from_iterable(ranges)
        print(*issue(source, indexes, out, armor=armor, force=force), sep="\n")
        return
    if len(ranges) > 1 or ranges[0][1:]:
        raise bad_usage("standard output takes one key: name one member, or give --out a folder")
    _check_standard_output(armor)
    gsk = reading.load(source, IssuerKey)
    member = gsk[member_index(gsk, ranges[0][0])]
    _emit(key_folder.encoded(member.kind, member.pieces(), armor=armor))


def sign(
    message: Message,
    group: Group,
    key: Annotated[
        str,
        typer.Option("--key", metavar="FILE", help="Your key as a member, such as members/5.key."),
    ],
    out: Annotated[
        str,
        typer.Option(
            "--out", metavar="SIG", help="The file for the signature, or - for standard output."
        ),
    ],
    armor: Armor = False,
    force: Force = False,
    seed: Seed = None,
) -> None:
    """Sign a message as a member of the group, without showing which one."""
    from sternlab.commands.sign import sign

    gpk, member, text = _inputs(group, key, message)
    if out == "-":
        _check_standard_output(armor)
        _emit([sign(gpk, member, text, armor=armor, seed=seed)])
    else:
        sign(gpk, member, text, out, armor=armor, force=force, seed=seed)


def verify(message: Message, signature: Signature, group: Group) -> None:
    """Check that some member of the group signed a message. Exit 1 if the signature is invalid."""
    from schemes.errors import InvalidSignature
    from sternlab.commands.verify import require_valid

    try:
        require_valid(*_inputs(group, message, signature))
    except InvalidSignature as fault:
        print("invalid")
        _decline(fault)
    print("valid")


def open_(
    message: Message,
    signature: Signature,
    group: Group,
    key: Annotated[str, typer.Option("--key", metavar="FILE", help="The group's manager.key.")],
) -> None:
    """As the manager, print the number of the member who signed. Exit 1 if invalid."""
    from schemes.errors import InvalidSignature
    from sternlab.commands.open import require_signer

    try:
        print(require_signer(*_inputs(group, key, message, signature)))
    except InvalidSignature as fault:
        _decline(fault)


def inspect(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A file, or - for standard input.")],
    as_json: JsonOption = False,
) -> None:
    """Say what a key, signature or proof is, without printing a secret."""
    from sternlab.commands.inspect import inspect

    facts = inspect(*_inputs(file))
    if as_json:
        terminal.print_json(facts)
        return
    facts["secret"] = "yes" if facts["secret"] else "no"
    facts["parameters"] = " ".join(f"{name}={value}" for name, value in facts["parameters"].items())
    for name, value in facts.items():
        print(f"{name.replace('_', ' '):<16}{value}")
    if "group" in facts:
        print("The group line is a fingerprint, the same for all the keys of one group.")
    else:
        print("Only the header was read, so this does not show that it is valid.")


def register(app: typer.Typer) -> None:
    for command in (keygen, issue, sign, verify, open_, inspect):
        app.command(command.__name__.rstrip("_"), rich_help_panel="Keys and signatures")(command)


def _inputs(*paths: str) -> list[str | BinaryIO]:
    if paths.count("-") > 1:
        raise bad_usage("only one input can come from standard input")
    if "-" in paths and sys.stdin is None:
        raise bad_usage("- stands for standard input, which is closed")
    return [sys.stdin.buffer if path == "-" else path for path in paths]


def _member_range(text: str) -> range:
    if found := re.fullmatch(r"([0-9]+)(?:-([0-9]+))?", text):
        first, last = int(found[1]), int(found[2] or found[1])
        if first <= last:
            return range(first, last + 1)
    raise bad_usage(f"a member is a number such as 5, or a range such as 10-19, not {text!r}")


def _check_standard_output(armor: bool) -> None:
    if sys.stdout is None:
        raise bad_usage("- stands for standard output, which is closed")
    if sys.stdout.isatty() and not armor:
        raise bad_usage("a terminal cannot show binary output: add --armor, or redirect it")


def _emit(pieces: Iterable[bytes]) -> None:
    for piece in pieces:
        while piece:  # An unbuffered stream may take only a part.
            piece = piece[sys.stdout.buffer.write(piece) :]
    sys.stdout.buffer.flush()


def _decline(fault: Exception) -> NoReturn:
    terminal.say(fault)
    raise typer.Exit(terminal.NEGATIVE)
