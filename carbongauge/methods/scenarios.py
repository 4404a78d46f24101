"""Which traffic scenario is the base, and which one each design option reports. The order of rows decides neither."""

import re
from collections.abc import Collection, Mapping

from ..model import Field, error, warning
from ..model.sheets.project import BASE_SCENARIO, PROJECT_SCENARIO
from ..model.wording import join_words, quote
from .context import Context
from .options import label_key, option_key
from .refusals import WithFindings

# A name that says it is the base, the plainest first.
_BASE_NAMES = (
    r"do ?min(imum|imal)?|dm",
    r"do ?nothing",
    r"without|w o",
    r"no ?(build|project)",
    r"base(line| ?case)?",
    r"existing",
)


def base_among(names: Collection[str]) -> str:
    """Blank if no name says so, or if several say it alike. Base comes before Base with bypass."""
    words = {name: _words(name) for name in names}
    for pattern in _BASE_NAMES:
        if found := [name for name in names if re.search(rf"\b(?:{pattern})\b", words[name])]:
            return next((name for name in found if all(words[name] in words[other] for other in found)), "")
    return ""


def choose_scenarios(context: Context, tags: Mapping[str, Collection[str]]) -> WithFindings[tuple[str, dict[str, str]]]:
    """The base, and the scenario of each option. `tags` has each scenario's options, with a blank for all."""
    base = yield from _typed(context, BASE_SCENARIO, tags)
    wanted = yield from _typed(context, PROJECT_SCENARIO, tags)
    others = [name for name in tags if name != wanted]
    if len(tags) > 1 and not (base := base or (others[0] if len(others) == 1 else base_among(others))):
        message = (
            "No name says which scenario is the base, so no saving is given. "
            f"Enter {join_words(map(quote, tags), 'or')}."
        )
        yield warning("scenarios-differ", context.project.cell(BASE_SCENARIO), message)
    rivals = [name for name in others if name != base and _starts_as_base(name)]
    if base and rivals and BASE_SCENARIO not in context.project and not _starts_as_base(base):
        message = f"{quote(base)} is taken as the base, but it could be {quote(rivals[0])}. Enter which it is."
        yield warning("scenarios-differ", context.project.cell(BASE_SCENARIO), message)
    chosen = {}
    for option in context.options.values() or ("",):
        usable = [name for name in tags if option in tags[name] or "" in tags[name]]
        rest = [name for name in usable if name != base]
        own = [name for name in usable if option and option_key(name) == option_key(option)]
        own = own or [name for name in rest if option and _is_named_after(name, option)]
        fitting = own or [name for name in rest if option in tags[name]] or rest or usable
        chosen[option] = wanted if wanted in fitting else next(iter(fitting), "")
        if base and len(fitting) > 1 and wanted not in fitting:
            message = f"Module B8 reports {quote(fitting[0])}, as the first. Enter the scenario that you want reported."
            yield warning("option-unclear", context.project.cell(PROJECT_SCENARIO), message)
    return base, chosen


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|\d+", name.casefold()))


def _starts_as_base(name: str) -> bool:
    return any(re.match(rf"[\d ]*(?:{pattern})\b", _words(name)) for pattern in _BASE_NAMES)


def _is_named_after(scenario: str, option: str) -> bool:
    """A short label must follow the word option, or come first."""
    label = re.escape(_words(option).removeprefix("option "))
    return bool(
        re.search(rf"(?:^|option ){label}\b" if len(option_key(option)) <= 2 else rf"\b{label}\b", _words(scenario))
    )


def _typed(context: Context, field: Field, names: Collection[str]) -> WithFindings[str]:
    typed = context.project.text(field)
    found = next((name for name in names if label_key(name) == label_key(typed)), "")
    if typed and not found:
        message = f"{quote(typed)} is not on the Traffic sheet. Enter {join_words(map(quote, names), 'or')}."
        yield error("unknown-name", context.project.cell(field), message)
    return found
