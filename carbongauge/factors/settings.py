"""Reads a profile or a manifest: TOML, also as someone types it who has never heard of TOML."""

import json
import math
import re
import tomllib
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..model import UsageError
from ..model.names import EntryError, name_key
from ..model.wording import join_words, quote
from .files import read_text

TEXT, TEXTS = "text in quotation marks", 'a list such as ["a", "b"]'
PATHS = 'a path, or a list such as ["a", "b"]'
NUMBER, WHOLE, FLAG = "a number", "a whole number", "true or false"
TABLE, TABLES = "a table of name = value lines", "tables, each under [[double brackets]]"

_FLAGS = {"true": True, "yes": True, "false": False, "no": False}
_CONTROL = re.compile("[\x00-\x1f]")
_ENDS = r"(?=[^\S\n]*(?:[,\]}=#]|$))"
_DOUBLE, _SINGLE = '["“”„]', "['‘’]"
# The first that fits wins, so whatever is sound TOML is taken whole before anything looser is tried.
_PIECES = re.compile(
    rf"""(?P<comment>\#.*)
    | (?P<text>"{{3}}(?:\\[\s\S]|[^\\])*?"{{3,5}} | '{{3}}[\s\S]*?'{{3,5}} | {_DOUBLE}{{3}}[\s\S]*?{_DOUBLE}{{3}}
        | (?:"(?:\\.|[^"\\\n])*" | '[^'\n]*' | {_DOUBLE}.*?{_DOUBLE} | {_SINGLE}.*?{_SINGLE}){_ENDS})
    | (?P<label>^[^\S\n]*\w[\w ()-]*?(?=[^\S\n]*=))
    | (?P<list>=[^\S\n]*\[[^][{{}}"'“”‘’\#\n]+\])
    | (?P<bare>=[^\S\n]*[^\s"'“”„‘’\[{{\#][^=\#\n]*?(?=[^\S\n]*(?:\#(?:\s.*)?)?$)(?<![}}\],]))
    | (?P<flag>\b(?i:true|false|yes|no)\b(?=\s*[,}}]))
    | (?P<space>[^\S\n] | \u200b | ^```\w*$)""",
    re.VERBOSE | re.MULTILINE,
)


def read_toml(path: Path, paths: Collection[str] = ()) -> dict[str, Any]:
    r"""Sound TOML keeps its meaning, except that under the keys `paths`, "logos\new.png" holds no line break."""
    text = re.sub("\r\n?", "\n", read_text(path))
    try:
        sound = tomllib.loads(text)
        if not any(_has_control(value) for name, value in sound.items() if name_key(name) in paths):
            return sound
    except tomllib.TOMLDecodeError:
        pass
    try:
        settings = tomllib.loads(_mended(text, in_paths=False))
        return settings | {
            name: value
            for name, value in tomllib.loads(_mended(text, in_paths=True)).items()
            if name_key(name) in paths
        }
    except tomllib.TOMLDecodeError as fault:
        raise UsageError(f"{path} is not valid TOML: {_explained(str(fault), text)}") from None


def _has_control(value: object) -> bool:
    return any(map(_has_control, value)) if isinstance(value, list) else bool(_CONTROL.search(str(value)))


def _mended(text: str, *, in_paths: bool) -> str:
    """Gives the text with each slip that has only one meaning put right, on the line where it was."""

    def mend(piece: re.Match[str]) -> str:
        typed = piece[0]
        match piece.lastgroup:
            case "text":
                return _mended_text(typed, in_paths=in_paths)
            case "label" | "flag":
                return typed if typed in ("true", "false") else _quoted(typed.strip())
            case "list":
                return "=" + _quoted([part.strip() for part in typed.partition("[")[2][:-1].split(",") if part.strip()])
            case "bare":
                return typed if _value(typed[1:]) is not None else "=" + _quoted(typed[1:].strip())
            case "space":
                return " "
        return typed

    return _PIECES.sub(mend, text)


def _mended_text(typed: str, *, in_paths: bool) -> str:
    """Gives a quoted text as TOML wants it: with straight marks, and with a path's backslashes doubled."""
    value = _value(typed)
    if value is not None and not (in_paths and _has_control(value)):
        return typed
    if re.match(rf"{_DOUBLE}{{3}}|'''", typed):
        return '"""' + typed[3:-3].replace("\\", "\\\\").replace('"', '\\"') + '"""'
    inside = typed[1:-1]
    # Curly marks round what is otherwise sound, such as a path with its backslashes doubled.
    value = _value(f'"{inside}"') if "\\\\" in inside[1:] else None
    return _quoted(inside if value is None or _has_control(value) else value)


def _value(typed: str) -> Any:
    with suppress(tomllib.TOMLDecodeError):
        return tomllib.loads(f"value = {typed}")["value"]
    return None


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _explained(fault: str, text: str) -> str:
    lines = text.rstrip().split("\n")
    place = re.search(r"\(at line (\d+)", fault)
    number = min(int(place[1]), len(lines)) if place else len(lines)
    if re.search("overwrite|twice|Duplicate", fault):
        advice = "sets something for the second time. Delete one of the two."
    else:
        advice = (
            'cannot be read. Write name = "text", name = 50 or name = ["a", "b"], and start a comment with #. '
            "Check that each quotation mark and bracket up to there is closed."
        )
    return f"line {number}, {quote(lines[number - 1])}, {advice}"


def checked(table: Mapping[str, Any], kinds: Mapping[str, str], what: str, newest: int = 0) -> dict[str, Any]:
    """`table` under the keys of `kinds`, whatever their case or spacing. Raises `EntryError` for what does not fit.

    A file whose format is above `newest` may have keys of its own, so that is what it is refused for.
    """
    written = next((as_kind(value, WHOLE) for name, value in table.items() if name_key(name) == "format"), None)
    if newest and written and written > newest:
        raise EntryError(f"it has format {written}, which is newer than this carbongauge. Upgrade it.")
    names = {name_key(name): name for name in kinds}
    found = {}
    for typed, given in table.items():
        if (name := names.get(name_key(typed))) is None:
            raise EntryError(f"{quote(typed)} is not a key of {what}. The keys are {join_words(kinds, most=20)}.")
        if name in found:
            raise EntryError(f"{name} is given twice. Delete one.")
        found[name] = as_kind(given, kinds[name])
        if found[name] is None:
            raise EntryError(f"{name} must be {kinds[name]}, but it is {quote(given)}.")
    return found


def as_kind(value: Any, kind: str) -> Any:
    """Gives the value as that kind of setting, or None if it cannot be one."""
    if kind in (TEXTS, PATHS, TABLES):
        return _as_list(value, kind)
    if kind == FLAG:
        return _FLAGS.get(str(value).strip().lower())
    if kind in (NUMBER, WHOLE):
        return _as_number(value, whole=kind == WHOLE)
    wanted = str if kind == TEXT else dict
    return value if isinstance(value, wanted) else None


def _as_list(value: Any, kind: str) -> list[Any] | None:
    """One value stands for a list of one, and one text with commas for a list of texts."""
    if kind == TEXTS and isinstance(value, str):
        return [part.strip() for part in value.split(",") if part.strip()] or [value]
    values = value if isinstance(value, list) else [value]
    wanted = dict if kind == TABLES else str
    return values if all(isinstance(one, wanted) for one in values) else None


def _as_number(value: Any, *, whole: bool) -> float | None:
    """Quotation marks round a number do no harm."""
    number = _value(value) if isinstance(value, str) else value
    if not (type(number) is int or (type(number) is float and math.isfinite(number))):
        return None
    if not whole:
        return number
    return None if number % 1 else int(number)
