"""Second columns with a name for one field, which plainly hold something else.

A bill has "Item" over its references as well as "Component", and "Amount" over its prices as well
as "Quantity".
"""

from collections import defaultdict

from xlghg.common.names import fold, name_key
from xlghg.inputs.reading.amounts import agree, rough_numbers
from xlghg.inputs.reading.cells import Context, text_of
from xlghg.inputs.reading.doubts import MONEY
from xlghg.inputs.reading.frame import Frame
from xlghg.inputs.reading.headers import Headers
from xlghg.inputs.reading.numbering import REFERENCE, is_either
from xlghg.inputs.reading.tentative import share_that_fits
from xlghg.inputs.schemas import Field


def disown_false_twins(frame: Frame, headers: Headers) -> None:
    """Make such columns the user's own. Real twins stay, to be reported."""
    columns: dict[Field, list[int]] = defaultdict(list)
    for at, heading in frame.headings.items():
        columns[heading.field].append(at)
    for field, alike in columns.items():
        filled = [at for at in alike if frame.values(at)] if len(alike) > 1 else []
        filled.sort(
            key=lambda at: (not frame.headings[at].by_title, _is_vague(frame.titles[at - 1]))
        )
        for at in filled[1:]:
            if not frame.headings[at].by_title and _is_other(frame, field, filled[0], at):
                frame.disown(at)
        if headers.is_tentative(field) and len(filled) > 1:
            shares = {at: share_that_fits(frame.cells(at, field), Context()) for at in filled}
            best = max(filled, key=shares.__getitem__)
            for at in filled:
                if at != best and at in frame.headings and not shares[at]:
                    frame.disown(at)


def _is_vague(title: str) -> bool:
    return is_either(title) or name_key(title).startswith(("amount", "item"))


def _is_other(frame: Frame, field: Field, kept: int, other: int) -> bool:
    if field.is_label:
        references = [REFERENCE.fullmatch(text_of(value)) for value in frame.values(other)]
        return field.key in ("source", "notes") or sum(map(bool, references)) > len(references) / 2
    if field.kind != "number":
        return False
    if "x-histogram" in field.spec or is_either(frame.titles[other - 1]):
        return True
    return field.key != "amount" and _is_money(frame, kept, other)


def _is_money(frame: Frame, quantity: int, other: int) -> bool:
    """Whether a column's header says so, or it is the quantity times a rate."""
    priced = [at for at in frame.indexes if MONEY.search(fold(frame.titles[at - 1]))]
    if other in priced:
        return quantity not in priced
    numbers, amounts = (rough_numbers(frame.column(at)) for at in (quantity, other))
    products = [numbers * rough_numbers(frame.column(at)) for at in priced]
    return any(agree(amounts, each, 0.01).sum() > (each != 0).sum() / 2 for each in products)
