"""Checks returned workbooks, sums up a portfolio of them, and explains the change between two."""
