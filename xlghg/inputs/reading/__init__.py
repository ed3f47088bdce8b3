"""From a workbook's cells to validated tables.

`sheets` tells which schema a sheet has. Its table is then read in two steps, since a cell's meaning
can depend on other sheets, as a decimal comma or a parameter's name does:

1. `tables.draft_table` finds the header and the sides (`edges`), drops the rows that are not data
   (`rows`), and gives each field its cells (`columns`).
2. `tables.finish_table` types the cells (`quantities`, `values`, `date_columns`), and reports what
   looks wrong (`checks`, `stray_units`, `unread`).
"""

from xlghg.inputs.reading.cells import Context
from xlghg.inputs.reading.inputs import Inputs, read_table, read_tables

__all__ = ["Context", "Inputs", "read_table", "read_tables"]
