"""Inputs to flows: a module for each part of a published method. Knows nothing of Excel."""
