"""The version of the program, and of each format that it stores."""

VERSION = "1.1.0"

WORKBOOK_FORMAT = 2
FACTOR_SET_FORMAT = 1
PROFILE_FORMAT = 1
JSON_FORMAT = 1

# Raise this with any change to what a result sheet holds. Each release needs a row in auditing/earlier/releases.py.
RESULTS_LAYOUT = 2
