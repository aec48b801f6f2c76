"""Kinds of finding for what an engine warns of. Each case is a key of `reliability.doubts`."""

from typing import Any

from reliability.doubts import WORDING, Doubt

from .kind import Case, Effect, Kind

_EFFECTS: dict[str, Effect] = {
    "nan-in-tails": "less safe",
    "several-points": "neither",
    "methods-differ": "safer",  # it is only raised where the other method gives more
}
_WORDING = WORDING | {"quoted": "{detail}"}
_CASES = {key: Case(text, _EFFECTS.get(key)) for key, text in _WORDING.items()}

KINDS = {
    "engine": Kind("warning", "{subject}", cases=_CASES),
    "no-failure": Kind(
        "critical", "{detail}", lambda numbers: numbers["bound"], effect="safer", cases=_CASES
    ),
    "not-converged": Kind(
        "critical", "{detail}", lambda numbers: numbers.get("cov", 1e9), cases=_CASES
    ),
    "rough": Kind(
        "note",
        "{subject}: {detail}",
        effect="neither",
        cases={key: Case(f"Sensitivity: {text}") for key, text in _WORDING.items()},
    ),
}


def values_of(warning: str) -> dict[str, Any]:
    """An engine's warning as keyword arguments of `finding`. One without a key is quoted."""
    if not isinstance(warning, Doubt):
        return {"case": "quoted", "detail": warning}
    texts = {name: value for name, value in warning.values.items() if isinstance(value, str)}
    numbers = {name: value for name, value in warning.values.items() if name not in texts}
    return {"case": warning.key, "texts": texts, **numbers}
