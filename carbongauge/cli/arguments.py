"""The arguments as their user meant them. A Windows shell leaves to the program what others do themselves."""

import glob
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import click

WINDOWS = os.name == "nt"
_BREAK = "\0"
_INSIDE_OUT = str.maketrans(f" {_BREAK}", f"{_BREAK} ")


def as_typed(arguments: Sequence[str]) -> list[str]:
    """Click's own expansion would take road [v2].xlsx for a pattern, and hand over road 2.xlsx."""
    return [_with_folders(each) for each in _with_backslashes(arguments)] if WINDOWS else list(arguments)


def _with_backslashes(arguments: Sequence[str]) -> list[str]:
    r"""Windows reads the end of "my returns\" as a quotation mark, which no name can hold, and reads on.

    From there to the next such mark, it keeps the spaces between arguments and breaks at those within them.
    """
    plain = [re.sub(r'^"([^"]*)"$', r"\1", each) for each in arguments]
    if not any('"' in each for each in plain) or "--item" in plain:  # the one option that is neither name nor path
        return plain
    parts = _BREAK.join(plain).split('"')
    parts[1::2] = [part.translate(_INSIDE_OUT) for part in parts[1::2]]
    return [each for each in "\\".join(parts).split(_BREAK) if each]


def _with_folders(argument: str) -> str:
    """Command Prompt does not know ~, and PowerShell does not know %TEMP%."""
    if os.path.lexists(argument):
        return argument
    text = re.sub(r"%(\w+)%", lambda name: os.environ.get(name[1], name[0]), argument)
    return re.sub(r"^~(?=[\\/]|$)", lambda _: str(Path.home()), text)


def matching(paths: Iterable[Path]) -> list[Path]:
    """With the matches in place of each pattern. Only * and ? are wild: brackets are common in names."""
    found = []
    for path in paths:
        matches = glob.glob(str(path).replace("[", "[[]"), recursive=True) if _is_pattern(path) else []  # noqa: PTH207
        found += sorted(map(Path, matches)) or [path]
    return found


def one_file(name: str) -> Path:
    if _is_pattern(Path(name)):
        raise click.BadParameter("only audit takes * and ?. Give one workbook's full name.")
    return Path(name)


def _is_pattern(path: Path) -> bool:
    return bool({"*", "?"} & set(str(path).removeprefix(path.drive))) and not os.path.lexists(path)
