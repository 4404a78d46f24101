"""What a project could change to emit less, worked out from its own ledger lines."""

from .changes import Change
from .ranking import Combined, Reduction, Reductions, reductions_of

__all__ = ["Change", "Combined", "Reduction", "Reductions", "reductions_of"]
