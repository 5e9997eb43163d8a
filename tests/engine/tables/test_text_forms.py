"""One table, saved in the ways that people save it."""

import pytest
from krigstrain.engine.runtime.errors import KrigStrainError
from krigstrain.engine.tables import read_table

ROWS = "0031,52.5,31.25,-1.5,10.25\nTEHN,53.75,32.5,2.25,11.5\nAB12,54.125,33.75,0.5,9.75\n"
HEADER = "site,lon,lat,ve,vn\n"
CSV = HEADER + ROWS
SPACED = CSV.replace(",", " ")
SEMICOLONS = CSV.replace(",", ";").replace(".", ",")
FORMS = {
    "plain": CSV,
    "bom": CSV.encode("utf-8-sig"),
    "utf-16": CSV.encode("utf-16"),
    "utf-16 without a mark": CSV.encode("utf-16-be"),
    "utf-32": CSV.encode("utf-32"),
    "windows": CSV.replace("\n", "\r\n") + "\x1a",
    "old mac": CSV.replace("\n", "\r"),
    "tabs": CSV.replace(",", "\t"),
    "tabs to line up": CSV.replace(",", "\t").replace("TEHN\t", "TEHN\t\t"),
    "tabs and spaces": SPACED.replace(" ", "\t", 7),
    "spaces": SPACED,
    "spaces and decimal commas": SPACED.replace(".", ","),
    "comma and space": CSV.replace(",", ", "),
    "semicolons": SEMICOLONS,
    "declared separator": "sep=;\n" + SEMICOLONS,
    "all quoted": "".join(f'"{line}"\n'.replace(";", '","') for line in SEMICOLONS.split()),
    "trailing separators": CSV.replace("\n", ",,\n") + ",,,,,,\n",
    "markdown": "".join(
        f"| {line.replace(',', ' | ')} |\n" for line in (HEADER + "-,-,-,-,-\n" + ROWS).split()
    ),
    "latex": CSV.replace(",", " & ").replace("\n", " \\\\\n\\hline\n"),
    "persian digits": HEADER
    + ROWS.translate(str.maketrans("0123456789.-", "۰۱۲۳۴۵۶۷۸۹٫−"))
    .replace("۰۰۳۱", "0031")
    .replace("AB۱۲", "AB12"),
    "titles": "Table 2, velocities, 2019, 2020\n\n" + CSV,
    "title with as many words": "GPS velocities of central Iran\n" + SPACED,
    "comments and blanks": "# one\n" + CSV.replace("\nTEHN", "\n\n% two\nTEHN"),
    "commented header": "# " + SPACED,
    "listed in a comment": "# Columns: site, lon, lat, ve, vn\n" + ROWS.replace(",", " "),
    "unit row": HEADER + ",deg,deg,mm/yr,mm/yr\n" + ROWS,
    "units among spaces": "Site Lon (deg) Lat (deg) Ve (mm/yr) Vn (mm/yr)\n"
    + ROWS.replace(",", " "),
    "names of two words": "Site  Lon  Lat  East velocity  North velocity\n"
    + ROWS.replace(",", " "),
    "other spellings": "STATION,Longitude (°E),Latitude (°N),V_east,V_north\n" + ROWS,
    "wrapped names": 'site,lon,lat,"Ve\n(mm/yr)","Vn\n(mm/yr)"\n' + ROWS,
    "two rows of names": "Site,Lon,Lat,Velocity (mm/yr),\n,,,East,North\n" + ROWS,
    "header without the site": "lon lat ve vn\n" + ROWS.replace(",", " "),
    "header repeated": CSV.replace("AB12", HEADER + "AB12"),
    "footnote": CSV + "Source: survey, a, b, c, d, e\n",
    "row of means": CSV + "Mean,53.4,32.5,0.4,10.5\n",
    "comment after a row": SPACED.replace("11.5", "11.5 # moved in 2019"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_table(read, form):
    table = read(FORMS[form])
    assert table.x.tolist() == [52.5, 53.75, 54.125]
    assert table.y.tolist() == [31.25, 32.5, 33.75]
    assert table.columns["site"] == ["0031", "TEHN", "AB12"]
    assert table.columns["ve"].tolist() == [-1.5, 2.25, 0.5]
    assert table.columns["vn"].tolist() == [10.25, 11.5, 9.75]


@pytest.mark.parametrize("encoding, name", [("cp1252", "São José"), ("cp1256", "چابهار")])
def test_code_pages_are_told_apart(read, encoding, name):
    table = read(f"lon,lat,name\n52,31,{name}\n".encode(encoding))
    assert table.columns["name"] == [name]
    assert encoding in table.warnings[0]


@pytest.mark.parametrize("encoding, name", [("cp1251", "Иркутск"), ("cp932", "つくば市")])
def test_other_code_pages_ask_for_encoding(read, encoding, name):
    data = f"lon,lat,name\n52,31,{name}\n".encode(encoding)
    with pytest.raises(KrigStrainError, match="ENCODING"):
        read(data)
    assert read(data, encoding=encoding).columns["name"] == [name]


def test_one_stray_byte_does_not_spoil_utf8(read):
    table = read("lon,lat,name\n52,31,تهران\n53,32,".encode() + b"N\xeemes\n")
    assert table.columns["name"] == ["تهران", "Nîmes"]


def test_quoted_cells_hold_separators_quotes_and_line_breaks(read):
    table = read('lon,lat,note,z\n52,31,"a, ""b""\n# c",1\n53,32,6" pipe,2\n')
    assert table.columns["note"] == ['a, "b"\n# c', '6" pipe']
    assert table.columns["z"].tolist() == [1, 2]


def test_skipped_rows_are_counted_with_their_lines(read):
    table = read("lon,lat,z\nNA,31,1\n52,31,2\n#53,32,3\n54,33,4\n-9999,-9999,5\n")
    assert table.columns["z"].tolist() == [2, 4]
    assert table.skipped == 3
    assert "(line 4)" in table.warnings[0] and "(lines 2, 6)" in table.warnings[1]


def test_names_with_spaces_do_not_shift_numbers(read):
    table = read("name lon lat z\nYazd 54.3 31.9 1\nBandar Abbas 56.3 27.2 2\nQom 50.9 34.6 3\n")
    assert table.columns["name"] == ["Yazd", "Bandar Abbas", "Qom"]
    assert table.x.tolist() == [54.3, 56.3, 50.9]


def test_a_blank_between_spaces_is_placed_only_in_lined_up_columns(read):
    rows = "lon  lat    a    b\n52.5 31.5  1.5  2.5\n53.5 32.5       3.5\n54.5 33.5  4.5  5.5\n"
    assert read(rows).columns["b"].tolist() == [2.5, 3.5, 5.5]
    squeezed = read("\n".join(" ".join(line.split()) for line in rows.splitlines()))
    assert squeezed.skipped == 1
    assert "line 3" in squeezed.warnings[0]


def test_numbers_as_names_and_columns_without_names(read):
    assert list(read("lon,lat,2001,2002\n52,31,1,2\n").columns) == ["lon", "lat", "2001", "2002"]
    assert list(read(",lon,lat,\n0,52,31,7\n").columns) == ["column_1", "lon", "lat", "column_4"]
    assert read('"lon" "lat"\n"1" 52 31\n"2" 53 32\n"3" 54 33\n').x.tolist() == [52, 53, 54]


def test_a_unit_in_every_cell_is_dropped(read):
    assert read("lon,lat,z\n52,31,1.5 mm\n53,32,2 mm\n").columns["z"].tolist() == [1.5, 2]
    assert read("lon,lat,z\n52,31,1.5 mm\n53,32,2 m\n").columns["z"] == ["1.5 mm", "2 m"]


def test_gslib(read):
    text = "Cluster data\n3\nXlocation\nYlocation\nPrimary   ppm\n39.5 18.5 .06\n5.5 1.5 1.2\n"
    table = read(text, geographic=False)
    assert table.x.tolist() == [39.5, 5.5]
    assert table.columns["Primary"].tolist() == [0.06, 1.2]
    with pytest.raises(KrigStrainError, match="CRS"):
        read(text)


@pytest.mark.parametrize(
    "content, options, message",
    [
        ("", {}, "empty"),
        (HEADER, {}, "no rows"),
        (b"\xd0\xcf\x11\xe0rest", {}, "xlsx or CSV"),
        (b"II*\0\x08\0\0\0\0\0\x01", {}, "not a text table"),
        ("lon,lat,z\n52,5,31,5,1,5\n53,5,32,5,2,5\n", {}, "3 names.*6 cells"),
        (CSV + "X,52,31,1,5,2\n", {}, "Line 5 has 6 cells"),
        (CSV + '"X,52,31,1,5\n', {}, "Line 5 opens a quote"),
        (CSV + "site,lat,lon,ve,vn\n" + ROWS, {}, "Line 5 starts another table"),
        (CSV, {"columns": "lon lat"}, "COLUMNS gives 2"),
        (CSV, {"encoding": "klingon"}, "ENCODING"),
        (CSV, {"units": "knots"}, "UNITS"),
        (CSV, {"decimal": "dot"}, "DECIMAL"),
    ],
)
def test_refusals_name_the_cause(read, content, options, message):
    with pytest.raises(KrigStrainError, match=message):
        read(content, **options)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(KrigStrainError, match="Cannot read"):
            read_table(path)


def test_progress_rises_and_may_cancel(tmp_path):
    path = tmp_path / "long.csv"
    path.write_text("lon,lat,z\n" + "52.5,31.5,1\n" * 25_000)
    shares = []
    assert len(read_table(path, tick=shares.append).x) == 25_000
    assert shares == sorted(shares) and len(shares) > 4 and shares[-1] == 1

    def cancel(share):
        if share > 0.1:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        read_table(path, tick=cancel)
