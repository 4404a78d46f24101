"""An estimate before any design exists, by the World Bank's ROADEO (2011)."""

from .bill import Quantity
from .classes import DesignClass
from .estimate import ConceptEstimate, concept_estimate
from .supply import GENERATORS, generator_of

__all__ = ["GENERATORS", "ConceptEstimate", "DesignClass", "Quantity", "concept_estimate", "generator_of"]
