"""What a run prints."""

from tests.studies.helpers import REQUIREMENT, SOIL

ROWS = "".join(f"S{n:02},100,{90 - 3 * n}\n" for n in range(12))


def test_the_verdict_the_weakest_ten_the_warnings_and_the_next_step(sandboil, write):
    text = f'tables.sections = "sections.csv"\n{SOIL}{REQUIREMENT}'
    study = write(text, sections_csv=f"section,length,seepage_length\n{ROWS}")
    said = sandboil("run", study, "--no-report").out
    assert said.startswith("The stretch ")
    names = [line.split()[0] for line in said.splitlines() if line.startswith(" S")]
    assert names == [f"S{n:02}" for n in range(11, 1, -1)]
    parts = ("\n S11", "weakest 10 of 12", "Warning (serious)", "safer than it is", "Next step:")
    places = [said.index(part) for part in parts]
    assert places == sorted(places)
    assert "Read sections.csv" not in said
    assert "Read sections.csv" in sandboil("check", study).out
