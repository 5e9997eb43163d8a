"""Single cells, whole columns, and the types that columns get."""

import numpy as np
import pytest
from krigstrain.engine.runtime.errors import KrigStrainError
from krigstrain.engine.tables import coordinate_columns, parse_number, parse_numbers
from numpy.testing import assert_array_equal


@pytest.mark.parametrize(
    "text, value",
    [
        (" 1.5 ", 1.5),
        ("1.234", 1.234),
        ("1,5", 1.5),
        ("0,123", 0.123),
        ("−۱۲٫۵", -12.5),
        ("١٢.٥", 12.5),
        ("۱۲/۵", 12.5),
        ("۱٬۲۳۴", 1234),
        ("1\u202f234,5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1.5D+02", 150),
        ("0.65-", -0.65),
    ],
)
def test_a_cell_is_read(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text",
    ["", "NA", "nan", "inf", "1e999", "1,234", "1_000", "12/5", "۱۳۹۸/۰۵", "<0.5", "1.2.3", "1 2"],
)
def test_a_cell_without_one_clear_number_is_none(text):
    assert parse_number(text) is None


@pytest.mark.parametrize(
    "cells, values",
    [
        (["1,234", "2,5", None, "dry"], [1.234, 2.5, np.nan, np.nan]),
        (["1,234", "2.5", "NA"], [1234, 2.5, np.nan]),
        (["1.234", "2,5"], [1234, 2.5]),
        (["1.234", "7", ""], [1.234, 7, np.nan]),
        ([], []),
    ],
)
def test_a_column_decides_its_decimal_mark(cells, values):
    assert_array_equal(parse_numbers(cells), values)


def test_an_ambiguous_column_is_refused():
    with pytest.raises(KrigStrainError, match="1,234.*DECIMAL"):
        parse_numbers(["1,234", "12"])


def test_coordinate_columns_are_found_by_name():
    assert coordinate_columns(["id", "LAT_DD", "Longitude (°E)"]) == ("Longitude (°E)", "LAT_DD")
    assert coordinate_columns(["عرض جغرافيايي", "lng"]) == ("lng", "عرض جغرافيايي")
    assert coordinate_columns(["x", "y", "along", "plate"]) is None
    assert coordinate_columns(["lon", "long", "lat"]) is None


def test_columns_get_the_type_that_loses_nothing(read):
    table = read(
        "lon,lat,well,n,gap,real,limit,long_code,N\n"
        "52.5,31.5,0031,1,1,1.0,<0.5,12345678901234567891,a\n"
        "53.5,32.5,1200,2,NA,2.0,0.7,12345678901234567892,\n"
    )
    assert table.columns["well"] == ["0031", "1200"]
    assert table.columns["n"].dtype == np.int64
    assert_array_equal(table.columns["gap"], [1, np.nan])
    assert table.columns["real"].dtype == float
    assert table.columns["limit"] == ["<0.5", "0.7"]
    assert table.columns["long_code"][1] == "12345678901234567892"
    assert table.columns["N_2"] == ["a", None]


def test_a_comma_that_nothing_explains_asks_for_decimal(read):
    text = "x;y;z\n500000;4000000;1,234\n500100;4000100;2,345\n"
    with pytest.raises(KrigStrainError, match="line 2.*'1,234'.*DECIMAL"):
        read(text, geographic=False)
    assert read(text, geographic=False, decimal="comma").columns["z"][0] == 1.234
    assert read(text, geographic=False, decimal="point").columns["z"][0] == 1234


def test_degrees_settle_the_decimal_mark(read):
    assert read("lon;lat;z\n52,568;31,228;1,234\n").columns["z"][0] == 1.234


def test_digit_groups_are_read_and_pointed_out(read):
    table = read("lon;lat;n\n52,5;31,5;1.830\n53,5;32,5;196\n")
    assert table.columns["n"].tolist() == [1830, 196]
    assert table.columns["n"].dtype == np.int64
    assert "DECIMAL" in table.warnings[0]


def test_a_no_data_code_is_kept_and_pointed_out(read):
    table = read("lon,lat,z\n52,31,1.5\n53,32,-9999\n")
    assert table.columns["z"][1] == -9999
    assert "line 3" in table.warnings[0]
