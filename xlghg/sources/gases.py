"""Gas lost from equipment: in use, by a leak rate or the top-ups, and on filling and scrapping it.

Sources: Bellrock Offshore Wind Farm, EIA Report Appendix 17.1, paragraph 39; Natural Resources
Wales, Evidence Report 303, section 4.4.2.
"""

from collections.abc import Iterator

from xlghg.expression import ONE, Expr
from xlghg.library.published import figures
from xlghg.model.factor_book import FactorBook
from xlghg.model.lines import Lines, Posting
from xlghg.model.quantity import Quantity
from xlghg.model.rows import Rows
from xlghg.sources._amounts import every_year


def lines(rows: Rows, factors: FactorBook) -> Iterator[Lines]:
    """tCO2e = count × charge [kg] × leak rate [a year] × time in use × years × GWP.

    A top-up [kg] replaces the charge and the rate. Filling loses count × charge × the share lost,
    and scrapping count × charge × share left × (1 − share recovered). A blank share is that of
    the Equipment type. Sources: paragraph 39 of the first, and section 4.4.2 of the second.
    """
    gas, count = factors.of(rows, "gas"), rows.number("count")
    once = rows.has("installation_loss") or rows.has("left_at_disposal")
    if rows.one_of("leak_rate", "top_up") == "top_up":
        topped_up = Quantity.of(count * rows.number("top_up"), "kg")
        yield from Posting(rows, "top-up").post(topped_up, gas, "gas")
    elif rows.has("leak_rate") or rows.has("equipment_type") or not once:
        leaked = count * rows.number("charge") * _share(rows, "leak_rate")
        leaked *= rows.number("time_in_use", default=ONE) * every_year(rows)
        yield from Posting(rows).post(Quantity.of(leaked, "kg"), gas, "gas")

    lost = {}
    if rows.has("installation_loss"):
        lost["installation", "A5"] = rows.number("installation_loss")
    if rows.has("left_at_disposal") or rows.has("recovered"):
        left = _share(rows, "left_at_disposal")
        lost["disposal", "C1-C4"] = left * (1 - _share(rows, "recovered"))
    for (part, module), share in lost.items():
        kg = count * rows.number("charge") * share * rows.times
        event = Posting(rows, part, tags={"module": module})
        yield from event.post_whole(Quantity.of(kg, "kg"), gas, "gas")


def _share(rows: Rows, key: str) -> Expr:
    if rows.has(key) or not rows.has("equipment_type"):
        return rows.number(key)
    figure = figures("leak-rates", key)[rows.get("equipment_type")]
    cause = f"{rows.field(key).title} is taken as {figure.value:g}%. {figure.note}"
    rows.report("note", "equipment_type", cause, "Enter your own where you have service records.")
    return rows.cited(figure, to="fraction")
