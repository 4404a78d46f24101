import pytest
from package_samples import NAMESPACE, SHEET, STRINGS, grid_of, rewrite, sheet_xml, workbook

from carbongauge.model.errors import FileError
from carbongauge.model.grid import CellRange, FormatCaption, RawCell
from carbongauge.xlsx.formats import shown_as


@pytest.fixture
def path(tmp_path):
    return workbook(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("<c><v>3</v></c>", RawCell(3.0)),
        ('<c t="b"><v>1</v></c>', RawCell(True)),
        ('<c t="e"><v>#N/A</v></c>', RawCell("#N/A", None, "error")),
        ('<c t="d"><v>1900-03-01T12:00:00</v></c>', RawCell(61.5, None, "date")),
        ("<c><f>1+2</f><v>3</v></c>", RawCell(3.0, "1+2")),
        ("<c><f>1+2</f><v/></c>", RawCell(None, "1+2")),
        ('<c t="str"><f>""</f><v></v></c>', RawCell("", '""')),
        ('<c t="str"><f>""</f></c>', RawCell(None, '""')),
        ('<c><f t="array" ref="A1">SUM(B1:B2*2)</f><v>4</v></c>', RawCell(4.0, "SUM(B1:B2*2)")),
        ('<c t="inlineStr"><is><r><t>a_x000D_</t></r><r><t>_x005F_x0041_</t></r></is></c>', RawCell("a\r_x0041_")),
    ],
)
def test_a_cell_gives_its_value_and_its_formula(path, cell, expected):
    found = grid_of(rewrite(path, {SHEET: sheet_xml(f"<row>{cell}</row>")})).rows[1][1]
    assert found == expected
    assert isinstance(found.value, type(expected.value))


def test_shared_formulas_are_translated(path):
    rows = '<row r="1"><c r="A1"><f t="shared" si="0" ref="A1:A2">B1*$C$1</f></c></row>'
    rows += '<row r="2"><c r="A2"><f t="shared" si="0"/><v>5</v></c></row>'
    assert grid_of(rewrite(path, {SHEET: sheet_xml(rows)})).rows[2][1] == RawCell(5.0, "B2*$C$1")


def test_blanks_are_left_out_and_cells_are_put_in_order(path):
    rows = '<row r="9"><c r="B9" s="0"/><c r="C9" s="0"/><c><v>1</v></c><c r="A9"><v>2</v></c></row>'
    rows += '<row r="5"><c r="A5" s="0"/></row><row r="2"><c r="A2"><v>3</v></c></row>'
    grid = grid_of(rewrite(path, {SHEET: sheet_xml(rows, '<dimension ref="A1"/>')}))
    assert [(row, list(cells)) for row, cells in grid.rows.items()] == [(2, [1]), (9, [1, 4])]


def test_the_layout_is_read_and_odd_features_are_ignored(path):
    before = '<cols><col min="2" max="3" hidden="1"/><col min="5" max="5" width="0"/><col min="6" width="9"/></cols>'
    after = '<autoFilter ref="?"><odd/></autoFilter><mergeCells><mergeCell ref="A1:B3"/></mergeCells>'
    rows = '<row r="1" hidden="true"/><row r="2" ht="0"/><row r="3" ht="10"/>'
    grid = grid_of(rewrite(path, {SHEET: sheet_xml(rows, before, after)}))
    assert (grid.hidden_rows, grid.hidden_columns, grid.merged) == ({1, 2}, {2, 3, 5}, [CellRange(1, 1, 3, 2)])


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        *[(code, "percent") for code in ("0.0%", "[Red]0%;-0%")],
        *[(code, "date") for code in ("d/mm/yyyy", "[h]", "[$-C09]mmm yy")],
        *[(code, "") for code in ("0_%", "[Red]0.0E+00", "General", "[$NZD] 0", "@", "#,##0", "# ?/?", "")],
        *[(code, "") for code in ('"$"#,##0.00', '_-* #,##0.00_-;\\-* #,##0.00_-;_-* "-"??_-;_-@_-')],
        *[(code, FormatCaption("%")) for code in ('0"%"', r"0\%")],
        *[(code, FormatCaption("km")) for code in ('0.0" km"', r"0\ \k\m", 'General "km"', '"km "0', '0" km";"no"')],
        ('#,##0\\ "m"²', FormatCaption("m²")),
        ("#,##0,", FormatCaption("", 1)),
        ('0.0,,"M"', FormatCaption("M", 2)),
        ('[>=1000]0.0," km";0" m"', FormatCaption("m")),
    ],
)
def test_number_formats(code, shown):
    assert shown_as(code) == shown


def test_styles_that_openpyxl_rejects_still_give_percentages(tmp_path):
    def fill(book):
        book.worksheets()[0].write(1, 0, 0.25, book.add_format({"num_format": 9}))

    path = rewrite(workbook(tmp_path / "a.xlsx", fill=fill), {"xl/styles.xml": (b'val="2"', b'val="99" odd="1"')})
    assert grid_of(path).rows[2][1] == RawCell(0.25, None, "percent")


@pytest.mark.parametrize(
    ("item", "encoding", "prefix"),
    [
        ("<si><r><t>m³ &amp;</t></r><r><t> t</t></r><rPh><t>no</t></rPh></si>", "utf-8", ""),
        ("<si><t>m³ &amp; t</t></si>", "utf-8", "x"),
        ("<si><t>m³ &amp; t</t></si>", "utf-16", ""),
        ("<si><t>m³ &amp; t</t></si>", "iso-8859-1", ""),
        ("<!-- <si> --><si><t><![CDATA[m³ & t]]></t></si>", "utf-8", ""),
    ],
)
def test_a_shared_string_is_found_far_down_the_table(path, item, encoding, prefix):
    table = f'<sst xmlns="{NAMESPACE}">{"<si/><si><t>other</t></si>" * 10_000}{item}</sst>'
    if prefix:
        table = table.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns", "xmlns:x")
    table = f'<?xml version="1.0" encoding="{encoding}"?>{table}'
    rewrite(path, {STRINGS: table.encode(encoding), SHEET: (b"<v>0</v>", b"<v>20000</v>")})
    assert grid_of(path).rows[1][1].value == "m³ & t"


def test_other_sheets_and_their_strings_are_never_parsed(tmp_path):
    broken = {"xl/worksheets/sheet2.xml": b"<<<", STRINGS: (b"</sst>", b"<si/>" * 999 + b"<si>&</si></sst>")}
    assert grid_of(rewrite(workbook(tmp_path / "a.xlsx", "Works", "Own"), broken)).rows[1][1].value == "Item"


@pytest.mark.parametrize("change", [(b"</worksheet>", b""), (b"<v>0</v>", b"<v>7</v>"), (b'r="B1"', b'r="?"')])
def test_damage_found_while_reading_is_a_file_error(path, change):
    with pytest.raises(FileError, match="damaged"):
        grid_of(rewrite(path, {SHEET: change}))


def test_the_row_limit_counts_only_rows_that_hold_something(path):
    rewrite(path, {SHEET: sheet_xml("<row><c><v>1</v></c></row><row><c/></row>" * 3)})
    assert list(grid_of(path, max_rows=3).rows) == [1, 3, 5]
    with pytest.raises(FileError, match="more than 2 rows"):
        grid_of(path, max_rows=2)


@pytest.mark.parametrize(
    ("piece", "times", "cause"),
    [("<row><c><v>1</v></c></row>", 900_000, "more than 100,000 rows"), (" ", 20 << 20, "too large")],
)
def test_a_huge_sheet_is_refused(path, piece, times, cause):
    with pytest.raises(FileError, match=cause):
        grid_of(rewrite(path, {SHEET: sheet_xml(piece * times)}), max_rows=100_000)
