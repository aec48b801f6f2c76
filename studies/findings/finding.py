"""A warning as data: its kind and its values. It becomes a sentence only when it is shown."""

from collections.abc import Callable, Iterable, Mapping
from string import Formatter
from typing import Any

from pydantic import BaseModel, ConfigDict

from ..display import with_unit
from . import (
    calculation,
    engines,
    field,
    inputs,
    investigation,
    limits,
    models,
    obstacles,
    own_models,
    plans,
    releases,
    stretch,
    study,
)
from .files import layout, maps, tables, water_files
from .kind import Effect, Kind, Severity

KINDS = (
    inputs.KINDS
    | study.KINDS
    | field.KINDS
    | tables.KINDS
    | water_files.KINDS
    | maps.KINDS
    | layout.KINDS
    | models.KINDS
    | own_models.KINDS
    | calculation.KINDS
    | engines.KINDS
    | limits.KINDS
    | stretch.KINDS
    | obstacles.KINDS
    | plans.KINDS
    | investigation.KINDS
    | releases.KINDS
)
_OF_A_LATER_RELEASE = Kind(
    "warning", "This finding ({kind}) comes from a later release; upgrade sandboil to read it."
)


class _Wording(Formatter):
    """Fills a template, in which a noun as the format counts: {count:row} gives "3 rows"."""

    def format_field(self, value: Any, format_spec: str) -> str:
        if len(format_spec) > 1 and format_spec.isalpha():
            return f"{value:.0f} {format_spec}{'' if value == 1 else 's'}"
        return format(value, format_spec)


class Finding(BaseModel):
    """One finding. Those of one `topic` are one warning, whatever their other values.

    `texts` are names and quotations, such as a file's name or a cell, and never our own sentences.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    kind: str
    severity: Severity
    case: str = ""
    subject: str = ""
    detail: str = ""
    variables: tuple[str, ...] = ()
    numbers: dict[str, float] = {}
    texts: dict[str, str] = {}

    @property
    def _kind(self) -> Kind:
        """Its kind, with the wording and the effect of its case."""
        kind = KINDS.get(self.kind, _OF_A_LATER_RELEASE)
        if not self.case:
            return kind
        if (case := kind.cases.get(self.case)) is None:
            return _OF_A_LATER_RELEASE
        return kind._replace(template=case.template, effect=case.effect or kind.effect)

    @property
    def topic(self) -> tuple[str, str, str]:
        return self.kind, self.case, self.sentence() if self._kind.is_of_a_file else self.subject

    def about(self, file: str) -> "Finding":
        """The same finding with this file as its subject."""
        return self.model_copy(update={"subject": file})

    @property
    def effect(self) -> Effect:
        """How the dike looks because of it: "safer", "less safe", "either" or "neither"."""
        effect = self._kind.effect
        return effect(self) if callable(effect) else effect

    @property
    def badness(self) -> float:
        """Its rank among the findings of one topic, the worst highest."""
        return self._kind.badness(self.numbers)

    def for_author(self) -> str:
        """The end of its sentence that only the study's author can use; mostly empty."""
        return self._kind.for_author.format_map(self.texts)

    def sentence(self, name_of: Callable[[str], str] = str) -> str:
        """The finding in words. `name_of` words a variable."""
        kind = self._kind
        detail = kind.details.get(self.detail, self.detail)
        texts = {"kind": self.kind, "subject": self.subject, "detail": detail, **self.texts}
        texts["variables"] = ", ".join(map(name_of, self.variables))
        if "value" in self.numbers and self.variables:
            texts["value"] = with_unit(self.variables[0], self.numbers["value"])
        words = _Wording().vformat(kind.template, (), {**self.numbers, **texts})
        words = " ".join(filter(None, (words, self.for_author())))
        return f"{self.subject}: {words}" if kind.is_of_a_file and self.subject else words


def finding(
    kind: str,
    subject: str = "",
    *,
    case: str = "",
    detail: str = "",
    variables: Iterable[str] = (),
    texts: Mapping[str, str] | None = None,
    **numbers: float,
) -> Finding:
    """A finding of this kind, with the values that its template names."""
    return Finding(
        kind=kind,
        severity=KINDS[kind].severity,
        case=case,
        subject=subject,
        detail=detail,
        variables=tuple(variables),
        numbers=numbers,
        texts=dict(texts or {}),
    )


def engine_finding(kind: str, method: str, warning: str, **numbers: float) -> Finding:
    """A finding of this kind for a warning in the result of an engine."""
    values: dict[str, Any] = numbers | engines.values_of(warning)
    return finding(kind, method, **values)


def distinct(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple({each.sentence(): each for each in findings}.values())


def sentences(findings: Iterable[Finding]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.sentence() for each in findings))
