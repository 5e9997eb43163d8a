"""Results beyond a limit, as laboratories write them."""

import numpy as np
import pytest
from krigstrain.engine.tables.limits import is_censored, lacks_limit, parse_results


@pytest.mark.parametrize(
    "cell", ["<0.5", "ND<0.5", "< 0,5", "nd < .5", "≤0.5", "ND (0.5)", "ND(<0.5)", "0.5 U", "<5e-1"]
)
def test_forms_of_a_non_detect(cell):
    values, sides = parse_results([cell, "2", ">30", None, "lost"])
    np.testing.assert_equal(values, [0.5, 2, 30, np.nan, np.nan])
    assert sides.tolist() == [-1, 0, 1, 0, 0]


@pytest.mark.parametrize("cell", ["ND", "n.d.", "BDL", "<LOD", "<DL", "Not detected", "<", "<1 mg"])
def test_words_without_a_limit(cell):
    assert lacks_limit(cell)


@pytest.mark.parametrize("cell", ["", "NA", "<NA>", "1.5", "MW10", "clay"])
def test_other_cells_are_not_censored(cell):
    assert not is_censored(cell)


def test_a_bare_word_is_not_imported_as_a_gap(read):
    table = read("lon,lat,lead\n1,2,ND\n2,3,4.5\n3,4,5.5\n")
    assert table.columns["lead"] == ["ND", "4.5", "5.5"]
    assert "without a limit" in " ".join(table.warnings)


def test_limits_keep_the_decimal_mark_of_their_file(read):
    table = read("lon;lat;lead\n1,5;2,5;<1,250\n2,5;3,5;1.250\n3,5;4,5;2,125\n")
    assert parse_results(table.columns["lead"])[0].tolist() == [1.25, 1250, 2.125]


@pytest.mark.parametrize("gap", [",", ";", "\t", " "])
def test_a_first_row_of_non_detects_is_no_header(read, gap):
    rows = ["lon lat a b c", "1 2 <1 <2 ND<3", "2 3 4 5 6", "3 4 5 <2 7", "4 5 6 7 8"]
    table = read("\n".join(rows).replace(" ", gap))
    assert table.columns["c"] == ["ND<3", "6", "7", "8"]
