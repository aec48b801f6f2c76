"""From a study's fields to what results store of its measured variables."""

from ...results.schema import MeasuredResult
from ...study.fields import Field, Measured


def _result(field: Field, measured: Measured) -> MeasuredResult:
    kernel = field.kernel(measured.variable)
    return MeasuredResult(
        correlation_length=kernel.length,
        regional_share=kernel.regional_share,
        local_share=kernel.local_share,
        **measured._asdict(),
    )


def measured_results(field: Field) -> tuple[MeasuredResult, ...]:
    return tuple(_result(field, each) for each in field.measured)
