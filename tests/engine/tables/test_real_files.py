"""The public data sets: counts, and the first row as the file has it."""

import pytest
from krigstrain.engine.runtime.errors import KrigStrainError
from krigstrain.engine.tables import read_table

ABAD = ("ABAD_GPS", 52.568, 31.228, -0.65, 13.77, 1.54, 1.54, 0)
FILES = {
    "iran/khorrami_2019.raw": (399, ABAD),
    "iran/khorrami_2019.vel": (399, ABAD),
    "iran/iran_stations.csv": (366, ABAD),
    "iran/alborz_stations.csv": (86, ("ABAL_GPS", 51.986, 35.793, -1.09, 10.34, 0.52, 0.51, 0.01)),
    "california/california-gps.csv": (
        2458,
        (None, -117.0931958, 34.1164091, -15.73, 16.48, 0.37, 0.2, None),
    ),
    "california/central_stations.csv": (
        181,
        (None, -120.433699, 35.939355, -12.55, 19.18, 0.23, 0.21, None),
    ),
    "world/alpine_himalayan.csv": (
        14080,
        ("ABHA_GPS", 42.4776, 18.2435, 8.53, 16.91, 0.3, 0.24, 0.001),
    ),
    "world/midas.vel": (
        19871,
        ("00NA", 130.8439881, -12.4666387, 36.213, 58.799, 0.233, 0.262, None),
    ),
    "formats/globk_cvframe_khorrami_2019_eura.vel": (
        397,
        ("ABAD_GPS", 52.568, 31.228, -1.09, 14.01, 1.54, 1.54, 0),
    ),
    "formats/pbo_mendocino_cwunam14.vel": (
        423,
        ("CME1", -124.396336, 40.4417767, -7.61, 30.95, 0.34, 0.16, -0.05),
    ),
    "formats/psvelo_CMM4_2006.gmtvec": (
        2062,
        ("SAGE_GPS", -120.039, 39.791, -5.99, 3.25, 0.77, 0.81, -0.06),
    ),
    "formats/journal_table_li2018_S2.txt": (
        90,
        ("1293", -160.50256, 55.332, -7.38, 3.9, 1.31, 1.0, None),
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_velocity_files(real_data, name):
    count, expected = FILES[name]
    table = read_table(real_data / name)
    found = {**table.columns, "x": table.x, "y": table.y}
    first = [
        found.get(key, [None])[0] for key in ["site", "x", "y", "ve", "vn", "se", "sn", "corr"]
    ]
    assert first == pytest.approx(expected)
    assert (len(table.x), table.skipped) == (count, 0)


def test_the_old_midas_file_is_refused(real_data):
    with pytest.raises(KrigStrainError, match="MIDAS file has no coordinates"):
        read_table(real_data / "formats/midas_no_coordinates.txt")


def test_wells(real_data):
    table = read_table(real_data / "snake-river/wells.csv")
    assert len(table.x) == 335 and not table.warnings
    assert table.columns["var1"][0] == 1187.089716
    assert table.columns["site.no"][0] == 422013113510501
    assert table.columns["lev.meth.cd"][0] == "steel tape, calibrated elec. tape"
