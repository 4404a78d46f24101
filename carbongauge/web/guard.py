"""Keeps other web sites from using the page, and the page from loading anything of theirs."""

import ipaddress
import re
import socket
from collections.abc import Mapping

from .site import is_loopback

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d+)?")


def objection(headers: Mapping[str, str], path: str, served_at: str) -> str | None:
    """Why a request must be refused, if it must. `served_at` is the host that the server was given."""
    host = headers.get("host", "").lower()
    if not _is_ours(host, served_at):
        return "The page does not answer to this name. Use the address that carbongauge serve printed."
    foreign = headers.get("origin", f"http://{host}").lower() not in (f"http://{host}", f"https://{host}")
    # A link on an agency's intranet may lead to the page itself.
    if foreign or (path != "/" and headers.get("sec-fetch-site", "none") not in ("same-origin", "none")):
        return "Another web site sent this request. Open the page itself, and try again there."
    return None


def _is_ours(host: str, served_at: str) -> bool:
    """Another site can point a name of its own at this computer. It cannot do that with a numeric address."""
    found = _HOST.fullmatch(host)
    if not found:
        return False
    name = found[1] or found[2]
    if is_loopback(name) or is_loopback(served_at):
        return is_loopback(name)
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return name in (served_at.lower(), socket.gethostname().lower())
    return True
