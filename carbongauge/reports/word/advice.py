"""What the project could change, and the author's commentary."""

from collections.abc import Iterator

from ...analysis.study import Study
from .blocks import Block, Heading, Text
from .phrases import given


def headline(study: Study) -> Iterator[str]:
    yield from ()


def advice(study: Study) -> Iterator[Block]:
    yield Heading("Reductions and commentary")
    yield Heading("Commentary", 2)
    yield Text(given(study, "Commentary", needed=True))
