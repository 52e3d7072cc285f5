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
    SchemeOption,
    SetOption,
    chosen_params,
)
from sternlab.cli.terminal import bad_usage
from sternlab.commands.progress import progress_bar

Group = Annotated[str, typer.Option("--group", metavar="FILE", help="The group's public key.")]
Message = Annotated[str, typer.Argument(metavar="MESSAGE", help="A file, or - for standard input.")]
Signature = Annotated[str, typer.Argument(metavar="SIG", help="A file, or - for standard input.")]
Armor = Annotated[bool, typer.Option("--armor", help="Write text, fit for mail.")]
Force = Annotated[bool, typer.Option("--force", help="Replace what is already there.")]
Seed = Annotated[
    int | None, typer.Option("--seed", help="Make the result repeatable. For experiments only.")
]


def keygen(
    members: MembersOption,
    out: Annotated[str, typer.Option("--out", metavar="DIR", help="The folder for the keys.")],
    scheme: SchemeOption = "cca",
    params: ParamsOption = "std128",
    settings: SetOption = None,
    armor: Armor = False,
    force: Force = False,
    seed: Seed = None,
) -> None:
    """Make a group: its public key, and the manager's, issuer's and members' keys."""
    from sternlab.files import key_folder, roles

    if out == "-":
        raise bad_usage("keygen writes several files: give --out a folder")
    chosen = chosen_params(params, settings)
    with progress_bar("Members", members) as advance:
        written = roles.keygen(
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
    print(f"{group}: public\n{manager}: secret, opens signatures")
    print(f"{issuer}: secret, makes any member's key, so keep it from the manager")
    if member_files:
        print(f"{member_files[0]} to {member_files[-1].name}: secret, one for each member")
    else:
        limit = key_folder.MOST_MEMBER_FILES
        print(f"Above {limit} members, `sternlab issue` writes the keys that you choose.")
    if seed is not None:
        _say("these keys are for experiments only: whoever guesses the seed has them all")


def issue(
    members: Annotated[
        list[str], typer.Argument(metavar="MEMBER...", help="Numbers or ranges, as in 5 10-19.")
    ],
    key: Annotated[str, typer.Option("--key", metavar="FILE", help="The issuer key.")],
    out: Annotated[
        str,
        typer.Option(
            "--out",
            metavar="DIR",
            help="The folder for J.key, or - for one key on standard output.",
        ),
    ],
    armor: Armor = False,
    force: Force = False,
) -> None:
    """Write the keys of chosen members."""
    from schemes import IssuerKey
    from sternlab.files import key_folder, reading, roles

    ranges, (source,) = [_member_range(text) for text in members], _inputs(key)
    if out != "-":
        indexes = itertools.chain.from_iterable(ranges)
        print(*roles.issue(source, indexes, out, armor=armor, force=force), sep="\n")
        return
    if len(ranges) > 1 or ranges[0][1:]:
        raise bad_usage("standard output takes one key: name one member, or give --out a folder")
    _check_standard_output(armor)
    gsk = reading.load(source, IssuerKey)
    member = gsk[roles.member_index(gsk, ranges[0][0])]
    _emit(key_folder.encoded(member.kind, member.pieces(), armor=armor))


def sign(
    message: Message,
    group: Group,
    key: Annotated[str, typer.Option("--key", metavar="FILE", help="A member's key.")],
    out: Annotated[
        str, typer.Option("--out", metavar="SIG", help="A file, or - for standard output.")
    ],
    armor: Armor = False,
    force: Force = False,
    seed: Seed = None,
) -> None:
    """Sign a message on behalf of the group."""
    from sternlab.files import roles

    gpk, member, text = _inputs(group, key, message)
    if out == "-":
        _check_standard_output(armor)
        _emit([roles.sign(gpk, member, text, armor=armor, seed=seed)])
    else:
        roles.sign(gpk, member, text, out, armor=armor, force=force, seed=seed)


def verify(message: Message, signature: Signature, group: Group) -> None:
    """Check a signature. Exit 0 if it is valid, 1 if not, 2 if a key or path is unusable."""
    from schemes.errors import InvalidSignature
    from sternlab.files import roles

    try:
        roles.require_valid(*_inputs(group, message, signature))
    except InvalidSignature as fault:
        print("invalid")
        _decline(fault)
    print("valid")


def open_(
    message: Message,
    signature: Signature,
    group: Group,
    key: Annotated[str, typer.Option("--key", metavar="FILE", help="The manager's key.")],
) -> None:
    """Print the number of the member who signed. Exit 1 if the signature is invalid."""
    from schemes.errors import InvalidSignature
    from sternlab.files import roles

    try:
        print(roles.require_signer(*_inputs(group, key, message, signature)))
    except InvalidSignature as fault:
        _decline(fault)


def inspect(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A file, or - for standard input.")],
    as_json: JsonOption = False,
) -> None:
    """Say what a key, signature or proof is, without printing a secret."""
    from sternlab.files import inspection

    facts = inspection.inspect(*_inputs(file))
    if as_json:
        terminal.print_json(facts)
        return
    facts["secret"] = "yes" if facts["secret"] else "no"
    facts["parameters"] = " ".join(f"{name}={value}" for name, value in facts["parameters"].items())
    for name, value in facts.items():
        print(f"{name.replace('_', ' '):<16}{value}")


def register(app: typer.Typer) -> None:
    for command in (keygen, issue, sign, verify, open_, inspect):
        app.command(command.__name__.rstrip("_"), rich_help_panel="Keys and signatures")(command)


def _inputs(*paths: str) -> list[str | BinaryIO]:
    if paths.count("-") > 1:
        raise bad_usage("only one input can come from standard input")
    return [sys.stdin.buffer if path == "-" else path for path in paths]


def _member_range(text: str) -> range:
    if found := re.fullmatch(r"([0-9]+)(?:-([0-9]+))?", text):
        first, last = int(found[1]), int(found[2] or found[1])
        if first <= last:
            return range(first, last + 1)
    raise bad_usage(f"a member is a number such as 5, or a range such as 10-19, not {text!r}")


def _check_standard_output(armor: bool) -> None:
    if sys.stdout.isatty() and not armor:
        raise bad_usage("a terminal cannot show binary output: add --armor, or redirect it")


def _emit(pieces: Iterable[bytes]) -> None:
    sys.stdout.buffer.writelines(pieces)
    sys.stdout.buffer.flush()


def _say(remark: object) -> None:
    print(f"sternlab: {remark}", file=sys.stderr)


def _decline(fault: Exception) -> NoReturn:
    _say(fault)
    raise typer.Exit(1)
