"""Whether the hidden sheet behind the dropdowns is still there. Excel's Document Inspector removes it."""

from collections.abc import Iterator

from ..model import Finding, warning
from ..model.sheets import LISTS
from ..model.wording import CARRY_OVER
from ..xlsx.archive import Package, defined_names


def check_lists(package: Package) -> Iterator[Finding]:
    """The names that lead to it say so, even if it was renamed."""
    gone = ("#REF!",) if any(tab.name == LISTS for tab in package.sheets) else ("#REF!", f"{LISTS}!")
    lookups = (name for name in defined_names(package.workbook) if name.get("name", "").startswith("carbongauge_units"))
    if any((name.text or "").replace("$", "").replace("'", "").startswith(gone) for name in lookups):
        yield warning(
            "missing-lists",
            None,
            f"The hidden {LISTS} sheet was removed, as Excel's Document Inspector does, so the dropdowns and the Unit "
            f"cells no longer work. A blank Unit counts as the item's usual unit. To mend it, {CARRY_OVER}.",
        )
