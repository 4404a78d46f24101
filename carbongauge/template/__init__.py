"""Writes the input workbook, blank or filled in."""

from collections.abc import Collection
from typing import BinaryIO

from ..factors.shelf import FactorShelf
from ..profiles.profile import Profile
from .content import TemplateContent

__all__ = ["TemplateContent", "write_template"]


def write_template(
    out: BinaryIO,
    *,
    shelf: FactorShelf,
    region: str | None = None,
    groups: Collection[str] = (),
    profile: Profile | None = None,
    content: TemplateContent | None = None,
) -> None:
    """Write a template to `out`. `groups` names optional sheets, or is `["all"]`.

    A profile's locked values win over `region`, and `region` over `content`. A sheet that `content` fills is always
    written. Raises `UsageError` for an unknown name, or a region that the profile forbids.
    """
    from .book import write_book
    from .plan import make_plan

    write_book(out, make_plan(shelf, region, groups, profile, content or TemplateContent()))
