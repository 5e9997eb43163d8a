"""Velocity layouts and units."""

import numpy as np
import pytest
from krigstrain.engine.runtime.errors import KrigStrainError

STATIONS = [
    {"site": "0031", "lon": 52.5, "lat": 31.5, "ve": -1.5, "vn": 13.5, "se": 0.5, "sn": 0.4},
    {"site": "TEHN", "lon": 53.5, "lat": 32.5, "ve": 2.5, "vn": 10.5, "se": 0.2, "sn": 0.25},
    {"site": "YAZD", "lon": 54.5, "lat": 33.5, "ve": 4.5, "vn": 8.5, "se": 1.5, "sn": 1.6},
]


def rows(template, scale=1):
    lengths = ("ve", "vn", "se", "sn")
    return "".join(
        template.format(**{k: f"{v / scale:g}" if k in lengths else v for k, v in s.items()}) + "\n"
        for s in STATIONS
    )


MIDAS = "{site} MIDAS5 2003.3 2019.4 16.1 5161 3851 4864 {ve} {vn} -0.002 {se} {sn} 0.001"
MIDAS += " 0.001" * 9 + " 11"
LAYOUTS = {
    "psvelo": rows("{lon} {lat} {ve} {vn} {se} {sn} 0.01 {site}"),
    "psvelo in metres": rows("{lon} {lat} {ve} {vn} {se} {sn} 0.01 {site}", 1000),
    "globk": "* Long. Lat. E & N Rate E & N Adj. E & N +- RHO H Rate H adj. +- SITE\n"
    "* (deg) (deg) (mm/yr) (mm/yr) (mm/yr) (mm/yr)\n"
    + rows(" {lon} {lat} {ve} {vn} 9.1 9.2 {se} {sn} 0.01 0.1 0.2 3.0 {site}"),
    "midas": rows(MIDAS + " {lat} {lon} 1200.5", 1000),
    "sigmas between": rows("{site} {lon} {lat} {ve} {se} {vn} {sn}"),
    "up before the sigmas": rows("{site} {lon} {lat} {ve} {vn} -0.3 {se} {sn} 3.1"),
    "north first": "name,lat,lon,Vn,Ve,σn,σe\n" + rows("{site},{lat},{lon},{vn},{ve},{sn},{se}"),
    "names of two words": "Site Lat Lon N rate E rate N sig E sig\n"
    + rows("{site} {lat} {lon} {vn} {ve} {sn} {se}"),
    "frame in the names": "Site,Lon,Lat,Ve_ITRF14,Vn_ITRF14,Se,Sn\n"
    + rows("{site},{lon},{lat},{ve},{vn},{se},{sn}"),
    "bare sigmas": "Site Lon Lat Ve ± Vn ±\n" + rows("{site} {lon} {lat} {ve} {se} {vn} {sn}"),
    "bare sigmas last": "Site Lon Lat Ve Vn sig sig\n"
    + rows("{site} {lon} {lat} {ve} {vn} {se} {sn}"),
    "plus-minus cells": "Site Lon Lat Ve Vn\n" + rows("{site} {lon} {lat} {ve} ± {se} {vn} ± {sn}"),
    "plus-minus names": "Site Lon Lat Ve ± Se Vn ± Sn\n"
    + rows("{site} {lon} {lat} {ve} ± {se} {vn} ± {sn}"),
    "bracketed sigmas": "Site,Lon,Lat,Ve,Vn\n" + rows("{site},{lon},{lat},{ve} ({se}),{vn} ({sn})"),
    "east and north": "id,lon,lat,East,North,sigE,sigN\n"
    + rows("{site},{lon},{lat},{ve},{vn},{se},{sn}"),
    "centimetres in names": "site,lon,lat,ve_cm_yr,vn [cm a-1],se,sn\n"
    + rows("{site},{lon},{lat},{ve},{vn},{se},{sn}", 10),
    "centimetres in a row": "site lon lat ve vn se sn\ndeg deg cm/yr cm/yr cm/yr cm/yr\n"
    + rows("{site} {lon} {lat} {ve} {vn} {se} {sn}", 10),
    "centimetres in a title": "# rates in cm/yr\n"
    + rows("{lon} {lat} {ve} {vn} {se} {sn} 0 {site}", 10),
    "pbo": "PBO Velocity file\ndE/dt  East component of station velocity, meters/yr\n"
    "*Dot# Ref_Nlat Ref_Elong dX/dt dY/dt dZ/dt dN/dt dE/dt SNd SEd Rne\n"
    + rows(" {site} {lat} {lon} 0.1 0.2 0.3 {vn} {ve} {sn} {se} 0.01", 1000),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_stations(read, layout):
    table = read(LAYOUTS[layout])
    found = {**table.columns, "lon": table.x, "lat": table.y}
    for name in STATIONS[0]:
        assert list(found[name]) == [station[name] for station in STATIONS], name


def test_earth_centred_components_are_not_east_north_and_up(read):
    assert "vu" not in read(LAYOUTS["pbo"]).columns
    assert "ve" not in read("lon,lat,vx,vy,vz\n52,31,1,2,3\n").columns


def test_a_false_correlation_is_not_called_corr(read):
    assert "corr" not in read(rows("{site} {lon} {lat} {ve} {vn} {se} {sn} 1 8.5")).columns
    table = read("lon,lat,ve,vn,corr\n52,31,1,2,1\n53,32,2,3,1\n")
    assert "corr" not in table.columns and "correlation" in table.warnings[0]


def test_psvelo_names_are_optional(read):
    text = rows("{lon} {lat} {ve} {vn} {se} {sn} 0.1").replace("0.25 0.1", "0.25 0.1 TEHN")
    assert read(text).columns["site"] == [None, "TEHN", None]


def test_columns_names_and_drops(read):
    table = read(rows("{lat} 7 {lon} {vn} {ve}"), columns="lat, -, lon vn ve")
    assert list(table.columns) == ["ve", "vn", "lat", "lon"]
    assert table.columns["ve"][0] == -1.5


def test_each_column_keeps_its_own_unit(read):
    table = read("lon,lat,ve (m/yr),vn (m/yr),se (mm/yr),sn (mm/yr)\n52,31,0.01,0.02,0.3,0.4\n")
    assert (table.columns["ve"][0], table.columns["se"][0]) == (10, 0.3)


def test_units_overrides_the_file_with_a_warning(read):
    table = read("lon,lat,ve (mm/yr),vn (mm/yr)\n52,31,1.5,2\n", units="cm/yr")
    assert table.columns["ve"][0] == 15 and "UNITS" in table.warnings[0]


def test_a_stable_plate_is_not_taken_for_metres(read):
    assert read("lon,lat,ve,vn,se,sn\n10,50,0.11,-0.08,0.1,0.1\n").columns["ve"][0] == 0.11


def test_displacements_come_in_millimetres(read):
    table = read("lon,lat,dE (m),dN (m)\n52,31,1.5,-0.25\n")
    assert table.columns["vn"][0] == -250
    assert any("written in mm." in note for note in table.notes)


def test_gaps_and_repeats_are_kept_and_counted(read):
    table = read("site,lon,lat,ve,vn\nA,180,31,1,2\nA,-180,31,NaN,3\n")
    assert np.isnan(table.columns["ve"][1]) and table.skipped == 0
    assert sum("(line 3)" in note for note in table.notes) == 3


@pytest.mark.parametrize(
    "text, message",
    [
        (rows(MIDAS, 1000), "no coordinates"),
        ("52.5 31.5 1.5 1.1 1.2 1.3\n53.5 32.5 1.4 1.2 1.1 1.3\n", "COLUMNS"),
        ("# lon lat vn ve sn se\n" + rows("{lon} {lat} {vn} {ve} {sn} {se} 0.1"), "COLUMNS"),
        ("# 1. lat\n# 2. lon\n" + rows("{lat} {lon} {ve} {vn} {se} {sn} 0.1"), "latitude before"),
        ("# north and east rates\n" + rows("{lon} {lat} {vn} {ve} {sn} {se} 0"), "north before"),
        ("lon,lat,Evel,Erate,vn\n52,31,1,2,3\n", "COLUMNS"),
        ("lon,lat,ve,vn\n52,31,fast,2\n", "Numbers were expected"),
        ("lon,lat,de,dn\n52,31,0.5,0.2\n", "UNITS"),
        ("lon,lat,ve,vn,se,sn\n52,31,1.5,0.8,0.002,0.002\n", "UNITS"),
        ("lon,lat,ve (m/day),vn (m/day)\n52,31,1.5,0.8\n", "m/day"),
    ],
)
def test_unclear_velocities_are_refused(read, text, message):
    with pytest.raises(KrigStrainError, match=message):
        read(text)
