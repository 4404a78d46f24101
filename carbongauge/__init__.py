"""Greenhouse gas assessment of road projects in an Excel workbook."""
