"""The moment rate, its total and the style of strain, against closed forms."""

import numpy as np
import pytest
from pyproj import Transformer
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
)
from support.fields import GEOD, scatter, tangent_plane, true_components
from support.layers import boxes, lines, points, raster, run, write_raster

CENTRE = (51.0, 60.0)
# In mm per metre: principal strains of 40 and −100 nanostrain/yr.
GRADIENT = 1e-6 * np.array([[-30, 70], [70, -30]])
PER_SQUARE_METRE = 2 * 33e9 * 12e3 * 100e-9
LAYER = {"SHEAR_MODULUS": 33, "THICKNESS": 12e3}
MODEL = {"MODEL_TYPE": "matern52", "SILL": 0.1, "RANGE": 90e3, "NUGGET": 0, "TREND_ORDER": 1}
MODEL.update(METHOD="collocation", VALIDATION="none")
STATIONS = scatter(CENTRE, 130e3, 50)
# Cells, in degrees, UTM and a Mercator that is four times too large here.
GRIDS = {4326: 0.05, 32639: 4000, 3857: 8000}


def uniform(lonlat):
    xy, turn = tangent_plane(lonlat, CENTRE)
    return true_components(xy @ GRADIENT.T, turn)


def stations(lonlat=STATIONS):
    (ve, vn), sigmas = uniform(lonlat), np.full(len(lonlat), 0.3)
    return points(lonlat, "EPSG:4326", ve=ve, vn=vn, se=sigmas, sn=sigmas)


def to_degrees(epsg, x, y):
    return Transformer.from_crs(epsg, 4326, always_xy=True).transform(x, y)


def box(epsg, across, down):
    x, y = Transformer.from_crs(4326, epsg, always_xy=True).transform(*CENTRE)
    width, height = across * GRIDS[epsg], down * GRIDS[epsg]
    return x - width, y - height, x + width, y + height


def closed_form(epsg, left, bottom, right, top):
    corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])
    ring = np.concatenate([np.linspace(a, b, 50) for a, b in zip(corners, corners[1:])])
    return PER_SQUARE_METRE * GEOD.polygon_area_perimeter(*to_degrees(epsg, *ring.T))[0]


def check(result, epsg):
    rates, style = raster(result["MOMENT_RATE"]), raster(result["STRAIN_STYLE"]).values
    known = np.isfinite(rates.values)
    assert known.sum() == 24 * 16 and (np.isfinite(style) == known).all()
    assert rates.values[known] == pytest.approx(1e6 * PER_SQUARE_METRE, rel=0.002)
    assert rates.units == {"moment_rate": "N·m/yr per km²"}
    assert style[known] == pytest.approx(-0.6, abs=0.002)
    expected = closed_form(epsg, *box(epsg, 12, 8))
    assert result["TOTAL_MOMENT_RATE"] == pytest.approx(expected, rel=0.002)


def rasters(folder):
    return {"MOMENT_RATE": folder / "moment.tif", "STRAIN_STYLE": folder / "style.tif"}


@pytest.mark.parametrize("epsg", GRIDS)
def test_a_uniform_field_of_stations_in_a_mask(epsg, tmp_path):
    left, bottom, right, top = box(epsg, 15, 15)
    grid = {
        "EXTENT": f"{left},{right},{bottom},{top} [EPSG:{epsg}]",
        "TARGET_CRS": f"EPSG:{epsg}",
        "CELL_SIZE": GRIDS[epsg],
        "MASK": boxes([box(epsg, 12, 8)], f"EPSG:{epsg}"),
    }
    result = run("strainrate", INPUT=stations(), **grid, **MODEL, **LAYER, **rasters(tmp_path))
    check(result, epsg)
    assert 0 < result["TOTAL_MOMENT_RATE_SD"] < 0.1 * result["TOTAL_MOMENT_RATE"]
    assert "extrapolated" not in result.warnings


@pytest.mark.parametrize("epsg", GRIDS)
def test_a_uniform_field_of_grids_with_nodata(epsg, tmp_path):
    (left, _, _, top), cell = box(epsg, 15, 15), GRIDS[epsg]
    rows, columns = np.indices((30, 30)).reshape(2, -1) + 0.5
    lonlat = np.column_stack(to_degrees(epsg, left + columns * cell, top - rows * cell))
    kept, place = (abs(rows - 15) < 8) & (abs(columns - 15) < 12), (left, cell, 0, top, 0, -cell)
    grids = {
        name: write_raster(
            tmp_path / f"{name}.tif", np.where(kept, v, np.nan).reshape(30, 30), place, epsg
        )
        for name, v in zip(("VE_RASTER", "VN_RASTER"), uniform(lonlat))
    }
    result = run("straininvariants", **grids, **LAYER, **rasters(tmp_path))
    check(result, epsg)
    assert "Grids carry no errors" in result.notes
    alone = run("straininvariants", **grids, **LAYER)
    assert alone["TOTAL_MOMENT_RATE"] == result["TOTAL_MOMENT_RATE"]


def test_the_total_is_made_only_when_asked_for(tmp_path):
    given = {"INPUT": stations(), "CELL_SIZE": 0.2, "TRIM": True, **MODEL}
    result = run("strainrate", **given, STRAIN_STYLE=tmp_path / "style.tif")
    assert result["TOTAL_MOMENT_RATE"] is None and "moment" not in result.notes
    usual = run("strainrate", **given, MOMENT_RATE=tmp_path / "moment.tif")
    assert "30 GPa and a thickness of 15 km" in usual.notes
    thick = run("strainrate", **given, THICKNESS=30e3, REPORT=tmp_path / "report.html")
    for name in ("", "_SD", "_NOISE"):
        name = f"TOTAL_MOMENT_RATE{name}"
        assert thick[name] == pytest.approx(2 * usual[name], rel=1e-4)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f"would give {thick['TOTAL_MOMENT_RATE_NOISE']:.2g} N·m/yr" in page.split("<h2>")[0]


def test_a_spline_of_displacements_far_beyond_the_network(tmp_path):
    result = run(
        "strainrate",
        INPUT=stations(),
        METHOD="biharmonic",
        UNITS="mm",
        EXTENT="44,58,57,63",
        CELL_SIZE=0.5,
        **rasters(tmp_path),
    )
    assert raster(result["MOMENT_RATE"]).units == {"moment_rate": "N·m per km²"}
    assert result["TOTAL_MOMENT_RATE"] > 0 and result["TOTAL_MOMENT_RATE_SD"] is None
    assert "A spline has no errors" in result.notes and "N·m/yr" not in result.notes
    assert "extrapolated ground" in result.warnings


def test_creep_is_left_out_and_a_window_lessens_the_noise():
    ve, vn = uniform(STATIONS)
    sigmas = np.full(len(ve), 0.3)
    source = points(
        STATIONS, "EPSG:4326", ve=ve, vn=vn + 5 * (STATIONS[:, 0] > 51), se=sigmas, sn=sigmas
    )
    given = {"INPUT": source, "EXTENT": "50,52,59.5,60.5", "CELL_SIZE": 0.125, **LAYER}
    given.update(MODEL, SILL=10, RANGE=3e6, FAULT_STRENGTH=1)
    given["FAULTS"] = lines([[(51, 55), (51, 65)]], "EPSG:4326")
    point, window = run("strainrate", **given), run("strainrate", **given, AVERAGE_OVER=60e3)
    for result in (point, window):
        expected = closed_form(4326, 50, 59.5, 52, 60.5)
        assert result["TOTAL_MOMENT_RATE"] == pytest.approx(expected, rel=0.02)
        assert "is not in the sum" in result.notes
    assert window["TOTAL_MOMENT_RATE_NOISE"] < point["TOTAL_MOMENT_RATE_NOISE"]


def test_patches_give_the_total_and_its_error():
    grid = {"EXTENT": "50,52,59.5,60.5", "CELL_SIZE": 0.02}
    result = run(
        "strainrate", INPUT=stations(scatter(CENTRE, 200e3, 1300)), **grid, **MODEL, **LAYER
    )
    assert "patches" in result.notes
    expected = closed_form(4326, 50, 59.5, 52, 60.5)
    assert result["TOTAL_MOMENT_RATE"] == pytest.approx(expected, rel=0.002)
    assert 0 < result["TOTAL_MOMENT_RATE_SD"] < 0.05 * expected


def test_a_model_passes_velocities_to_the_grids_and_gets_both_totals():
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm()
    context, layer = QgsProcessingContext(), stations()
    context.temporaryLayerStore().addMapLayer(layer)
    given = {"INPUT": layer.id(), "CELL_SIZE": 0.2, **MODEL, **LAYER}
    velocity = source.fromChildOutput("strainrate", "VELOCITY")
    for name, values, links in (
        ("strainrate", given, {}),
        ("straininvariants", LAYER, {"VE_RASTER": velocity, "VN_RASTER": velocity}),
    ):
        child = QgsProcessingModelChildAlgorithm(f"krigstrain:{name}")
        child.setChildId(name)
        for key, link in {
            **{k: source.fromStaticValue(v) for k, v in values.items()},
            **links,
        }.items():
            child.addParameterSources(key, [link])
        model.addChildAlgorithm(child)
    results, is_done = model.run({}, context, QgsProcessingFeedback())
    assert is_done
    first, second = (child["TOTAL_MOMENT_RATE"] for child in results["CHILD_RESULTS"].values())
    assert first > 0 and second == pytest.approx(first, rel=0.01)


def test_other_units_are_noticed(refused):
    given = {"INPUT": stations(), "CELL_SIZE": 0.5, **MODEL}
    refused("in GPa", "strainrate", **given, SHEAR_MODULUS=3e10)
    refused("THICKNESS is 0", "strainrate", **given, THICKNESS=0)
    assert "For 15 km, give 15000" in run("strainrate", **given, THICKNESS=15).warnings
