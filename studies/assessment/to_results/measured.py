"""From a study's fields to what results store of its measured variables."""

from typing import Any

from ...results.schema import BandResult, MeasuredResult, ReadingResult
from ...study.fields import Field, Measured


def _result(field: Field, measured: Measured) -> MeasuredResult:
    kernel = field.kernel(measured.variable)
    parts: dict[str, Any] = measured._asdict() | {
        "readings": tuple(ReadingResult(**each._asdict()) for each in measured.readings),
        "band": tuple(BandResult(**each._asdict()) for each in measured.band),
    }
    return MeasuredResult(
        correlation_length=kernel.length,
        regional_share=kernel.regional_share,
        local_share=kernel.local_share,
        **parts,
    )


def measured_results(field: Field) -> tuple[MeasuredResult, ...]:
    return tuple(_result(field, each) for each in field.measured)
