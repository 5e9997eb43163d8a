"""Symbols, Euler poles, block reduction, and strain from grids."""

import numpy as np
import pytest
from osgeo import gdal
from pyproj import Transformer
from support import fields
from support.layers import boxes, lines, points, raster, run, table, vertices, write_raster

CENTRE, POLE = (25.0, 68.0), (-20.0, 35.0, 0.9)
LONLAT = fields.scatter(CENTRE, 300e3, 60)
XY, TURN = fields.tangent_plane(LONLAT, CENTRE)


@pytest.fixture
def stations():
    ve, vn = (5 * fields.random_waves(seed, "gaussian", 500e3)(XY)[0] + 10 for seed in (0, 1))
    return points(LONLAT, "EPSG:4326", ve=ve, vn=vn, se=[0.2] * 60, sn=[0.4] * 60, corr=[0.5] * 60)


def on_ground(lines_, crs):
    """The azimuth and length of each line from its first vertex to its last."""
    to_degrees = Transformer.from_crs(crs, 4326, always_xy=True).transform
    starts, ends = (to_degrees(*np.transpose([line[i] for line in lines_])) for i in (0, -1))
    azimuth, _, length = fields.GEOD.inv(*starts, *ends)
    return azimuth, length


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32633", "EPSG:3413"])
def test_arrows_ellipses_and_crosses_are_true_on_the_ground_in_any_crs(crs, stations):
    result = run(
        "strainrate",
        INPUT=stations,
        TARGET_CRS=crs,
        VECTORS_AT="stations",
        ARROW_SCALE=1000,
        CROSS_SCALE=100,
        VECTORS="memory:",
        ELLIPSES="memory:",
        AXES="memory:",
    )
    measured = table(stations)
    azimuth, length = on_ground(vertices(result["VECTORS"]), crs)
    assert length * np.sin(np.radians(azimuth)) == pytest.approx(1000 * measured["ve"], abs=1)
    assert length * np.cos(np.radians(azimuth)) == pytest.approx(1000 * measured["vn"], abs=1)
    tip, ring = vertices(result["VECTORS"])[0][1], vertices(result["ELLIPSES"])[0]
    azimuth, length = on_ground([(tip, vertex) for vertex in ring], crs)
    offsets = (
        length[:, None]
        / 1000
        * np.column_stack([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])
    )
    distances = np.einsum(
        "mi,ij,mj->m", offsets, np.linalg.inv([[0.04, 0.04], [0.04, 0.16]]), offsets
    )
    assert distances == pytest.approx(5.991, rel=0.02)  # χ² of 2 degrees of freedom at 95 %
    bars, (azimuth, length) = table(result["AXES"]), on_ground(vertices(result["AXES"]), crs)
    assert length == pytest.approx(100 * np.abs(bars["value"]), rel=1e-3)
    assert np.sin(np.radians(azimuth - bars["azimuth"])) == pytest.approx(0, abs=0.005)
    assert bars["kind"] == ["shortening" if value < 0 else "extension" for value in bars["value"]]


def test_a_spline_says_that_it_has_no_errors(stations, tmp_path):
    result = run(
        "strainrate",
        INPUT=stations,
        METHOD="elastic",
        CELL_SIZE=1,
        STRAIN=tmp_path / "s.tif",
        ELLIPSES=tmp_path / "e.gpkg",
        REPORT=tmp_path / "r.html",
    )
    assert len(raster(result["STRAIN"]).bands) == 11
    assert result["ELLIPSES"] is None and "have no errors" in result.warnings


def test_a_known_pole_is_recovered_from_the_stable_area_and_removed(tmp_path):
    ve, vn, _ = fields.rigid_rotation(LONLAT, POLE)
    moving = 7.0 * (LONLAT[:, 0] > 26)
    layer = points(
        LONLAT,
        "EPSG:4326",
        east=(ve + moving) / 1000,
        north=vn / 1000,
        se=[2e-4] * 60,
        sn=[2e-4] * 60,
    )
    common = {
        "INPUT": layer,
        "VE_FIELD": "east",
        "VN_FIELD": "north",
        "UNITS": "m/yr",
        "OUTPUT": "memory:",
        "REPORT": tmp_path / "r.html",
    }
    fitted = run("eulerpole", REFERENCE=boxes([(0, 50, 26, 80)], "EPSG:4326"), **common)
    assert [fitted[f"FITTED_POLE_{name}"] for name in ("LON", "LAT", "RATE")] == pytest.approx(
        POLE, abs=1e-7
    )
    for result in (fitted, run("eulerpole", POLE_LON=160, POLE_LAT=-35, POLE_RATE=-0.9, **common)):
        left = table(result["OUTPUT"])
        assert (
            left["ve"] == pytest.approx(moving, abs=1e-7)
            and left["east"].tolist() == left["ve"].tolist()
        )
        assert left["vn"] == pytest.approx(0, abs=1e-7)
        assert left["se"] == pytest.approx(0.2)


def test_half_a_pole_or_an_empty_reference_is_refused(stations, refused):
    refused("Give all, or none", "eulerpole", INPUT=stations, POLE_LON=0, POLE_LAT=0)
    refused(
        "holds 0 stations",
        "eulerpole",
        INPUT=stations,
        REFERENCE=boxes([(0, 0, 1, 1)], "EPSG:4326"),
    )


@pytest.mark.parametrize(
    ("statistic", "sigma", "expected"),
    [
        ("median", None, 2),
        ("mean", None, 11),
        ("mean", "s", (2.25 + 2 + 30 / 0.32**2) / (3.25 + 1 / 0.32**2)),
    ],
)
def test_block_reduction(statistic, sigma, expected):
    xy = np.array([(0, 0), (10, 30), (80, 20), (150, 10), (160, 10)]) + (5e5, 4e6)
    layer = points(xy, z=[1, 2, 30, 5, None], s=[2 / 3, 1, 0.32, 1, 1])
    result = run(
        "blockreduce",
        INPUT=layer,
        FIELDS=["z"],
        BLOCK_SIZE=100,
        STATISTIC=statistic,
        SIGMA_FIELD=sigma,
        OUTPUT="memory:",
    )
    blocks = table(result["OUTPUT"])
    assert blocks["count"].tolist() == [3, 1]
    assert blocks["z"] == pytest.approx([expected, 5])
    assert "1 point skipped" in result.warnings
    if statistic == "median":
        assert vertices(result["OUTPUT"])[0].tolist() == [[500010, 4000020]]


def test_blocks_are_metres_on_the_ground_across_the_antimeridian():
    lonlat = fields.scatter((180, 60), 100e3, 3000)
    result = run(
        "blockreduce",
        INPUT=points(lonlat, "EPSG:4326", z=lonlat[:, 1]),
        BLOCK_SIZE=20e3,
        OUTPUT="memory:",
    )
    assert 78 < result["COUNT"] < 100
    assert np.abs(np.concatenate(vertices(result["OUTPUT"]))[:, 0]).min() > 178


@pytest.mark.parametrize("method", ["collocation", "biharmonic", "elastic"])
@pytest.mark.parametrize(
    ("crs", "extent", "size"),
    [("EPSG:4326", "22,28,67,69", 0.2), ("EPSG:32633", "8e5,10e5,7.5e6,7.7e6", 10e3)],
)
def test_strain_from_the_velocity_raster_converges_on_the_analytic_one(
    method, crs, extent, size, stations, tmp_path
):
    gaps = []
    for cell in (size, size / 4):
        run(
            "strainrate",
            INPUT=stations,
            METHOD=method,
            TARGET_CRS=crs,
            EXTENT=extent,
            CELL_SIZE=cell,
            VELOCITY=tmp_path / "v.tif",
            STRAIN=tmp_path / "s.tif",
        )
        run(
            "straininvariants",
            VE_RASTER=tmp_path / "v.tif",
            VN_RASTER=tmp_path / "v.tif",
            STRAIN=tmp_path / "d.tif",
        )
        exact, differenced = raster(tmp_path / "s.tif"), raster(tmp_path / "d.tif")
        assert list(differenced.bands) == list(exact.bands)[:11]
        gaps.append(
            max(
                np.abs(differenced.bands[b] - exact.bands[b])[1:-1, 1:-1].mean()
                for b in ("exx", "eyy", "exy", "rotation")
            )
        )
    assert gaps[1] < gaps[0] / 6
    assert gaps[1] < 0.002 * exact.bands["second_invariant"].mean()


def velocity_rasters(folder, geotransform, epsg, velocity, shape=(30, 40)):
    rows, columns = np.indices(shape)
    x, y = (
        geotransform[0] + (columns + 0.5) * geotransform[1],
        geotransform[3] + (rows + 0.5) * geotransform[5],
    )
    lonlat = np.column_stack(
        Transformer.from_crs(epsg, 4326, always_xy=True).transform(x.ravel(), y.ravel())
    )
    components = [values.reshape(shape) for values in velocity(lonlat)[:2]]
    return {
        f"{name}_RASTER": write_raster(folder / f"{name}.tif", values, geotransform, epsg)
        for name, values in zip(("VE", "VN"), components)
    }, lonlat


@pytest.mark.parametrize(
    ("geotransform", "epsg"),
    [
        ((170, 0.5, 0, 78, 0, -0.5), 4326),
        ((230, 0.1, 0, 30, 0, 0.1), 4326),
        ((-2e5, 1e4, 0, 1.5e5, 0, -1e4), 3413),
        ((0, 2e4, 0, 9e6, 0, -2e4), 3857),
    ],
    ids=["antimeridian", "south-up", "pole", "mercator"],
)
def test_a_gridded_rigid_plate_has_no_strain_even_beside_nodata(geotransform, epsg, tmp_path):
    def velocity(lonlat):
        ve, vn, _ = fields.rigid_rotation(lonlat, POLE)
        ve.reshape(30, 40)[13:17, 5:9] = np.nan
        return ve, vn

    rasters, _ = velocity_rasters(tmp_path, geotransform, epsg, velocity)
    result = run("straininvariants", STRAIN=tmp_path / "s.tif", AXES="memory:", **rasters)
    strain = raster(result["STRAIN"])
    known = np.isfinite(strain.values)
    lonlat = np.column_stack(
        Transformer.from_crs(epsg, 4326, always_xy=True).transform(*strain.centres[known].T)
    )
    assert (~known).sum() == 16
    assert strain.bands["second_invariant"][known].max() < 0.1
    assert strain.bands["rotation"][known] == pytest.approx(
        fields.rigid_rotation(lonlat, POLE)[2], abs=0.1
    )
    assert 200 < result["AXES"].featureCount() <= 600


def test_netcdf_grids_without_a_crs_are_read(tmp_path, refused):
    rasters, _ = velocity_rasters(
        tmp_path, (50, 0.1, 0, 1.5, 0, -0.1), 4326, lambda p: (0 * p[:, 0], 1.10574 * p[:, 1])
    )
    for name, path in rasters.items():
        bare = gdal.Translate("", path, format="MEM")
        bare.SetProjection("")
        for ending, driver in ((".nc", "netCDF"), (".bare.tif", "GTiff")):
            gdal.GetDriverByName(driver).CreateCopy(
                str(tmp_path / f"{name}{ending}"), bare
            ).FlushCache()
    run(
        "straininvariants",
        DILATATION=tmp_path / "d.tif",
        **{name: tmp_path / f"{name}.nc" for name in rasters},
    )
    assert raster(tmp_path / "d.tif").values == pytest.approx(10, abs=0.02)
    refused(
        "states no CRS",
        "straininvariants",
        **{name: tmp_path / f"{name}.bare.tif" for name in rasters},
    )


def test_grids_that_do_not_match_are_refused(tmp_path, refused):
    east = write_raster(tmp_path / "e.tif", np.ones((5, 5)), (5e5, 100, 0, 4e6, 0, -100))
    for shape, left, epsg in (
        ((5, 6), 5e5, 32639),
        ((5, 5), 5e5 + 50, 32639),
        ((5, 5), 5e5, 32640),
    ):
        north = write_raster(
            tmp_path / f"{shape[1]}{left}{epsg}.tif",
            np.ones(shape),
            (left, 100, 0, 4e6, 0, -100),
            epsg,
        )
        refused("two grids do not match", "straininvariants", VE_RASTER=east, VN_RASTER=north)
    refused("same band", "straininvariants", VE_RASTER=east, VN_RASTER=east)


@pytest.mark.parametrize(
    "trace",
    [[(50.93, -1), (52.41, 4)], [(49, -0.4), (55, 5.6)], [(52.05, -1), (52.05, 4)]],
    ids=["oblique", "diagonal", "through centres"],
)
def test_no_difference_is_taken_across_a_fault(trace, tmp_path):
    (x0, y0), (x1, y1) = trace

    def velocity(lonlat):
        left = (x1 - x0) * (lonlat[:, 1] - y0) > (y1 - y0) * (lonlat[:, 0] - x0)
        return np.where(left, fields.rigid_rotation(lonlat, POLE)[:2], 0)

    rasters, _ = velocity_rasters(tmp_path, (50, 0.1, 0, 3, 0, -0.1), 4326, velocity)
    run("straininvariants", SECOND_INVARIANT=tmp_path / "across.tif", **rasters)
    run(
        "straininvariants",
        FAULTS=lines([trace], "EPSG:4326"),
        SECOND_INVARIANT=tmp_path / "cut.tif",
        **rasters,
    )
    cut = raster(tmp_path / "cut.tif").values
    assert raster(tmp_path / "across.tif").values.max() > 1000
    assert np.nanmax(cut) < 0.1
    assert np.isnan(cut).sum() <= 32
