"""An assessment as JSON, CSV and Word."""
