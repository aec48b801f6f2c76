"""Every public name is documented in Google's style, and its examples give what they say."""

import doctest
import inspect
import re
from dataclasses import fields, is_dataclass
from functools import cached_property
from importlib import import_module

import pytest
from pydantic import BaseModel

from tests.interface import CORE, PACKAGES

PUBLIC = {
    f"{package.__name__}.{name}": getattr(package, name)
    for package in map(import_module, PACKAGES)
    for name in package.__all__
}
HEADING = re.compile(r"(?m)^(Args|Attributes|Returns|Raises|Examples):\n")


def sections(docstring):
    """The text under each heading, and under "" what comes before the first."""
    parts = ["", *HEADING.split(inspect.cleandoc(docstring or ""))]
    return dict(zip(parts[::2], parts[1::2], strict=True))


def entries(text):
    return set(re.findall(r"(?m)^    \*{0,2}(\w+): \S", text))


def parameters(function):
    return set(inspect.signature(function).parameters) - {"self"}


def faults(value):
    parts = sections(value.__doc__)
    described = entries(parts.get("Args", ""))
    if not parts[""].strip():
        yield "does not say what it does"
    if ">>>" not in parts.get("Examples", ""):
        yield "has no Examples"
    if not inspect.isclass(value):
        if "Returns" not in parts:
            yield "has no Returns"
        if described != parameters(value):
            yield f"has Args that differ in {sorted(described ^ parameters(value))}"
    elif "Args" in parts:  # users build it
        if described != parameters(value):
            yield f"has Args that differ in {sorted(described ^ parameters(value))}"
    elif "Attributes" not in parts and not issubclass(value, Exception):
        if not inspect.isabstract(value):
            yield "has neither Args nor Attributes"
    elif is_dataclass(value):  # a result
        own = {each.name for each in fields(value) if each.repr and each.name[0] != "_"}
        own &= set(inspect.get_annotations(value))
        if lacking := own - entries(parts["Attributes"]):
            yield f"has Attributes without {sorted(lacking)}"


def silent_members(kind):
    """Our methods that do not say what they return, and our properties without a docstring."""
    ours = (owner for owner in kind.__mro__ if owner.__module__.startswith(CORE))
    for name in {name for owner in ours for name in vars(owner) if name[0] != "_"}:
        if hasattr(BaseModel, name):  # a hook of pydantic, which users do not call
            continue
        member = getattr(kind, name, None)
        is_property = isinstance(member, property | cached_property)
        if is_property or inspect.isroutine(member):
            text = inspect.getdoc(member) or ""
            if not (text if is_property else "Returns" in text):
                yield name


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_is_documented(name):
    assert list(faults(PUBLIC[name])) == []
    if inspect.isclass(PUBLIC[name]):
        assert sorted(silent_members(PUBLIC[name])) == []


@pytest.mark.parametrize("name", PUBLIC)
def test_examples_run_by_themselves(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failures = []
    for test in doctest.DocTestFinder().find(PUBLIC[name], name, globs={}):
        doctest.DocTestRunner(verbose=False).run(test, out=failures.append)
    assert not failures, "".join(failures)


def test_a_lacking_part_is_noticed():
    def halve(length):
        """Half of it."""

    assert list(faults(halve)) == [
        "has no Examples",
        "has no Returns",
        "has Args that differ in ['length']",
    ]
