"""Seeded damage gives a sound table or our own error, and what it spares is still read."""

import os
import random

import numpy as np
import pytest
from krigstrain.engine.runtime.errors import KrigStrainError
from krigstrain.engine.tables import parse_number

ROUNDS = int(os.environ.get("KRIGSTRAIN_FUZZ_ROUNDS", 250))
SEEDS = [
    'site,lon,lat,ve,vn,se,sn,corr\n"A,1",52.5,31.5,-1.5,13,0.5,0.4,0.1\nB,53,32,2,10,.2,.3,0\n',
    "* GLOBK\n" + "52.5 31.5 -1.5 13.5 0 0 0.5 0.4 0.01 0 0 3 ABAD_GPS\n" * 3,
    "Title\nName;Lat;Lon;z\n;deg;deg;m\nقم;31°15'N;52°30'E;1.234,5\nB;32,5;53,5;۱۲\n",
    "GSLIB\n3\nx\ny\nz\n1 2 3\n4 5 6\n",
    "A 52.5 31.5 -1.5 ± 0.5 13.5 ± 0.4\nB 53.5 32.5 2.5 ± 0.2 10.5 ± 0.3\n",
    "A MIDAS4" + " 0.01" * 25 + "\n",
]
# Where each seed's points are, and what share of its damaged copies must still give one of them.
PLACES = [
    ([(52.5, 31.5), (53, 32)], 0.22),
    ([(52.5, 31.5)] * 3, 0.48),
    ([(52.5, 31.25), (53.5, 32.5)], 0.2),
    ([(1, 2), (4, 5)], 0.3),
    ([(52.5, 31.5), (53.5, 32.5)], 0.32),
    ([(0.01, 0.01)], 0.28),
]
PIECES = [*"\n\r\t ,;|&\"'#*-+.eE°±()0۱٫\0\x1c²", "NA", "1e308", "9" * 400, "lon", "ve", " W", ""]
OPTIONS = {
    "x_column": ["1", "lat", "0", "²"],
    "y_column": ["2", "99"],
    "columns": ["lon lat z", "-,-,-", ",", "- lon lat ve vn se sn corr", "x,x,y,y"],
    "units": ["m/yr", "m"],
    "encoding": ["utf-16", "cp1256", "hex", "utf-7", "\0"],
    "decimal": ["point", "comma"],
    "geographic": [True, False],
}


def damaged(text, chance):
    for _ in range(chance.randint(1, 6)):
        start = chance.randrange(len(text) + 1)
        end = start + chance.choice([0, 0, 1, 3, 12])
        piece = chance.choice(PIECES) if chance.random() < 0.8 else text[end : end + 40]
        text = text[:start] + piece + text[end:]
    return text.encode(chance.choice(["utf-8"] * 4 + ["utf-16", "cp1256"]), "replace")


@pytest.mark.parametrize("seed", range(len(SEEDS)))
def test_damaged_tables(read, seed):
    chance, (places, least) = random.Random(seed), PLACES[seed]
    needed = {"geographic": False} if SEEDS[seed].startswith("GSLIB") else {}
    whole = read(SEEDS[seed], **needed)
    assert list(zip(whole.x, whole.y)) == places
    accepted = right = 0
    for _ in range(ROUNDS):
        options = {key: chance.choice(v) for key, v in OPTIONS.items() if chance.random() < 0.1}
        try:
            table = read(damaged(SEEDS[seed], chance), **{**needed, **options})
        except KrigStrainError:
            continue
        assert len(table.x) > 0 and np.isfinite([table.x, table.y]).all()
        assert all(len(values) == len(table.x) for values in table.columns.values())
        assert len({name.casefold() for name in table.columns}) == len(table.columns)
        if table.geographic:
            assert np.abs(table.x).max() <= 180 and np.abs(table.y).max() <= 90
        accepted += 1
        right += bool(set(zip(table.x, table.y)) & set(places))
    assert right >= max(least * ROUNDS, 0.75 * accepted)


def test_damage_to_one_row_leaves_the_others_as_they_are(read):
    chance = random.Random(0)
    places = [(50 + row / 4, 30 + row / 8) for row in range(12)]
    rows = [f"S{row},{x},{y},{row}.5" for row, (x, y) in enumerate(places)]
    pieces = [piece for piece in PIECES if piece not in ('"', "\0")]  # these reach beyond a row
    for _ in range(ROUNDS):
        hit = chance.randrange(1, len(rows))
        at = chance.randrange(len(rows[hit]))
        broken = rows[hit][:at] + chance.choice(pieces) + rows[hit][at + 1 :]
        try:
            table = read("\n".join(["site,lon,lat,z", *rows[:hit], broken, *rows[hit + 1 :]]))
        except KrigStrainError as error:
            # An extra cell, or a latitude marked east or west, casts doubt on the whole table.
            if broken.count(",") > 3:
                assert f"Line {hit + 2} has 5 cells" in str(error)
            else:
                assert "hemisphere letters" in str(error) and {"E", "e", "W"} & set(broken), broken
            continue
        assert set(zip(table.x, table.y)) >= set(places) - {places[hit]}, broken


def test_random_bytes_and_cells(read):
    chance = random.Random(0)
    for _ in range(ROUNDS):
        with pytest.raises(KrigStrainError):
            read(chance.randbytes(chance.randrange(60)))
        value = parse_number("".join(chance.choices(PIECES, k=3)))
        assert value is None or np.isfinite(value)
        number = chance.uniform(-1, 1) * 10 ** chance.randint(-30, 30)
        assert parse_number(repr(number)) == number
