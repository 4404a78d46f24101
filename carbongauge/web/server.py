"""Taking a port, and serving the page on it."""

import errno
import socket
import threading
import webbrowser
from contextlib import suppress

import uvicorn

import carbongauge

from .app import make_app
from .site import Site


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as fault:
        if fault.errno == errno.EADDRINUSE:
            advice = f"Port {port} is taken. If the drop page is already running, use that one. If not, add --port 0"
        elif isinstance(fault, PermissionError):
            advice = f"This computer does not let you use port {port}. Add --port 0"
        else:
            raise _not_here(host) from None
        raise carbongauge.UsageError(f"{advice} to use any free port.") from None
    except TypeError:  # a name that cannot be encoded
        raise _not_here(host) from None


def _not_here(host: str) -> Exception:
    return carbongauge.UsageError(f"{host} is not an address of this computer. Correct --host, or leave it out.")


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/"


def run(site: Site, listener: socket.socket, *, browse: str | None) -> None:
    """Serves until Ctrl+C. `browse` is an address to open in the user's browser."""
    app = make_app(site, stopping=lambda: server.should_exit)
    server: uvicorn.Server = uvicorn.Server(
        uvicorn.Config(
            app, log_level="warning", ws="none", proxy_headers=False, server_header=False, timeout_graceful_shutdown=5
        )
    )
    if browse:
        # Some browsers keep the caller waiting until they are closed.
        threading.Thread(target=webbrowser.open, args=(browse,), daemon=True).start()
    with listener, suppress(KeyboardInterrupt):
        server.run([listener])
