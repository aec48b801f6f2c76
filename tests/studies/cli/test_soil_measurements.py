"""`sandboil soil --measurements`."""

import pytest

from studies import StudyError, load_study
from studies.cli.commands.soil import soil
from tests.studies.helpers import PLAIN

SIEVES = """sample,chainage [km],passing_63um,passing_125um,passing_250um,passing_500um,k [m/day]
=B1,0.05,1,12,70,99,8.64
B2,0.2,1,10,60,98,
B3,,1,10,65,98,
"""
AGS = """"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_NATE","LOCA_NATN"
"UNIT","","m","m"
"DATA","B1","155000.50","463000.25"

"GROUP","GRAT"
"HEADING","LOCA_ID","SAMP_TOP","GRAT_SIZE","GRAT_PERP"
"UNIT","","m","mm","%"
""" + "".join(
    f'"DATA","B1","2.00","{s}","{p}"\n' for s, p in ((0.063, 1), (0.125, 12), (0.25, 70), (0.5, 99))
)


def test_a_study_reads_the_table_that_is_written(write, tmp_path, capsys):
    path = write('tables.measurements = "m.csv"\n' + PLAIN, sieves_csv=SIEVES)
    soil(tmp_path / "sieves.csv", "point", None, tmp_path / "m.csv")
    said = "".join(capsys.readouterr())
    assert "cov is assumed" in said
    assert "lack of a position: B3" in said
    first, second = load_study(path).field.measured[0].readings
    assert (first.name, first.chainage, first.value, second.chainage) == ("=B1", 50, 2.5e-4, 200)
    assert ",=" not in (written := (tmp_path / "m.csv").read_text("utf-8"))
    assert ",0.0001,0.3" in written
    with pytest.raises(StudyError, match="exists"):
        soil(tmp_path / "sieves.csv", "point", None, tmp_path / "m.csv")


def test_a_borehole_gives_its_coordinates(tmp_path):
    pytest.importorskip("python_ags4")
    (tmp_path / "lab.ags").write_text(AGS)
    soil(tmp_path / "lab.ags", "point", None, tmp_path / "m.csv")
    assert "\n155000.5,463000.25,B1 2.00,0.00025,0.1" in (tmp_path / "m.csv").read_text()


def test_samples_without_a_position_give_no_table(tmp_path):
    (tmp_path / "sieves.csv").write_text(SIEVES.replace("chainage", "#"))
    with pytest.raises(StudyError, match="no sample has a position"):
        soil(tmp_path / "sieves.csv", "point", None, tmp_path / "m.csv")
    assert not (tmp_path / "m.csv").exists()
