"""Flows to the ledger, and everything worked out from the ledger."""
