"""Every file under factor_tables/ is pinned in pinned-tables.txt, so that no shipped figure changes unnoticed.

A factor set's own hash is another thing: it covers only that set's numbers, and workbooks record it.
"""

from hashlib import sha256
from pathlib import Path

import pytest

from carbongauge.factors.files import FACTOR_TABLES

PINS = Path(__file__).with_name("pinned-tables.txt")
RULE = (
    "A released figure never changes: new figures make a new set or a new file. If this is a deliberate correction, "
    f"update tests/factors/{PINS.name}, and say in docs/upgrading.md which results can move."
)


def fingerprint(content):
    """The same for a file that git or an editor has given Windows line endings."""
    return sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def shipped_files(folder):
    """Each file's fingerprint by its name, without the companions that Excel and macOS leave beside a file."""
    paths = (path for path in folder.rglob("*") if path.is_file() and not path.name.startswith((".", "~$")))
    return {path.relative_to(folder).as_posix(): fingerprint(path.read_bytes()) for path in paths}


def pinned_files():
    lines = (line.split(maxsplit=1) for line in PINS.read_text(encoding="utf-8").splitlines() if line.strip())
    return {name: pin for pin, name in lines}


def complaints(shipped, pinned):
    for name in sorted({*shipped, *pinned}):
        if name not in pinned:
            yield f'{name} has no pin. Add the line "{shipped[name]}  {name}".'
        elif name not in shipped:
            yield f"{name} is pinned, but is gone."
        elif shipped[name] != pinned[name]:
            yield f'{name} has changed. Its line would now be "{shipped[name]}  {name}".'


def test_every_shipped_table_is_as_it_was_pinned():
    if found := list(complaints(shipped_files(FACTOR_TABLES), pinned_files())):
        pytest.fail("\n".join([*found, RULE]), pytrace=False)


def test_a_changed_a_new_and_a_lost_file_are_each_named(tmp_path):
    (tmp_path / "added").mkdir()
    for name in ("added/changed.csv", "lost.csv", "windows.csv"):
        (tmp_path / name).write_bytes(b"item,scope3\nSteel,1.05\n")
    pinned = shipped_files(tmp_path)
    (tmp_path / "added/changed.csv").write_bytes(b"item,scope3\nSteel,1.06\n")
    (tmp_path / "lost.csv").rename(tmp_path / "new.csv")
    (tmp_path / "windows.csv").write_bytes(b"item,scope3\r\nSteel,1.05\r\n")
    assert [complaint.split(". ")[0] for complaint in complaints(shipped_files(tmp_path), pinned)] == [
        "added/changed.csv has changed",
        "lost.csv is pinned, but is gone.",
        "new.csv has no pin",
    ]
