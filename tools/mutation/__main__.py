"""Plant faults in the equations one at a time, and list those that no test notices.

    pip install -e ".[dev,mutation]"
    python -m tools.mutation                              # sources/, analysis/, results/figures.py
    python -m tools.mutation xlghg/sources/gases.py       # some modules or packages
    python -m tools.mutation --resume --seconds 10        # the survivors, on tests not yet tried

A mutant that is "out of time" has passed only some of the tests that reach it. Write a test for
each survivor or, if it can change no result, say why in survivors.toml. The exit code is 1 while
any is unexplained. A resumed run does not try a test again, so rename one that you have edited.
It needs fork, which Windows lacks.
"""

import argparse
import hashlib
import os
import pickle
import shutil
import sys
import tempfile
import tomllib
from collections import Counter
from dataclasses import dataclass, field
from importlib import import_module
from itertools import chain, zip_longest
from pathlib import Path
from types import FunctionType, ModuleType

import pytest

import xlghg
from tools.mutation.mutants import Mutant, mutants
from tools.mutation.trials import Reach, functions_of, killer, survey

ROOT = Path(__file__).resolve().parents[2]
EQUATIONS = [ROOT / "xlghg" / name for name in ("sources", "analysis", "results/figures.py")]
TESTS = [
    str(ROOT / "tests" / name)
    for name in (
        *("equations", "engine", "cases", "air", "calendar", "design", "materials", "organisation"),
        *("payback", "scenarios", "test_engines.py"),
        *("factors/test_accounts.py", "factors/test_burning.py", "factors/test_kinds.py"),
    )
]
"""The tests of calculation, as against those of reading and writing."""
EXPLAINED = Path(__file__).with_name("survivors.toml")
PROGRESS = ROOT / "build" / "mutation.pickle"

Key = tuple[Path, int, int, str]
"""A mutant's module, line, column and change."""


@dataclass
class Progress:
    """What a run has found so far. It holds only while the equations' text stays the same."""

    digest: str
    reaches: dict[str, Reach | None] = field(default_factory=dict)
    killers: dict[Key, str] = field(default_factory=dict)
    passed: dict[Key, set[str]] = field(default_factory=dict)
    """The tests that each survivor has been through."""

    @classmethod
    def start(cls, resume: bool) -> "Progress":
        digest = hashlib.sha256(b"".join(map(Path.read_bytes, _modules(EQUATIONS)))).hexdigest()
        if resume and PROGRESS.exists():
            stored: Progress = pickle.loads(PROGRESS.read_bytes())
            if stored.digest == digest:
                return stored
        return cls(digest)

    def save(self) -> None:
        PROGRESS.parent.mkdir(exist_ok=True)
        PROGRESS.write_bytes(pickle.dumps(self))


@dataclass
class Run:
    """A plugin that takes the place of pytest's own loop over the tests."""

    modules: list[Path]
    seconds: float
    progress: Progress
    items: dict[str, pytest.Item] = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise session.Interrupted("the tests could not be collected")
        self.items = {item.nodeid: item for item in session.items}
        session.config._tmp_path_factory.getbasetemp()
        # Load the factors and units here, or every fork would.
        for sample in ("north-falls", "boem-example", "nrw-2015", "tidal-array"):
            xlghg.calculate(ROOT / "samples" / f"{sample}.xlsx")
        new = [item for item in session.items if item.nodeid not in self.progress.reaches]
        print(f"Finding what {len(new)} tests reach.", flush=True)
        self.progress.reaches |= survey(new, _modules(EQUATIONS))
        self.progress.save()
        explained = tomllib.loads(EXPLAINED.read_text(encoding="utf-8"))
        for path in self.modules:
            name = path.relative_to(ROOT / "xlghg").as_posix()
            counts = Counter(self._verdicts(path, explained.get(name, {})))
            if counts:
                print(f"{name}: {_summary(counts)}", flush=True)
            self.counts += counts
            self.progress.save()
        print(f"In all: {_summary(self.counts)}")
        return True

    def _verdicts(self, path: Path, explained: dict[str, str]) -> list[str]:
        parts = path.relative_to(ROOT).with_suffix("").parts
        module = import_module(".".join(parts).removesuffix(".__init__"))
        functions, killers, verdicts = functions_of(module), self.progress.killers, []
        lines = path.read_text(encoding="utf-8").splitlines()
        for mutant in mutants(path):
            key = path, mutant.line, mutant.column, mutant.change
            if key in killers:
                verdicts.append("killed")
            elif mutant.label in explained or mutant.name in explained:
                verdicts.append("explained")
            else:
                function = functions[mutant.name] if mutant.original.startswith("def ") else None
                verdicts.append(verdict := self._try(key, mutant, module, function))
                if verdict != "killed":
                    print(f"  {path.name}:{mutant.line} {verdict}: {mutant.label}")
                    print(f"      {lines[mutant.line - 1].strip()}", flush=True)
        return verdicts

    def _try(
        self, key: Key, mutant: Mutant, module: ModuleType, function: FunctionType | None
    ) -> str:
        passed = self.progress.passed.setdefault(key, set())
        tests = [item for item in self._likeliest(key[0], mutant) if item.nodeid not in passed]
        if not tests:
            return "survived" if passed else "not reached"
        found = killer(mutant, module, function, tests, self.seconds)
        if isinstance(found, str):
            self.progress.killers[key] = found
            return "killed"
        passed.update(item.nodeid for item in tests[:found])
        return "survived" if found == len(tests) else "out of time"

    def _likeliest(self, path: Path, mutant: Mutant) -> list[pytest.Item]:
        """Return the tests that reach a mutant, led by those that killed its nearest neighbours.

        The test functions then take turns, and so do the cases of each. Those of tests/equations go
        first, and then those that run most of the module's seldom-run lines for their time.
        """
        runs = {
            test: (reach.seconds, run)
            for test, reach in self.progress.reaches.items()
            if reach and test in self.items
            if not mutant.reached_by.isdisjoint(run := reach.lines.get(str(path), []))
        }
        runners = Counter(chain.from_iterable(run for _, run in runs.values()))
        cost = {
            test: seconds / sum(1 / runners[line] for line in run) ** 2
            for test, (seconds, run) in runs.items()
        }
        cases: dict[str, list[str]] = {}
        for test in sorted(cost, key=cost.__getitem__):
            cases.setdefault(test.partition("[")[0], []).append(test)
        every = filter(None, chain.from_iterable(zip_longest(*cases.values())))
        in_turn = sorted(every, key=lambda test: not test.startswith("tests/equations/"))
        kills = [
            (abs(line - mutant.line), test)
            for (module, line, *_), test in self.progress.killers.items()
            if module == path and test in cost
        ]
        nearest = list(dict.fromkeys(test for _, test in sorted(kills)))[:2]
        return [self.items[test] for test in dict.fromkeys([*nearest, *in_turn])]


def _summary(counts: Counter[str]) -> str:
    return ", ".join([f"{counts.total()} mutants", *(f"{n} {v}" for v, n in counts.most_common())])


def _modules(paths: list[Path]) -> list[Path]:
    """Return the modules of some paths, but for those that only report problems."""
    found = (sorted(path.rglob("*.py")) if path.is_dir() else [path] for path in paths)
    modules = dict.fromkeys(module.resolve() for modules in found for module in modules)
    return [module for module in modules if not module.stem.endswith("checks")]


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m tools.mutation",
        description=__doc__,
        formatter_class=argparse.RawTextHelpFormatter,
    )
    parser.add_argument("paths", nargs="*", type=Path, default=EQUATIONS, help="what to mutate")
    parser.add_argument("--seconds", type=float, default=2, help="CPU time to give each mutant")
    parser.add_argument("--resume", action="store_true", help="keep the last run's kills")
    parser.add_argument("--tests", nargs="+", default=TESTS, help="which tests to run")
    options = parser.parse_args()
    modules = _modules(options.paths)
    if unknown := set(modules) - set(_modules(EQUATIONS)):
        parser.error(f"{unknown.pop()} is no module of equations")
    run = Run(modules, options.seconds, Progress.start(options.resume))
    folder = tempfile.mkdtemp()
    os.environ["XLGHG_DATA"] = folder
    try:
        quiet = [
            "-qq",
            "--capture=no",
            "--assert=plain",
            "-p",
            "no:unraisableexception",
            "-p",
            "no:cacheprovider",
        ]
        code = pytest.main([*options.tests, *quiet, f"--basetemp={folder}/tests"], plugins=[run])
    finally:
        shutil.rmtree(folder)
    return int(code) or int(bool(run.counts.keys() - {"killed", "explained"}))


if __name__ == "__main__":
    sys.exit(main())
