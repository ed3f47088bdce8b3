"""Reading the user's own sheets and files, as a Mapping sheet describes them."""

from dataclasses import replace
from functools import cache

from xlghg.common.problems import Problems
from xlghg.excel.grid import Book
from xlghg.inputs.folder import Folder
from xlghg.inputs.reading import Inputs, read_table, read_tables
from xlghg.inputs.reading.sheets import schema_of
from xlghg.inputs.schemas import schemas


def read_inputs(book: Book, folder: Folder, problems: Problems) -> Inputs:
    """Read the standard sheets by their names, and what is mapped as it is described."""
    schema = schemas()["mapping"]
    book = replace(book, grid=cache(book.grid))
    # Mapping is looked at first, since a mapped sheet may have a name like one of ours.
    grids = [book.grid(sheet) for sheet in book.sheets if schema_of(sheet) is schema]
    first_look = [read_table(grid, schema, Problems()) for grid in grids]
    if not any(map(len, first_look)):
        return replace(read_tables(book, problems), folder=folder)
    from xlghg.inputs.mapping.sheets import read_mapped  # Few workbooks need all that it loads.

    return read_mapped(book, first_look, folder, problems)
