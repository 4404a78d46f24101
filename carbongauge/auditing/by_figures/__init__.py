"""The audit of results that an earlier release wrote.

That release's sheets may be laid out and worded otherwise than today's, so they cannot be compared cell by cell.
Instead the inputs are calculated afresh, and each stored figure is compared with today's figure of the same id.
`check.py` does that, and is the place to start.
"""
