"""The 15 categories of the GHG Protocol's scope 3."""

import re

from xlghg.common.names import fold

CATEGORIES = {
    "1": "Purchased goods and services",
    "2": "Capital goods",
    "3": "Fuel- and energy-related activities",
    "4": "Upstream transportation and distribution",
    "5": "Waste generated in operations",
    "6": "Business travel",
    "7": "Employee commuting",
    "8": "Upstream leased assets",
    "9": "Downstream transportation and distribution",
    "10": "Processing of sold products",
    "11": "Use of sold products",
    "12": "End-of-life treatment of sold products",
    "13": "Downstream leased assets",
    "14": "Franchises",
    "15": "Investments",
}
_SHORT = {
    "1": ("Purchased goods",),
    "3": ("Fuel and energy", "Well-to-tank"),
    "4": ("Upstream transport", "Upstream transport and distribution"),
    "5": ("Waste",),
    "7": ("Commuting", "Homeworking"),
    "9": ("Downstream transport", "Downstream transport and distribution"),
}
# "3.6" is a common way to write scope 3, category 6.
_NUMBERED = r"(?:cat(?:egory|\.)?|c)? ?(?:3\.)?0?(\d{1,2})[a-d]?(?:(?:[-:( ]|\. ?)\D*)?"


def label(category: str) -> str:
    return f"{category} {CATEGORIES[category]}"


def labels() -> list[str]:
    return list(map(label, CATEGORIES))


def category_of(text: str) -> str | None:
    """Return the number that "6", "Cat 6", "6. Business travel" or "business travel" stands for."""
    if numbered := re.fullmatch(_NUMBERED, fold(text)):
        return numbered[1] if numbered[1] in CATEGORIES else None
    return _BY_NAME.get(_letters(text))


def _letters(name: str) -> str:
    return re.sub(r"[^a-z]", "", fold(name).replace("&", "and"))


_BY_NAME = {
    _letters(name): number
    for number, full in CATEGORIES.items()
    for name in (full, *_SHORT.get(number, ()))
}
