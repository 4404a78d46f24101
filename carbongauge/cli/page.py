"""`carbongauge page`."""

from collections.abc import Sequence
from pathlib import Path

import click

import carbongauge

from .options import FACTORS, PROFILE
from .terminal import reporting_errors, say


@click.command()
@click.argument("out", metavar="OUT.html", type=Path)
@PROFILE
@FACTORS
@click.option("--force", is_flag=True, help="Replace a file that is not an earlier page.")
def page(out: Path, profile: str | None, factors: Sequence[Path], force: bool) -> None:
    """Write the whole tool as one HTML file.

    It is for people who cannot install Python, and takes about a minute to write.
    """
    with reporting_errors():
        carbongauge.page(out, profile=profile, factors=factors, force=force)
    say(f"Wrote {out} ({out.stat().st_size / 1e6:.1f} MB). It opens in Edge or Chrome with a double click, offline.")
