"""What a project could change to emit less, worked out from its own ledger lines."""

from .changes import InputEdit
from .ranking import Combined, Reduction, Reductions, reductions_of

__all__ = ["Combined", "InputEdit", "Reduction", "Reductions", "reductions_of"]
