"""The public interface as lines, so that growing it only adds lines.

`python -m tests.interface` adds the new ones to the pinned list, and removes none.
"""

import dis
import inspect
from dataclasses import fields, is_dataclass
from importlib import import_module

import typer
from pydantic import BaseModel

from distributions import Distribution, Joint
from limitstates import LimitState
from limitstates.catalogue import MODELS
from limitstates.variables import VARIABLES
from reliability import Result
from reliability.methods import METHODS
from studies import load_results
from studies.cli.app import app
from studies.results.tables.catalogue import TABLES
from studies.study.variables.entries import DISTRIBUTIONS
from tests.problems import FIXTURES

PINNED = FIXTURES / "interface.txt"
RELEASED = tuple(
    FIXTURES / name
    for name in ("format-1", "release-1.1", "release-1.2/field", "release-1.2/floods")
)
CORE = ("distributions", "limitstates", "reliability", "studies")
SUBJECTS = ("boiling", "erosion", "growth", "practice", "seepage", "vibration")
PACKAGES = (*CORE, *(f"limitstates.{subject}" for subject in SUBJECTS))


def _calling(name, function):
    required = []
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, parameter in enumerate(parameters):
        by_keyword = parameter.kind is parameter.KEYWORD_ONLY
        if parameter.default is not parameter.empty:
            position = "" if by_keyword else f" at {place}"
            yield f"{name} option {parameter.name}={parameter.default!r}{position}"
        else:
            plain = parameter.replace(annotation=parameter.empty)
            required.append(f"{plain}=" if by_keyword else str(plain))
    yield f"{name}({', '.join(required)})"


def _attributes(kind):
    if is_dataclass(kind):
        yield from (each.name for each in fields(kind))
    yield from getattr(kind, "model_fields", ())
    for owner in kind.__mro__:
        if owner.__module__.startswith(CORE):
            yield from (name for name in vars(owner) if not hasattr(BaseModel, name))
    if inspect.isfunction(kind.__init__):
        steps = dis.get_instructions(kind.__init__)
        yield from (step.argval for step in steps if step.opname == "STORE_ATTR")


def _members(name, kind):
    yield name
    # Users build distributions and limit states; results they only read.
    if issubclass(kind, Distribution | Joint | LimitState) and kind is not Distribution:
        yield from _calling(name, kind.__init__)
    members = set(_attributes(kind))
    for base in (Distribution, Result):
        if issubclass(kind, base) and kind is not base:
            yield f"{name} is a {base.__name__}"
            members -= set(_attributes(base))
    for member in (each for each in members if not each.startswith("_")):
        if inspect.isroutine(value := getattr(kind, member, None)) and callable(value):
            yield from _calling(f"{name}.{member}", value)
        else:
            yield f"{name}.{member}"


def _commands():
    group = typer.main.get_command(app)
    for name, command in {"": group, **group.commands}.items():
        called = f"sandboil {name}".strip()
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        yield " ".join([called, *(p.name.upper() for p in arguments if p.required)])
        for parameter in command.params:
            if parameter not in arguments:
                yield from (f"{called} {flag}" for flag in parameter.opts)
            elif not parameter.required:
                yield f"{called} [{parameter.name.upper()}]"


def current():
    lines = set(_commands())
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            value = getattr(package, name)
            describe = _members if inspect.isclass(value) else _calling
            lines.update(describe(f"{package.__name__}.{name}", value))
    tables = {"model": MODELS, "method": METHODS, "distribution": DISTRIBUTIONS}
    lines.update(f"{kind} {name}" for kind, names in tables.items() for name in names)
    lines.update(f"variable {name} [{each.unit}]" for name, each in VARIABLES.items())
    for stored in map(load_results, RELEASED):
        lines.update(f"table {n}: {column}" for n in TABLES for column in stored.to_frame(n))
    return lines


def pinned():
    return set(PINNED.read_text("utf-8").splitlines())


if __name__ == "__main__":
    PINNED.touch()
    PINNED.write_text("".join(f"{line}\n" for line in sorted(pinned() | current())), "utf-8")
