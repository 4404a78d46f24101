"""Savings that suit a process of our own, and that a library has no right to make for its caller."""

import gc
import sys

# openpyxl loads these if they are installed, but needs them only to write.
_OPTIONAL = ("numpy", "PIL", "lxml")


def prepare_to_read(*, collect: bool = False) -> None:
    """Loads openpyxl without its optional libraries. Only a run over many files need `collect` cycles."""
    if "openpyxl" in sys.modules:
        return
    gc.disable()
    absent = [name for name in _OPTIONAL if name not in sys.modules]
    sys.modules.update(dict.fromkeys(absent))  # type: ignore[arg-type]
    try:
        import openpyxl  # noqa: F401
    finally:
        for name in absent:
            del sys.modules[name]
        if collect:
            gc.freeze()
            gc.enable()
