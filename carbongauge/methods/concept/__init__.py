"""An estimate before any design exists, by the World Bank's ROADEO (2011)."""
