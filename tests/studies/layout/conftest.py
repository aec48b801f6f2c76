"""An invented straight dike of 1,000 m that runs east, with the river to its north."""

import csv
import json
from types import SimpleNamespace

import numpy as np
import pytest

ORIGIN = np.array([150_000.0, 430_000.0])  # in the Dutch grid


@pytest.fixture
def layer(tmp_path):
    """Writes GeoJSON. Each shape is a point or a line, in metres from the dike's start."""
    pytest.importorskip("shapely", reason="needs the extra `gis`")
    pyproj = pytest.importorskip("pyproj", reason="needs the extra `gis`")

    def write(name, /, *shapes, system="EPSG:28992", named=True, **columns):
        convert = pyproj.Transformer.from_crs("EPSG:28992", system, always_xy=True).transform
        features = [
            {
                "properties": {key: values[number] for key, values in columns.items()},
                "geometry": {
                    "type": ["Point", "LineString", "Polygon"][np.ndim(shape) - 1],
                    "coordinates": np.apply_along_axis(
                        lambda point: convert(*point.tolist()), -1, ORIGIN + shape
                    ).tolist(),
                },
            }
            for number, shape in enumerate(shapes)
        ]
        crs = {"type": "name", "properties": {"name": system}} if named else None
        (tmp_path / f"{name}.geojson").write_text(json.dumps({"crs": crs, "features": features}))
        return f"{name}.geojson"

    return write


@pytest.fixture
def raster(tmp_path):
    """Writes a terrain of 10 m cells that rises from 1 m by 1 mm for each metre east."""
    rasterio = pytest.importorskip("rasterio", reason="needs the extra `gis`")

    def write(gaps=(), nodata=-9999, unit=None, crs="EPSG:28992", code=-9999, times=1):
        levels = np.tile(1 + (np.arange(100) * 10 + 5) / 1000, (20, 1))
        levels *= times
        levels[:, [int(x // 10) for x in gaps]] = code
        place = rasterio.Affine(10, 0, ORIGIN[0], 0, -10, ORIGIN[1] + 100)
        form = {"width": 100, "height": 20, "count": 1, "dtype": "float32", "nodata": nodata}
        with rasterio.open(tmp_path / "ground.tif", "w", crs=crs, transform=place, **form) as file:
            file.write(levels, 1)
            if unit:
                file.units = [unit]
        return "ground.tif"

    return write


@pytest.fixture
def lay_out(sandboil, layer, tmp_path):
    """Runs the command, on the usual layers unless others are given."""

    def run(*more, out="out", **options):
        usual = {
            "dike": layer("crest", [(0, 0), (1000, 0)]),
            "entry": layer("bank", [(-50, 60), (1050, 60)]),
            "exits": layer("boils", (102, -30), (707, -45)),
        }
        pairs = ((f"--{key.replace('_', '-')}", x) for key, x in (usual | options).items())
        ran = sandboil("layout", "--out", out, *(each for pair in pairs for each in pair), *more)
        table = tmp_path / out / "exit_points.csv"
        text = table.read_text("utf-8-sig") if ran.status == 0 else ""
        rows = list(csv.DictReader(text.splitlines()))
        return SimpleNamespace(
            **vars(ran),
            texts=lambda header: [row[header] for row in rows],
            numbers=lambda name: [float(row[f"{name} [m]"] or "nan") for row in rows],
        )

    return run
