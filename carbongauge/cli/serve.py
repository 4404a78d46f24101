"""`carbongauge serve`."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import click

import carbongauge

from .options import FACTORS, PROFILE
from .terminal import reporting_errors, say


@click.command()
@click.option(
    "--host",
    metavar="ADDRESS",
    default="127.0.0.1",
    show_default=True,
    help="Any other address than this lets other computers use the page.",
)
@click.option(
    "--port", metavar="N", type=click.IntRange(0, 65535), default=8642, show_default=True, help="With 0, any free port."
)
@PROFILE
@FACTORS
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
def serve(host: str, port: int, profile: str | None, factors: Sequence[Path], no_browser: bool) -> None:
    """Open a page in your browser to drop workbooks on."""
    with reporting_errors():
        if not (find_spec("starlette") and find_spec("uvicorn")):
            raise carbongauge.UsageError(
                "The drop page needs the extra carbongauge[web], which is not installed. "
                "Install it with: python -m pip install starlette uvicorn python-docx matplotlib"
            )
        from ..web.server import address_of, listen, run
        from ..web.site import load_site

        site = load_site(profile, factors, host)
        listener = listen(host, port)
    address = address_of(listener)
    say(f"The drop page is at {address}", bold=True)
    if site.shared:
        say("Anyone who can reach this computer can use it. It has no sign-in and no encryption.", colour="yellow")
    say("Leave this window open while you use it. Press Ctrl+C to stop.")
    run(site, listener, browse=None if no_browser else address)
