"""Each awkward input ends in the right result or a clear error, in every algorithm."""

import numpy as np
import pytest
from pyproj import Transformer
from qgis.core import QgsProcessingException, QgsProcessingFeatureSourceDefinition, QgsProject
from support import fields
from support.layers import boxes, layer, path_text, points, raster, run, table, write_raster

ORIGIN = np.array([500e3, 3.9e6])
XY = np.random.default_rng(0).uniform(0, 50e3, (40, 2)) + ORIGIN
Z, W = (
    10
    + fields.random_waves(seed, "matern32", 50e3)(XY)[0]
    + np.random.default_rng(seed).normal(0, 0.1, 40)
    for seed in (0, 1)
)
H = np.sin(XY[:, 0] / 3e3)
SIGMA = np.full(40, 0.1)
SPHERICAL = {"MODEL_TYPE": "spherical", "SILL": 1, "RANGE": 30e3, "NUGGET": 0}
# For each algorithm that takes points: its parameters, and a number that depends on all of them.
ALGORITHMS = {
    "explore": ({"FIELD": "ve"}, "COUNT"),
    "trend": ({"FIELD": "ve", "TREND_ORDER": 1}, "R2"),
    "variogram": ({"FIELD": "ve", "MODEL_TYPE": "matern32"}, "FITTED_SILL"),
    "kriging": ({"FIELD": "ve", "MODEL_TYPE": "matern32"}, "CV_RMSE"),
    "externaldrift": ({"FIELD": "ve", "MODEL_TYPE": "matern32", "DRIFT_FIELDS": ["h"]}, "CV_RMSE"),
    "collocation": ({"FIELD": "ve", "MODEL_TYPE": "matern32"}, "CV_RMSE"),
    "spline": ({"FIELD": "ve"}, "CV_RMSE"),
    "blockreduce": ({"FIELDS": ["ve"], "BLOCK_SIZE": 1}, "COUNT"),
    "strainrate": ({"MODEL_TYPE": "matern32"}, "CV_RMSE_E"),
    "eulerpole": ({}, "FITTED_POLE_RATE"),
}


def score(algorithm, source, **more):
    parameters, output = ALGORITHMS[algorithm]
    result = run(algorithm, INPUT=source, **{**parameters, **more})
    return result[output], result


def plain(xy=XY, crs="EPSG:32639", **more):
    return points(xy, crs, **{"ve": Z, "vn": W, "h": H, **more})


def messy():
    """Text numbers, multipoints with Z and M, an empty geometry, and NULLs."""
    shapes = [f"MultiPointZM(({path_text([p])} 1 2))" for p in XY] + [
        None,
        "MultiPointZM EMPTY",
        *["MultiPointZM((510000 3910000 0 0))"] * 2,
    ]
    text = [repr(value).replace(".", ",") for value in Z.tolist()] + ["1", "2", None, "n/a"]
    return layer(
        "MultiPointZM",
        shapes,
        "EPSG:32639",
        ve=text,
        vn=[*W.tolist(), 1.0, 1.0, None, None],
        h=[*H.tolist(), 0.0, 0.0, 0.0, 0.0],
    )


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_text_numbers_nulls_and_odd_geometries(algorithm):
    value, result = score(algorithm, messy())
    assert value == pytest.approx(score(algorithm, plain())[0])
    assert "2 features without a position skipped" in result.warnings
    assert "2 points skipped" in result.warnings


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("how", ["selection", "filter"])
def test_only_selected_or_filtered_features_count(algorithm, how):
    source = plain(n=np.arange(40.0))
    QgsProject.instance().addMapLayer(source)
    given = source
    if how == "filter":
        source.setSubsetString("n < 30")
    else:
        source.selectByExpression("n < 30")
        given = QgsProcessingFeatureSourceDefinition(source.id(), True)
    value = score(algorithm, given)[0]
    QgsProject.instance().clear()
    assert value == pytest.approx(
        score(algorithm, points(XY[:30], ve=Z[:30], vn=W[:30], h=H[:30]))[0]
    )


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_csv_path_is_read_or_points_to_importtable(algorithm, tmp_path, refused):
    lonlat = np.transpose(Transformer.from_crs(32639, 4326, always_xy=True).transform(*XY.T))
    rows = np.column_stack([lonlat, Z, W, H])
    np.savetxt(tmp_path / "a.csv", rows, delimiter=",", header="Longitude,LAT,ve,vn,h", comments="")
    np.savetxt(tmp_path / "b.csv", rows, delimiter=",", header="p,q,ve,vn,h", comments="")
    assert score(algorithm, tmp_path / "a.csv")[0] == pytest.approx(
        score(algorithm, plain(lonlat, "EPSG:4326"))[0]
    )
    refused("importtable", algorithm, INPUT=tmp_path / "b.csv", **ALGORITHMS[algorithm][0])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_wrong_crs_labels(algorithm, refused):
    degrees, parameters = XY / 1e5 + (115, 0), ALGORITHMS[algorithm][0]
    refused("has no CRS", algorithm, INPUT=plain(degrees, None), **parameters)
    refused("looks like metres", algorithm, INPUT=plain(XY, "EPSG:4326"), **parameters)
    refused("look swapped", algorithm, INPUT=plain(degrees[:, ::-1], "EPSG:4326"), **parameters)
    if algorithm in ("strainrate", "eulerpole"):
        refused("look like degrees", algorithm, INPUT=plain(degrees), **parameters)
    else:
        assert "look like degrees" in score(algorithm, plain(degrees))[1].warnings
        assert "taken as metres" in score(algorithm, plain(XY, None))[1].warnings


@pytest.mark.parametrize(
    ("crs", "tolerance"),
    [("EPSG:2227", 1e-3), ("EPSG:3857", 1e-7), ("EPSG:32610", 1e-3), ("EPSG:32615", 1e-7)],
    ids=["feet", "mercator", "utm", "far utm zone"],
)
def test_a_range_is_metres_on_the_ground_in_any_crs(crs, tolerance):
    lonlat = fields.scatter((-121.5, 37.5), 25e3, 40)
    placed = np.transpose(Transformer.from_crs(4326, crs, always_xy=True).transform(*lonlat.T))
    assert score("kriging", plain(placed, crs), **SPHERICAL)[1]["CV_ASE"] == pytest.approx(
        score("kriging", plain(lonlat, "EPSG:4326"), **SPHERICAL)[1]["CV_ASE"], rel=tolerance
    )


DEGENERATE = {
    "one point": (XY[:1], Z[:1]),
    "two points": (XY[:2], Z[:2]),
    "three points": (XY[:3], Z[:3]),
    "one place": (XY[[0] * 5], Z[:5]),
    "a line": (ORIGIN + np.outer(XY[:, 0] - 5e5, (0.6, 0.8)), Z),
    "a row": (ORIGIN + np.outer(np.arange(40), (500, 0)), Z),
    "constant": (XY, np.full(40, 10.0)),
    "zeros": (XY, np.zeros(40)),
    "huge": (XY, Z * 1e20),
    "tiny": (XY, Z * 1e-20),
}
LEAST_PLACES = {"explore": 1, "blockreduce": 1, "trend": 2, "eulerpole": 2, "externaldrift": 4}
ALL_OUTPUTS = {
    "explore": ["VORONOI", "OUTLIERS"],
    "trend": ["ANOVA", "RESIDUALS", "OUTPUT"],
    "variogram": ["TABLE", "MAP"],
    "kriging": ["OUTPUT", "OUTPUT_ERROR", "CONTOURS", "RESIDUALS"],
    "externaldrift": ["RESIDUALS"],
    "collocation": ["OUTPUT", "GRADIENT", "RESIDUALS"],
    "spline": ["OUTPUT", "RESIDUALS"],
    "strainrate": ["STRAIN", "AXES", "VECTORS", "ELLIPSES", "RESIDUALS"],
    "eulerpole": ["OUTPUT"],
    "blockreduce": ["OUTPUT"],
    "simulate": ["OUTPUT"],
    "compare": ["TABLE"],
}


@pytest.mark.parametrize("algorithm", ALL_OUTPUTS)
@pytest.mark.parametrize("case", DEGENERATE)
def test_degenerate_data_give_every_output_or_a_clear_error(case, algorithm, tmp_path):
    xy, z = DEGENERATE[case]
    outputs = dict.fromkeys(ALL_OUTPUTS[algorithm], "TEMPORARY_OUTPUT")
    # Figures are slow, and what trips them is the same in most of these cases.
    if case in ("two points", "three points", "a row", "zeros"):
        outputs["REPORT"] = tmp_path / "r.html"
    source = points(xy, ve=z, vn=z[::-1], h=H[: len(z)])
    try:
        result = run(
            algorithm,
            INPUT=source,
            FIELD="ve",
            CELL_SIZE=4000,
            DRIFT_FIELDS=["h"] * (algorithm == "externaldrift"),
            **outputs,
        )
    except QgsProcessingException as error:
        assert "Traceback" not in str(error)
        assert len(np.unique(xy, axis=0)) < LEAST_PLACES.get(algorithm, 3), error
        assert not list(tmp_path.iterdir())
    else:
        assert all(result[name] is not None for name in ALL_OUTPUTS[algorithm])
        for name in {"OUTPUT", "OUTPUT_ERROR", "GRADIENT", "STRAIN"} & set(outputs):
            if isinstance(result[name], str):
                assert np.isfinite(raster(result[name]).values).all(), name
            else:
                assert result[name].featureCount() > 0
        if "RESIDUALS" in outputs:
            assert result["RESIDUALS"].featureCount() == len(xy)


@pytest.mark.parametrize("algorithm", ["kriging", "collocation", "spline", "trend"])
def test_four_corners_of_ten_and_a_null_centre_give_ten(algorithm, tmp_path):
    corners = ORIGIN + [(0, 0), (100, 0), (0, 100), (100, 100), (50, 50)]
    run(
        algorithm,
        INPUT=points(corners, z=[10, 10, 10, 10, None]),
        FIELD="z",
        CELL_SIZE=10,
        OUTPUT=tmp_path / "z.tif",
    )
    assert raster(tmp_path / "z.tif").values == pytest.approx(10, abs=1e-9)


def test_one_point_with_a_whole_model_is_a_flat_map(tmp_path):
    run(
        "kriging",
        INPUT=points(XY[:1], z=[7.0]),
        FIELD="z",
        OUTPUT=tmp_path / "z.tif",
        REPORT=tmp_path / "r.html",
        **SPHERICAL,
    )
    assert raster(tmp_path / "z.tif").values == pytest.approx(7)


@pytest.mark.parametrize(
    ("crs", "first", "second"),
    [
        ("EPSG:32639", XY[0], XY[0]),
        ("EPSG:32639", XY[0], XY[0] + 1e-3),
        ("EPSG:4326", (180, 39.2), (-180, 39.2)),
    ],
)
def test_one_place_with_two_values_takes_their_mean(crs, first, second):
    others = XY[1:] if crs != "EPSG:4326" else XY[1:] / 1e5 + (174.5, 0)
    source = points([first, second, *others], crs, z=[10, 11, *Z[1:].tolist()])
    model = {**SPHERICAL, "MODEL_TYPE": "gaussian", "RANGE": 8e3}
    result = run(
        "kriging",
        INPUT=source,
        FIELD="z",
        TARGETS=points([first], crs),
        PREDICTIONS="memory:",
        **model,
    )
    assert table(result["PREDICTIONS"])["estimate"] == pytest.approx(10.5, abs=1e-4)
    assert "merged into 1, by their mean" in result.notes
    assert result["CV_N"] == 41


@pytest.mark.parametrize("sigma", [0.0, -1.0, None])
@pytest.mark.parametrize("algorithm", ["strainrate", "kriging", "spline", "trend", "eulerpole"])
def test_an_unusable_sigma_is_pointed_out_and_does_little(sigma, algorithm):
    good = score(algorithm, plain(se=SIGMA, sn=SIGMA), SIGMA_FIELD="se")[0]
    value, result = score(
        algorithm, plain(se=[sigma, *SIGMA[1:].tolist()], sn=SIGMA), SIGMA_FIELD="se"
    )
    assert value == pytest.approx(good, rel=0.05)
    assert "The sigma 'se' is" in result.warnings and "1 point" in result.warnings


@pytest.mark.parametrize(
    ("algorithm", "band"),
    [
        ("kriging", "estimate"),
        ("collocation", "estimate"),
        ("spline", "estimate"),
        ("strainrate", "ve"),
    ],
)
def test_an_outlier_with_a_hundredfold_sigma_barely_matters(algorithm, band):
    extra = {"ve": 22.0, "vn": 10.0, "se": 10.0, "sn": 10.0}
    columns = {"ve": Z, "vn": W, "se": SIGMA, "sn": SIGMA}
    sources = (
        points(XY, **columns),
        points([*XY, ORIGIN + 25e3], **{k: np.append(v, extra[k]) for k, v in columns.items()}),
    )
    clean, dirty = (
        table(
            run(
                algorithm,
                INPUT=s,
                FIELD="ve",
                SIGMA_FIELD="se",
                TARGETS=points(XY / 2 + XY[::-1] / 2),
                PREDICTIONS="memory:",
            )["PREDICTIONS"]
        )[band]
        for s in sources
    )
    assert np.abs(dirty - clean).max() < 0.1


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_placeholder_is_pointed_out(algorithm):
    assert (
        "'ve' is -9999 at 1 point"
        in score(algorithm, plain(ve=np.append(Z[1:], -9999)))[1].warnings
    )


def test_warnings_that_explain_a_map(tmp_path, refused):
    def warnings(z, **more):
        return run(
            "kriging",
            INPUT=points(XY, z=z),
            FIELD="z",
            CELL_SIZE=2000,
            OUTPUT=tmp_path / "z.tif",
            **more,
        ).warnings

    assert "the map is flat" in warnings(np.random.default_rng(1).normal(size=40))
    assert "set TRANSFORM to 'log'" in warnings(np.exp(4 * Z - 40), MODEL_TYPE="matern52", NUGGET=0)
    assert "standard errors are too small" in warnings(Z, **{**SPHERICAL, "SILL": 1e-3})
    assert "map is extrapolated" in warnings(Z, EXTENT="560000,570000,3900000,3910000")
    assert "map is extrapolated" in warnings(Z, MASK=boxes([(560e3, 3.9e6, 570e3, 3.91e6)]))
    assert not warnings(Z, MODEL_TYPE="matern32", RANGE=50e3)
    assert "looks like metres" in score("strainrate", plain(ve=Z / 1000, vn=W / 1000))[1].warnings
    refused(
        "1 of 40 are 0 or negative",
        "kriging",
        INPUT=points(XY, z=np.append(Z[1:], 0)),
        KEEP_OUTLIERS=True,
        FIELD="z",
        TRANSFORM="log",
    )


@pytest.mark.parametrize(
    ("message", "parameters"),
    [
        ("Set CELL_SIZE to", {"CELL_SIZE": 5, "EXTENT": "400000,700000,3800000,4100000"}),
        ("EXTENT misses the data", {"EXTENT": "51,52,35,36"}),
        ("MASK misses the data", {"MASK": lambda: boxes([(0, 0, 1000, 1000)])}),
        ("holds no polygon", {"MASK": lambda: boxes([])}),
        (
            "EXTENT is not in degrees",
            {"EXTENT": "500000,550000,3900000,3950000", "TARGET_CRS": "EPSG:4326"},
        ),
        ("CELL_SIZE is 0", {"CELL_SIZE": 0}),
        ("no field 'depth'", {"FIELD": "depth"}),
        ("RANGE is 0", {"RANGE": 0}),
        ("exceeds RANGE", {"RANGE": 100, "RANGE_MINOR": 200}),
        ("no variance of their own", {**SPHERICAL, "SILL": 0}),
        ("must be 1, 4 or 8", {"SECTORS": 3}),
        ("exceeds NEIGHBOURS", {"NEIGHBOURS": 4, "MIN_NEIGHBOURS": 5}),
        ("Clear MEAN or TREND_ORDER", {"MEAN": 0, "TREND_ORDER": 1}),
        ("needs a model with a sill", {"MEAN": 0, "MODEL_TYPE": "linear"}),
        ("PREDICTIONS needs TARGETS", {"PREDICTIONS": "memory:"}),
        ("one validation block", {"VALIDATION": "blocks", "BLOCK_SIZE": 1e6}),
        ("cannot be opened", {"MODEL": "/no/such/model.json"}),
        ("damaged, or is not JSON", {"MODEL": __file__}),
        ("cannot hold this raster", {"OUTPUT_ERROR": "e.png"}),
    ],
)
def test_impossible_settings_are_refused_and_leave_nothing(message, parameters, refused, tmp_path):
    parameters = {name: value() if callable(value) else value for name, value in parameters.items()}
    refused(
        message,
        "kriging",
        **{"INPUT": plain(), "FIELD": "ve", "OUTPUT": tmp_path / "z.tif", **parameters},
    )
    assert not list(tmp_path.iterdir())


def test_wild_stations_are_named_and_left_out_unless_kept():
    wild = points(
        [*XY, ORIGIN + 25e3, ORIGIN + 9e3],
        ve=[*Z.tolist(), 4000.0, 70.0],
        vn=[*W.tolist(), 0.0, 10.0],
    )
    value, result = score("strainrate", wild)
    assert value == pytest.approx(score("strainrate", plain())[0])
    assert "2 stations left out" in result.warnings and "feature ids 41, 42" in result.warnings
    for kept in ({"KEEP_OUTLIERS": True}, {"UNITS": "mm"}):
        assert score("strainrate", wild, **kept)[1]["CV_N_E"] == 42


def test_a_few_remote_points_do_not_set_the_grid(tmp_path):
    xy = np.random.default_rng(0).uniform(0, 10e3, (250, 2)) + ORIGIN
    xy[:2] += [(200e3, 0), (0, 300e3)]
    result = run("trend", INPUT=points(xy, z=xy[:, 0]), FIELD="z", OUTPUT=tmp_path / "z.tif")
    assert np.ptp(raster(tmp_path / "z.tif").centres[..., 0]) < 12e3
    assert "leaves out 2 remote points" in result.warnings


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Longitude (W),Latitude (N),z", "117.{0},3{0}.5,{0}"),
        ("lon,EW,lat,NS,z", "70.{0},W,3{0}.5,S,{0}"),
        ("lon_deg,lon_min,lat_deg,lat_min,z", "51,{0}1.5,3{0},20.5,{0}"),
        ("lon,lat,z", "51.{0}W,3{0}.5N,{0}"),
    ],
)
def test_a_csv_with_hemispheres_or_minutes_is_sent_to_importtable(header, row, tmp_path, refused):
    (tmp_path / "t.csv").write_text("\n".join([header, *map(row.format, range(6))]))
    refused("importtable", "kriging", INPUT=tmp_path / "t.csv", FIELD="z")


@pytest.mark.parametrize("odd", [-9999.9, -999999, -99.9, 3e7])
def test_other_placeholders_and_absurd_values_are_pointed_out(odd):
    assert (
        f"'ve' is {odd:.10g} at 1 point"
        in score("trend", plain(ve=np.append(Z[1:], odd)))[1].warnings
    )


def test_a_placeholder_in_a_velocity_grid_is_pointed_out(tmp_path):
    cells, corner = np.tile(Z, (30, 1)), (5e5, 100, 0, 4e6, 0, -100)
    north = write_raster(tmp_path / "n.tif", cells, corner)
    cells[17, 3] = -32768
    result = run(
        "straininvariants",
        VE_RASTER=write_raster(tmp_path / "e.tif", cells, corner),
        VN_RASTER=north,
    )
    assert "is -32768 at 1 point" in result.warnings


def test_a_stray_coordinate_is_named():
    lonlat = fields.scatter((52, 35), 50e3, 40)
    lonlat[[4, 9]] = (-9999, -9999), (0, 0)
    result = score("explore", plain(lonlat, "EPSG:4326"))[1]
    assert result["COUNT"] == 39
    assert "skipped (feature ids 5)" in result.warnings and "10 lie at (0, 0)" in result.warnings


@pytest.mark.parametrize("algorithm", ["kriging", "strainrate"])
def test_a_range_in_kilometres_is_pointed_out(algorithm):
    assert "RANGE is in metres" in score(algorithm, plain(), RANGE=30)[1].warnings


def test_blockreduce_finds_numbers_stored_as_text():
    source = points(XY, ve=list(map(str, Z)), site=[f"S{i}" for i in range(40)])
    assert list(table(run("blockreduce", INPUT=source, OUTPUT="memory:")["OUTPUT"])) == [
        "ve",
        "count",
    ]


def test_one_field_cannot_be_both_components(refused):
    refused("Change one", "strainrate", INPUT=plain(), VE_FIELD="ve", VN_FIELD="VE")
