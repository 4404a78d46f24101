"""`carbongauge serve`."""

from importlib.util import find_spec
from typing import Annotated

import typer

import carbongauge

from .options import Factors, Profile
from .terminal import reporting_errors, say


def serve(
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any other address than this lets other computers use the page.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="With 0, any free port.")] = 8642,
    profile: Profile = None,
    factors: Factors = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the page's address.")] = False,
) -> None:
    """Open a page in your browser to drop workbooks on."""
    with reporting_errors():
        if not (find_spec("starlette") and find_spec("uvicorn")):
            raise carbongauge.UsageError(
                "The drop page needs the extra carbongauge[web], which is not installed. "
                "Install it with: python -m pip install starlette uvicorn python-docx matplotlib"
            )
        from ..web.server import address_of, listen, run
        from ..web.site import load_site

        site = load_site(profile, factors or (), host)
        listener = listen(host, port)
    address = address_of(listener)
    say(f"The drop page is at {address}", bold=True)
    if site.shared:
        say("Anyone who can reach this computer can use it. It has no sign-in and no encryption.", colour="yellow")
    say("Leave this window open while you use it. Press Ctrl+C to stop.")
    run(site, listener, browse=None if no_browser else address)
