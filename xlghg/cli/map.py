"""`xlghg map`: draft the Mapping rows for a file."""

from pathlib import Path

import click

from xlghg.cli import _terminal
from xlghg.common.names import name_key
from xlghg.common.problems import Problems, XlghgError, listed


@click.command("map")
@click.argument("file", type=_terminal.FILE)
@click.option("--read-as", help="The sheet that its rows stand for, such as Fuels.")
@click.option("--sheet", help="Which sheet to read, if FILE is a workbook with several.")
def command(file: Path, read_as: str | None, sheet: str | None) -> None:
    """Draft the Mapping rows for FILE, a CSV file or workbook. Nothing is written or applied.

    Run it from the folder of your workbook. The rows are printed with tabs between their cells:
    check them, and paste them on the Mapping sheet.
    """
    from xlghg.inputs.folder import FileError, Folder
    from xlghg.inputs.mapping.files import open_export
    from xlghg.inputs.mapping.plan import readable_sheets
    from xlghg.inputs.mapping.suggestions import suggested_rows
    from xlghg.inputs.schemas import schemas

    titles = readable_sheets()
    known = {name_key(s.title): s for s in schemas().values() if s.title in titles}
    if read_as and name_key(read_as) not in known:
        raise XlghgError(f'"{read_as}" is not a sheet of activities. Give {listed(titles)}.')
    file = file.resolve()
    folder = Path.cwd() if file.is_relative_to(Path.cwd()) else file.parent
    try:
        content = Folder(folder).read(file.relative_to(folder).as_posix())
        layout = open_export(content, sheet, (), Problems()).layout
    except FileError as error:
        raise XlghgError(str(error)) from None
    rows = suggested_rows(layout, layout.grid.name, known.get(name_key(read_as or "")))
    fields = schemas()["mapping"].fields.values()
    click.echo("\t".join(field.title for field in fields))
    for row in rows:
        click.echo("\t".join(_pasted(row.get(field.key, "")) for field in fields))
    click.echo("These rows are guesses. Check them before you paste them on Mapping.", err=True)


def _pasted(text: str) -> str:
    """Keep a cell on one line, and stop Excel from taking it for a formula or a quotation."""
    line = _terminal.printable(" ".join(text.split()))
    return f" {line}" if line.startswith(("=", "+", "-", "@", '"')) else line
