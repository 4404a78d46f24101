"""The drop page. It calls the public API only. Its libraries are the extra `web`."""
