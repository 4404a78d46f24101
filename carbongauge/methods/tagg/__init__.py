"""The TAGG Workbook 2013: a module for each input sheet."""
