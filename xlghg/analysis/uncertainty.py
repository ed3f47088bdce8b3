"""Monte Carlo: the same equations as the plain result, with the uncertain inputs drawn."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlghg.analysis.sampling import Sampler, count, uncertain
from xlghg.expression import Expr, Input, Named
from xlghg.expression.nodes import Array, Total
from xlghg.expression.substitution import Substitution
from xlghg.model.rows import Rows

MOST_BINS = 25
MOST_DRAWS = 10**10
"""Iterations times uncertain inputs: about five minutes' work."""
_NOISE = 1e-12


class Outcome(NamedTuple):
    """One figure over all the draws. A payback that never comes is infinite."""

    label: str
    unit: str
    plain: float
    mean: float
    """Of the draws that are finite."""
    median: float
    p5: float
    p95: float
    never: float
    """The share of draws that are not finite."""


class Uncertainty(NamedTuple):
    iterations: int
    seed: int
    uncertain_inputs: int
    outcomes: dict[Expr, Outcome]
    """By the figure that was drawn; the total comes first."""
    histogram: tuple[Array, Array]
    """Of the total: the edges of the bins, and each bin's share of the draws."""

    @property
    def total(self) -> Outcome:
        return next(iter(self.outcomes.values()))


class Difference(NamedTuple):
    """A case's total less the base case's, in tCO2e, over the draws that they share."""

    mean: float
    median: float
    p5: float
    p95: float
    share_lower: float
    """The share of the draws in which the case is below the base case."""


class Subject(NamedTuple):
    """A case's settings, and the figures to draw for it, of which the total is the first."""

    settings: Rows
    figures: Sequence[Named | Total]


class Drawn(NamedTuple):
    uncertainty: Uncertainty | None
    """None where nothing behind the case is uncertain."""
    difference: Difference | None
    """None for the base case, and where neither it nor this case is uncertain."""


def simulate(subjects: Sequence[Subject]) -> list[Drawn]:
    """Draw several cases from the same random numbers. The first is the base case."""
    leaves = [uncertain(subject.figures) for subject in subjects]
    found = [Drawn(None, None)] * len(subjects)
    # A scenario may change the seed or the iterations, and then shares no draws with the base.
    runs: dict[tuple[int, int], list[int]] = {}
    for number, (settings, _) in enumerate(subjects):
        if leaves[number] or (number and leaves[0]):
            runs.setdefault((settings.get("iterations"), settings.get("seed")), []).append(number)
    for (iterations, seed), numbers in runs.items():
        counts = [count(leaves[number]) for number in numbers]
        if iterations * max(counts) > MOST_DRAWS:
            _report_too_many(subjects[numbers[int(np.argmax(counts))]].settings, max(counts))
            continue
        together = [(subjects[number].figures, leaves[number]) for number in numbers]
        draws = _draws(together, iterations, seed)
        base = draws[0][0] if numbers[0] == 0 else None
        base = base if leaves[0] else np.array([float(subjects[0].figures[0])])
        for number, size, own in zip(numbers, counts, draws, strict=True):
            settings, figures = subjects[number]
            if not np.isfinite(own[0]).all():
                cause = (
                    "Some draws give no finite total: a number that is divided by can reach zero."
                )
                fix = "Narrow its bounds, or make it lognormal."
                settings.report("error", "iterations", cause, fix)
                continue
            found[number] = Drawn(
                _uncertainty(figures, own, seed, size) if size else None,
                _difference(own[0], base) if number and base is not None else None,
            )
    return found


def _report_too_many(settings: Rows, inputs: int) -> None:
    iterations = settings.get("iterations")
    cause = f"{iterations:,} iterations of {inputs:,} uncertain inputs would take too long."
    fix = f"Set Iterations to {MOST_DRAWS // inputs:,} or fewer."
    settings.report("error", "iterations", cause, fix)


def _draws(
    cases: Sequence[tuple[Sequence[Expr], Sequence[Input]]], iterations: int, seed: int
) -> list[Array]:
    """Return figures × iterations for each case, given its figures and its uncertain inputs."""
    figures = [figure for own, _ in cases for figure in own]
    sampler = Sampler(cases[0][0], [leaf for _, leaves in cases[1:] for leaf in leaves], seed)
    substitution = Substitution(figures, sampler.inputs, sampler.twins)
    draws, start = np.empty((len(figures), iterations)), 0
    for given, trials in sampler.blocks(iterations, substitution.trials_a_block):
        draws[:, start : start + trials] = substitution.evaluate(given, trials)
        start += trials
    return np.split(draws, np.cumsum([len(own) for own, _ in cases[:-1]]))


def _uncertainty(
    figures: Sequence[Named | Total], draws: Array, seed: int, inputs: int
) -> Uncertainty:
    iterations = draws.shape[1]
    counts, edges = np.histogram(draws[0], _edges(draws[0]))
    outcomes: dict[Expr, Outcome] = {
        figure: _outcome(figure, values) for figure, values in zip(figures, draws, strict=True)
    }
    return Uncertainty(iterations, seed, inputs, outcomes, (edges, counts / iterations))


def _difference(totals: Array, base: Array) -> Difference:
    gaps = totals - base
    gaps[np.abs(gaps) <= _NOISE * np.abs(base)] = 0
    return Difference(*_statistics(gaps), float((gaps < 0).mean()))


def _outcome(figure: Named | Total, draws: Array) -> Outcome:
    never = 1 - int(np.isfinite(draws).sum()) / len(draws)
    return Outcome(figure.label, figure.unit, float(figure), *_statistics(draws), never)


def _statistics(draws: Array) -> tuple[float, float, float, float]:
    """Return the mean of the finite draws, the median, and the 5th and 95th percentiles."""
    finite = draws[np.isfinite(draws)]
    # Each percentile is one of the draws, since nothing lies between a number and "never".
    median, p5, p95 = np.quantile(draws, [0.5, 0.05, 0.95], method="inverted_cdf").tolist()
    mean = float(finite[0] + (finite - finite[0]).mean()) if len(finite) else np.inf
    return mean, median, p5, p95


def _edges(draws: Array) -> Array:
    """Return round bin edges, which a few wild draws must not stretch."""
    low, high = np.quantile(draws, [0.0005, 0.9995]).tolist()
    least = max(high - low, abs(high) * 1e-4, 1e-6) / (MOST_BINS - 1)
    decade = 10.0 ** math.floor(math.log10(least))
    width = next(decade * size for size in (1, 2, 2.5, 5, 10) if decade * size >= least)
    edges: Array = width * np.arange(math.floor(low / width), math.floor(high / width) + 2.0)
    return edges
