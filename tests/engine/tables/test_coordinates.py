import pytest
from krigstrain.engine.runtime.errors import KrigStrainError


@pytest.mark.parametrize(
    "text",
    [
        "lon,lat,z\n52°30'36\"W,31°15'00\"S,1\n",
        "lon;lat;z\nW 52º 30′ 36,0″;S 31º 15′;1\n",
        "lon,lat,z\n-52:30:36,-31:15,1\n",
        "lon,lat,z\n52d30m36sW,-31d15m0s,1\n",
        "lon,lat,z\n52 30 36 W,31 15 00 S,1\n",
        "lon,lat,z\n52°30.6'W,31.25S,1\n",
        "lon lat z\n52° 30' 36\" W 31° 15' 00\" S 1\n",
        "lon lat z\n52.51 W 31.25 S 1\n",
        "lon ew lat ns z\n52.51 W 31.25 S 1\n",
        "31.25S 52.51W 1\n",
        "Lon (°W),Lat (°S),z\n52.51,31.25,1\n",
        "lat_deg,lat_min,lon_deg,lon_min,lon_sec\n-31,15,-52,30,36\n",
        "lat,lon\n-31.25,307.49\n",
        "-31.25 307.49 1\n",
    ],
)
def test_ways_to_write_a_place(read, text):
    table = read(text)
    assert (table.x[0], table.y[0]) == pytest.approx((-52.51, -31.25))
    assert table.geographic


def test_the_sign_survives_zero_degrees(read):
    assert read("lon,lat\n-0°30',51°\n").x[0] == -0.5
    assert read("lon,min,lat\n-0,30,51\n").x[0] == -0.5


def test_projected_coordinates_need_a_crs(read):
    text = "Easting,Northing,z\n500000,4000000,1\n500100,4000200,2\n"
    for geographic in (None, True):
        with pytest.raises(KrigStrainError, match="CRS"):
            read(text, geographic=geographic)
    table = read(text, geographic=False)
    assert table.x.tolist() == [500000, 500100] and not table.geographic


def test_the_crs_chooses_between_two_pairs(read):
    text = "x,y,lon,lat\n500000,4000000,51,36\n"
    assert read(text).x[0] == 51
    assert read(text, geographic=False).x[0] == 500000


def test_plain_x_and_y_pass_for_degrees_with_a_warning(read):
    assert "CRS" in read("X,Y,z\n52.5,31.5,1\n").warnings[0]
    assert not read("X,Y,z\n52.5,31.5,1\n", geographic=True).warnings


def test_columns_are_chosen_by_name_or_number(read):
    table = read("a,b,c\n1,31.5,52.5\n", x_column="C", y_column="2", geographic=True)
    assert (table.x[0], table.y[0]) == (52.5, 31.5)
    table = read("31.5 52.5 7\n", x_column="2", y_column="1", geographic=True)
    assert (table.x[0], table.columns["x"][0]) == (52.5, 52.5)


def test_a_running_number_is_no_coordinate(read):
    assert read("1 52.5 31.5 7\n2 53.5 32.5 8\n").x.tolist() == [52.5, 53.5]


@pytest.mark.parametrize(
    "text, options, message",
    [
        ("a,b,c\n1,2,3\n", {}, "X_COLUMN and Y_COLUMN"),
        ("lon,lat\n52,31\n", {"x_column": "east"}, "X_COLUMN is 'east'"),
        ("lon,lat\n52,31\n", {"x_column": "lat"}, "same column"),
        ("lon,long,lat\n52,53,31\n", {}, "may be in"),
        ("lon,lat\n35,120\n36,121\n", {}, "swapped"),
        ("lon,lat\n52,31\n", {"geographic": False}, "projected"),
        ("x (km),y (km),z\n5,3,1\n", {}, "CRS"),
    ],
)
def test_unclear_coordinates_are_refused(read, text, options, message):
    with pytest.raises(KrigStrainError, match=message):
        read(text, **options)
