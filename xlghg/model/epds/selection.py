"""Which of an EPD's modules and scenarios a row of the EPDs sheet counts."""

import re
from collections.abc import Collection, Iterator

from xlghg.common.names import fold
from xlghg.common.problems import listed
from xlghg.inputs.epd.declaration import MODULES, PARTS, Declaration
from xlghg.model.rows import RowError, Rows

PRODUCT_STAGE = "A1-A3"
_SINGLE = [module for module in MODULES if module not in PARTS]
_SPAN = r"([a-d])([1-7])?(?:-([a-d])?([1-7])?)?"
_FILLER = r"\b(?:the|declared|modules?|stages?)\b:?"
_USUAL = (*PARTS["C1-C4"], "D")
"""EN 15804+A2 asks for these, beside A1-A3."""


def counted_modules(row: Rows, declared: Collection[str]) -> list[str]:
    """Return those of the declared modules that the Modules cell asks for, in their order."""
    text = re.sub(_FILLER, "", fold(row.get("modules") or PRODUCT_STAGE)).strip()
    covered = {part for module in declared for part in PARTS.get(module, [module])}
    if text == "all":
        if lacking := [module for module in _USUAL if module not in covered]:
            row.report("note", "modules", _not_counted(row, lacking))
        return [module for module in MODULES if module in declared]
    wanted: set[str] = set()
    for span in _spans(text, row.get("modules")):
        if len(span) == 1 and span[0] not in covered:
            cause = f'"{row.get("name")}" does not declare {span[0]}, which is not the same as 0.'
            raise RowError("modules", cause, "Take it out, and count that module on another sheet.")
        wanted.update(span)
    for whole, parts in PARTS.items():
        if whole in declared and wanted & set(parts):
            if not wanted >= set(parts):
                cause = f'"{row.get("name")}" is counted with {whole} as one figure.'
                raise RowError("modules", cause, f"Enter {whole}, or none of it.")
            wanted.add(whole)
    if PRODUCT_STAGE not in wanted:
        cause = f'Modules leaves out A1-A3, so the making of "{row.get("name")}" is not counted.'
        row.report("warning", "modules", cause, "Add A1-A3, unless another row counts it.")
    if lacking := [module for module in _SINGLE if module in wanted - covered]:
        fix = "Count them on another sheet, or take them out of Modules."
        row.report("warning", "modules", _not_counted(row, lacking), fix)
    return [module for module in MODULES if module in declared and module in wanted]


def _spans(text: str, typed: str) -> Iterator[list[str]]:
    """Yield the single modules of each entry, such as "a4", "c", "c1-4" or "a1-c4"."""
    entries = re.split(r"\band\b|[\s,;+&/]", re.sub(r" to ", "-", text))
    for entry in [*filter(None, entries)] or [text]:
        if match := re.fullmatch(_SPAN, entry):
            stage, number, last_stage, last_number = match.groups()
            first = f"{stage}{number or ''}".upper()
            last = f"{last_stage or stage}{last_number or ''}".upper() if "-" in entry else first
            starts = [at for at, module in enumerate(_SINGLE) if module.startswith(first)]
            ends = [at for at, module in enumerate(_SINGLE) if module.startswith(last)]
            if starts and ends and starts[0] <= ends[-1]:
                yield _SINGLE[starts[0] : ends[-1] + 1]
                continue
        fix = 'Enter "all", or modules such as "A1-A3, C3, D".'
        if entry == "all":
            raise RowError("modules", '"all" cannot be combined with anything else.', fix)
        shown = entry.upper() or typed
        raise RowError("modules", f'"{shown}" is not a module or a span of modules.', fix)


def _not_counted(row: Rows, modules: list[str]) -> str:
    return (
        f'"{row.get("name")}" does not declare {", ".join(modules)}. Nothing is counted there, '
        "which does not mean that nothing is emitted."
    )


def chosen_scenarios(row: Rows, declaration: Declaration, modules: Collection[str]) -> set[str]:
    """Return one scenario for each module that has any. All of the end of life takes the same."""
    offered: dict[str, dict[str, None]] = {}
    for module, _, scenario in declaration.amounts:
        if scenario:
            offered.setdefault(_topic(module), {})[scenario] = None
    known = {fold(name): name for names in offered.values() for name in names}
    typed = [fold(name) for name in (row.get("epd_scenario") or "").split(";") if name.strip()]
    for name in typed:
        if name not in known:
            fix = f"Enter {listed(known.values())}." if known else "Clear this cell."
            raise RowError("epd_scenario", f'The file has no scenario "{name}".', fix)
    chosen = set()
    for topic in dict.fromkeys(filter(offered.get, map(_topic, modules))):
        names = list(offered[topic])
        picked = [name for name in names if len(names) == 1 or fold(name) in typed]
        defaults = [name for name in names if name in declaration.default_scenarios]
        if len(picked or defaults) != 1:
            cause = f"For {topic}, the file has scenarios that are alternatives."
            raise RowError("epd_scenario", cause, f'Under "EPD scenario", enter {listed(names)}.')
        if not picked:
            cause = f'For {topic}, the file\'s default scenario is counted: "{defaults[0]}".'
            others = listed(name for name in names if name != defaults[0])
            row.report(
                "note", "file", cause, f'To change that, enter {others} under "EPD scenario".'
            )
        chosen.update(picked or defaults)
    return chosen


def _topic(module: str) -> str:
    return "the end of life" if module[0] in "CD" else module
