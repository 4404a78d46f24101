"""Plain data that every other part shares. Imports nothing else of ours.

The core types are imported from here. `col` holds the columns that several sheets share.
"""

from .errors import CarbonGaugeError, FileError, InputError, UsageError
from .factor import Factor, Scopes
from .finding import Cell, Finding, by_level, error, note, warning
from .flow import Extent, Flow, Origin
from .grid import CellRange, Grid, RawCell
from .inputs import Form, Inputs, Row
from .schema import NO, YES, Field, Sheet
from .sheets import SHEETS
from .sheets import columns as col
