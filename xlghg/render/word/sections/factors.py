"""The emission factors, and the defaults that stand in where the workbook is blank."""

from collections.abc import Iterable, Iterator, Sequence

from xlghg.common.cited import Cited
from xlghg.expression import Input
from xlghg.expression.gradient import slopes
from xlghg.library.factor import Factor
from xlghg.model.project import Assumption
from xlghg.render.word.report import MOST_ROWS, Report
from xlghg.render.word.wording import wording
from xlghg.results.factors import Used, figures_used
from xlghg.results.formats import displayed, percentage

_MOST_FIGURES = 5 * MOST_ROWS
_NO_SOURCE = "No source given"
_RISE, _LEAST_EFFECT, _MOST_TOLD = 0.1, 0.005, 6
"""A default is told of if raising it by _RISE moves the total by _LEAST_EFFECT, both as shares."""
_ANNEX = "Defaults"


def factors(report: Report) -> None:
    report.chapter("Emission factors and defaults")
    disclosure, settings, nodes = report.disclosure, report.project.settings, set(report.nodes)
    emission, other = (
        [entry for entry in used if entry.value in nodes and not disclosure.hides(entry.place)]
        for used in figures_used(report.case, report.nodes)
    )
    report.section("Emission factors")
    with report.introducing(
        f"Gases are weighted by the IPCC's {settings.get('gwp')} potentials over 100 years, "
        "wherever a factor is split by gas."
        if settings.has("gwp")
        else "Each factor is used as its publisher weighted it. A pure gas that the workbook "
        "gives no factor for takes the IPCC's AR5 potential over 100 years.",
        "Factors that only confidential rows use are withheld." if disclosure.hides_any else "",
        "The factors are listed in {}.",
    ):
        _table(report, "Emission factors", emission)
    if any(entry.figure.source == _NO_SOURCE for entry in emission):
        report.missing("Give a source for each factor that has none.", "the Factors sheet")
    _defaults(report, other, _choices(report))


def _defaults(report: Report, figures: Sequence[Used], choices: Sequence[Assumption]) -> None:
    if not (figures or choices):
        return
    report.section("Defaults")
    told = list(_mattering(report, figures))
    report.say(
        "Where the assessment has no figure or choice of its own, a default stands in.",
        *in_sentences(choices),
        "The published figures that bear most on the total are these." if told else "",
    )
    for sentences in told:
        report.say(sentences)
    with report.introducing("The annex lists every default, in {}.", annex=_ANNEX):
        marked, masked = report.references.marked, report.disclosure.masked
        report.table(
            "Defaults taken where the workbook is blank",
            ["For", "Default", "Source"],
            ([c.name, displayed(c.value), marked(masked(c.source))] for c in choices),
        )
        _table(report, "Published figures used where the workbook gives none", figures)


def in_sentences(choices: Iterable[Assumption]) -> list[str]:
    """Return a sentence for each default that is a choice of method."""
    sentences = wording()["defaults"]
    return [sentences[c.name].format(displayed(c.value)) for c in choices if c.name in sentences]


def _choices(report: Report) -> list[Assumption]:
    # Which rows took a default is not recorded, so a sheet with any hidden row keeps them all back.
    closed = tuple(
        f"{table.schema.title}:"
        for table in report.project.tables
        if not report.disclosure.shown(table).all()
    )
    return [
        default
        for default in report.project.assumptions
        if not default.name.startswith(closed)
        and not report.disclosure.is_secret(f"{default.name} {default.value}")
    ]


def _mattering(report: Report, figures: Sequence[Used]) -> Iterator[str]:
    """Yield a sentence on each default whose value moves the total most."""
    if not (figures and report.total > 0):
        return
    slope = slopes(report.case.totals.total)
    effects = [
        (_RISE * float(slope[leaf]) * float(leaf) / report.total, entry.figure)
        for entry in figures
        if isinstance(leaf := entry.value, Input) and leaf in slope
    ]
    for effect, figure in sorted(effects, key=lambda pair: -abs(pair[0]))[:_MOST_TOLD]:
        if abs(effect) >= _LEAST_EFFECT:
            value = f"{displayed(figure.value)} {figure.unit.removesuffix('fraction')}".strip()
            yield (
                f'"{figure.name}" is taken as {value}, from {_reference(report, figure)}. '
                f"A value {_RISE:.0%} higher would {'raise' if effect > 0 else 'lower'} the total "
                f"by about {percentage(abs(effect))}."
            )


def _reference(report: Report, figure: Cited) -> str:
    """Cite the publication once, however many of its figures are used, and say where each is."""
    if figure.source == _NO_SOURCE:
        return "None given"
    source, _, row = figure.source.partition(": ")
    is_a_row = isinstance(figure, Factor) and figure.dataset and row
    if not is_a_row or report.references.knows(figure.source):
        return report.cite(figure.source, figure.licence)
    mark = report.cite(source, figure.licence)
    return mark if row == figure.name else f"{mark}, {report.disclosure.masked(row)}"


def _table(report: Report, caption: str, entries: Sequence[Used]) -> None:
    def row(entry: Used) -> list[str]:
        figure = entry.figure
        assumed = " (assumed)" if figure.note == "Assumed" else ""
        return [
            figure.name + assumed,
            displayed(float(entry.value)),
            figure.unit,
            str(figure.year or ""),
            _reference(report, figure),
        ]

    rows = map(row, entries[:_MOST_FIGURES])
    report.table(caption, ["Name", "Value", "Unit", "Year", "Reference"], rows, numeric=[1])
    if len(entries) > _MOST_FIGURES:
        report.note("The table is cut short. The workbook has it whole, on GHG Factors.")
