"""The example projects in workbook_templates/examples/."""

from dataclasses import dataclass
from pathlib import Path

from ..factors.files import WORKBOOK_TEMPLATES
from ..factors.settings import read_toml
from ..model import SHEETS, UsageError
from ..model.names import name_key
from ..model.wording import join_words, quote
from .content import TemplateContent

_FOLDER = WORKBOOK_TEMPLATES / "examples"


@dataclass(frozen=True)
class Example:
    title: str
    description: str
    groups: tuple[str, ...]
    content: TemplateContent
    schedule: Path | None = None  # to import
    base: str = ""  # the example that is its base case, if it has one


def example_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))


def load_example(name: str) -> Example:
    found = next((known for known in example_names() if name_key(known) == name_key(name)), None)
    if found is None:
        raise UsageError(f"There is no example called {quote(name)}. Use {join_words(example_names(), 'or', most=30)}.")
    data = read_toml(_FOLDER / f"{found}.toml")
    title, description, groups = data.pop("title"), data.pop("description", ""), data.pop("with", ())
    schedule = _FOLDER / data.pop("schedule") if "schedule" in data else None
    base = data.pop("base", "")
    forms = {sheet: data.pop(sheet) for sheet in SHEETS if SHEETS[sheet].form and sheet in data}
    return Example(title, description.strip(), tuple(groups), TemplateContent(forms, data), schedule, base)
