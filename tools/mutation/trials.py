"""Finding which quick tests reach each line, and running them on a mutant.

Everything is imported and collected once. Each trial is a fork of that process, in which one
function's code or one constant is exchanged in memory, so no file of the package is changed.
"""

import gc
import json
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import coverage
import pytest
from _pytest.runner import runtestprotocol

from tools.mutation.mutants import Mutant

QUICK = 1.5
"""A test that takes more CPU seconds than this is left out."""


@dataclass
class Reach:
    seconds: float
    lines: dict[str, list[int]]
    """The lines that a test runs, by the path of their module."""


def survey(items: list[pytest.Item], modules: list[Path]) -> dict[str, Reach | None]:
    """Return what each test reaches, or None if it is slow, starts a program or does not pass."""
    found = _forked(lambda: _survey(items, modules))
    return {test: reach and Reach(*reach) for test, reach in found.items()}


def _survey(items: list[pytest.Item], modules: list[Path]) -> dict[str, Any]:
    sys.addaudithook(lambda event, _: event == "subprocess.Popen" and pytest.skip("not in process"))
    signal.signal(signal.SIGPROF, lambda *_: pytest.skip("slow"))
    tracer = coverage.Coverage(data_file=None, include=list(map(str, modules)))
    tracer.set_option("run:disable_warnings", ["no-data-collected"])
    found: dict[str, Any] = dict.fromkeys(item.nodeid for item in items)
    slow: set[str] = set()
    earlier: dict[Path, tuple[float, dict[str, list[int]]]] = {}
    for item, following in pairwise([*items, None]):
        function = item.nodeid.partition("[")[0]
        if function in slow or item.get_closest_marker("hypothesis"):
            item.add_marker(pytest.mark.skip)
        _clear_caches()
        start = time.process_time()
        with tracer.collect():
            signal.setitimer(signal.ITIMER_PROF, QUICK)
            reports = runtestprotocol(item, log=False, nextitem=following)
            signal.setitimer(signal.ITIMER_PROF, 0)
        seconds, data = time.process_time() - start, tracer.get_data()
        lines = {path: run for path in data.measured_files() if (run := data.lines(path))}
        data.erase()
        if seconds > QUICK:
            slow.add(function)
        elif all(report.passed for report in reports):
            # A test that calculates nothing reads what the longest one before it has cached.
            longest = earlier.get(item.path, (0, {}))
            found[item.nodeid] = (seconds, lines) if lines else longest
            if lines and seconds > longest[0]:
                earlier[item.path] = seconds, lines
    return found


def functions_of(module: ModuleType) -> dict[str, FunctionType]:
    """Return a module's functions and methods by name, from inside whatever decorates them."""
    return {
        found.__qualname__: found
        for found in gc.get_referrers(vars(module))
        if isinstance(found, FunctionType) and found.__code__.co_filename == module.__file__
    }


def killer(
    mutant: Mutant,
    module: ModuleType,
    function: FunctionType | None,
    items: list[pytest.Item],
    seconds: float,
) -> str | int:
    """Return the first test that fails on a mutant, or how many passed within the CPU seconds."""

    def trial() -> str | int:
        gc.disable()
        try:
            _plant(mutant, module, function)
        except SyntaxError:
            return "the compiler"
        except (ArithmeticError, LookupError, TypeError, ValueError):
            if function:
                raise
            return "the import"
        signal.signal(signal.SIGPROF, lambda *_: pytest.fail("it does not end"))
        for passed, (item, following) in enumerate(pairwise([*items, None])):
            if passed and time.process_time() > seconds:
                return passed
            item.repr_failure = item._repr_failure_py = lambda *_, **__: "failed"
            signal.setitimer(signal.ITIMER_PROF, 4 * QUICK)
            if any(report.failed for report in runtestprotocol(item, False, following)):
                return item.nodeid
        return len(items)

    found: str | int = _forked(trial)
    return found


def _plant(mutant: Mutant, module: ModuleType, function: FunctionType | None) -> None:
    code, before = compile(mutant.source, str(module.__file__), "exec"), dict(vars(module))
    if function:
        bodies = (body for body in code.co_consts if isinstance(body, CodeType))
        function.__code__ = next(body for body in bodies if body.co_name == function.__name__)
    else:
        exec(code, vars(module))
        changed = {name: new for name, new in vars(module).items() if new is not before[name]}
        for other in _modules("xlghg."):
            imported = (name for name in changed if vars(other).get(name) is before[name])
            vars(other).update({name: changed[name] for name in imported})
    _clear_caches()


def _clear_caches() -> None:
    """A cached function would seem to be reached by no test, and would not run its mutant."""
    for function in _cached():
        function.cache_clear()


@cache
def _cached() -> list[Any]:
    return [
        value
        for module in (*_modules("xlghg.sources"), *_modules("xlghg.analysis"))
        for value in vars(module).values()
        if hasattr(value, "cache_clear") and value.__module__ == module.__name__
    ]


def _modules(prefix: str) -> Iterator[ModuleType]:
    return (module for name, module in list(sys.modules.items()) if name.startswith(prefix))


def _forked(work: Callable[[], Any]) -> Any:
    """Return what some work gives in a copy of this process, which is then thrown away."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            gc.freeze()
            with os.fdopen(writing, "w") as pipe:
                json.dump(work(), pipe)
        except BaseException:
            sys.excepthook(*sys.exc_info())
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    if not answer:
        raise RuntimeError("A trial ended without an answer.")
    return json.loads(answer)
