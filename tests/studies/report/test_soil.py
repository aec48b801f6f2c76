"""The measured soil in the results, the report and the map."""

import io
import json

import pytest

from studies import StudyError, load_results, plot_results, write_results
from studies.report.export.map_files import map_files
from studies.report.plots.kinds import chart_of
from studies.results.schema import PlaceResult
from studies.results.tables.catalogue import columns_of
from tests.studies.helpers import PLAIN, REQUIREMENT, SOIL, quick

STUDY = f"""
tables.measurements = "m.csv"
map.file = "m.geojson"
field.spacing = 100
{SOIL}{REQUIREMENT}
[[sections]]
name = "A"
length = 200
start_chainage = 1000
[[sections]]
name = "B"
length = 100
exit_points = [
    {{name = "toe", chainage = 1250}},
    {{name = "ditch", chainage = 1250, variables.grain_size.mean = 5e-4}},
]
"""
TABLE = "name,chainage,grain_size [mm],grain_size.cov\n<b>1,1040,0.2,0.1\nB2,1130,0.22,0.1\n"
LINES = {"A": [[500, 0], [700, 0]], "B": [[700, 0], [800, 0]]}


@pytest.fixture
def result(write):
    features = [
        {
            "type": "Feature",
            "properties": {"section": name},
            "geometry": {"type": "LineString", "coordinates": line},
        }
        for name, line in LINES.items()
    ]
    collection = json.dumps({"type": "FeatureCollection", "features": features})
    return quick(write(STUDY, m_csv=TABLE, m_geojson=collection))


def with_invented_places(result):
    a = tuple(PlaceResult(chainage=at, pf=0.01, beta=beta) for at, beta in ((1050, 2), (1150, 6)))
    b = 2 * (PlaceResult(chainage=1250, pf=1e-12, beta=7),)
    sections = (
        s.model_copy(update={"places": p}) for s, p in zip(result.sections, (a, b), strict=True)
    )
    return result.model_copy(update={"sections": tuple(sections)})


def test_the_readings_are_stored_reported_and_tabulated(result, tmp_path):
    write_results(result, tmp_path / "out")
    assert load_results(tmp_path / "out").measured == result.measured
    page = (tmp_path / "out/report.html").read_text("utf-8")
    assert 'id="plot-soil"' in page
    assert "lognormal, given the measurements: 5% value 0.1" in page
    assert "Error without neighbours" in page
    assert columns_of(result, "measurements")["name"] == ["<b>1", "B2"]
    assert columns_of(result, "bands")["chainage"] == [1050, 1150, 1250, 1250]
    check = columns_of(result, "measurement_checks")
    assert (check["correlation_length"], check["local_share"], check["with_neighbour"]) == (
        [180],
        [0.2],
        [2],
    )


def test_the_plot_shows_readings_and_places_at_their_chainage(result):
    grain, beta = chart_of(with_invented_places(result), "soil").panels
    assert (grain.x.start, grain.x.end, grain.y.label) == (1, 1.3, "mm")
    assert (grain.marks[-1].x, grain.marks[-1].y) == ([1.04, 1.13], pytest.approx([0.2, 0.22]))
    drawn = [(list(each.x), list(each.y)) for each in beta.marks]
    assert ([1, 1.05, 1.15, 1.2], [2, 2, 6, 6]) in drawn
    assert ([1, 1.2], 2 * [result.sections[0].required_cross_section_beta]) in drawn
    assert ([1.05], [2]) in drawn  # below the requirement
    for panel in (grain, beta):
        assert all(panel.y.start <= y <= panel.y.end for each in panel.marks for y in each.y)
    assert len(plot_results(result, "soil").axes) >= 2


def test_the_plot_needs_measurements(write):
    with pytest.raises(StudyError, match="measurements"):
        plot_results(quick(write(PLAIN)), "soil")


@pytest.mark.filterwarnings("ignore:File /vsimem")
def test_the_geopackage_has_each_place_with_its_own_soil(result):
    pyogrio = pytest.importorskip("pyogrio")
    shapely = pytest.importorskip("shapely")
    package = map_files(with_invented_places(result))["results.gpkg"]
    about, _, shapes, columns = pyogrio.raw.read(io.BytesIO(package), layer="places")
    columns = dict(zip(about["fields"], columns, strict=True))
    assert [each.x for each in shapely.from_wkb(shapes)] == pytest.approx([550, 650, 750, 750])
    assert columns["beta"].tolist() == [2, 6, 7, 7]
    toe, ditch = columns["grain_size_median"][2:]
    assert ditch == pytest.approx(2 * toe)


def test_the_picture_says_that_its_band_is_before_works(result):
    assert not any("works" in each.title for each in chart_of(result, "soil").panels)
    sections = tuple(each.model_copy(update={"works": "widening"}) for each in result.sections)
    band, betas = chart_of(result.model_copy(update={"sections": sections}), "soil").panels
    assert band.title.endswith("before works")
    assert betas.title.endswith("after works")
