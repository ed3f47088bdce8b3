"""What several sheets do to a quantity before it meets its factor."""

import re

from xlghg.common.units import unit
from xlghg.expression import ONE, Expr
from xlghg.model.quantity import Quantity, converted, currency_of
from xlghg.model.rates import NamedFactor
from xlghg.model.rows import RowError, Rows

DAYS_IN_A_YEAR = 365


def bought(rows: Rows, key: str, factor: NamedFactor) -> Quantity:
    """Return a quantity as entered or, where it is money with a Price, what that buys."""
    quantity = rows.quantity(key)
    if quantity.is_blank or not rows.has("price"):
        if currency_of(quantity.unit):
            _check_money(rows, key, factor)
        return quantity
    if not currency_of(quantity.unit):
        rows.report("note", "price", f'Price is not used: the row is already in "{quantity.unit}".')
        return quantity
    money, *per = re.split(r"/| per ", rows.unit_text("price") or "", maxsplit=1)
    if not per:
        cause = "Price does not say what it is the price of."
        raise RowError("price_unit", cause, 'Under "Price unit", enter one such as GBP/litre.')
    price = rows.quantity("price").amount
    with rows.blaming("price_unit"):
        spent = converted(quantity.amount, quantity.unit, unit(money))
        return Quantity(spent / price, unit(per[0], rows.method.country))


def weighed(rows: Rows, quantity: Quantity, factor: NamedFactor) -> Quantity:
    """Return a volume as a mass, where the rows give a Density and the factor is per mass."""
    if rows.has("density") and quantity.is_in("m3") and factor.per("kg"):
        return Quantity.of(quantity.to("m3") * rows.number("density"), "kg")
    return quantity


def floor_share(rows: Rows) -> Expr:
    return rows.number("floor_share", default=ONE)


def every_year(rows: Rows) -> Expr:
    """Return what makes a yearly amount whole. Under "per year", posting brings the lifetime in."""
    return ONE if rows.is_per_year else rows.lifetime


def check_days(rows: Rows, key: str, days: Expr, noun: str, verb: str) -> None:
    """One vessel or machine cannot work more days than there are."""
    fix = f"Check the time, or enter how many {noun}s share it under Count."

    def each(row: int) -> str:
        return f"Each {noun} {verb} for {rows.at(days, row):,.0f} days"

    if rows.is_per_year:
        too_many = days.value > DAYS_IN_A_YEAR + 1e-9
        rows.report("warning", key, lambda row: f"{each(row)} a year.", fix, where=too_many)
    elif (room := rows.when.days) is not None:
        dates = "the row's dates" if rows.when.given else f"the dates of {rows.when.phase}"
        rows.report(
            "warning",
            key,
            lambda row: f"{each(row)}, but {dates} hold only {rows.at(room, row):,.0f}.",
            f'{fix} For a longer campaign, enter its "Start" and "End".',
            where=(days * rows.portion).value > room + 1e-9,
        )


def _check_money(rows: Rows, key: str, factor: NamedFactor) -> None:
    if not any(currency_of(rate.unit.per) for rate in factor.rates):
        cause = f'{rows.field(key).title} is money, and "{factor.name}" is not per unit of money.'
        fix = 'Fill in "Price" and "Price unit", such as 1.45 and GBP/litre.'
        raise RowError("price" if "price" in rows.table.columns else "unit", cause, fix)
    if (published := factor.rates[0].factor).vat:
        prices = f", at {published.price_year} prices" if published.price_year else ""
        cause = f'The money is taken as "{factor.name}" needs it: VAT {published.vat}{prices}.'
        rows.report("note", key, cause, "If it is not, enter the row on the Spend sheet.")
