"""The examples, written and calculated."""

from contextlib import suppress
from pathlib import Path

from ..model import FileError
from .assessment import Assessment
from .paths import PathLike
from .templates import examples, new
from .workbooks import calculate


def demo(folder: PathLike = ".") -> list[Assessment]:
    """Write every example into `folder`, and calculate it. One that is already there is calculated as it stands."""
    with suppress(OSError):  # writing into it then says what is wrong
        Path(folder).mkdir(parents=True, exist_ok=True)
    paths = {name: Path(folder, f"{name}.xlsx") for name in examples()}
    for name, path in paths.items():
        if not path.exists():
            new(path, example=name)
    try:
        return [calculate(path) for path in paths.values()]
    except FileError as fault:
        raise FileError(f"{fault} Or run the demo in an empty folder.") from None
