"""The quick way to read a sheet must give just what the XML parser gives, on any sheet, sound or damaged."""

import random
from xml.etree.ElementTree import ParseError

import pytest
from package_samples import NAMESPACE, parts_of

import carbongauge
from carbongauge.xlsx import sheet_xml
from carbongauge.xlsx.sheet_xml import StoredCell, StoredRow, TooLongError, read_fast, read_with_parser

ROOT = f'<worksheet xmlns="{NAMESPACE}" xmlns:x="{NAMESPACE}" xmlns:ac="urn:ac">'
DECOY = '<row r="3"><c r="A3"><v>666</v></c></row>'

# Each list starts with what programs usually write.
DECLARATIONS = [
    ('<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n', "utf-8"),
    ("", "utf-8"),
    ("", "utf-8-sig"),
    ("", "utf-16"),
    ("", "utf-16-le"),
    ('<?xml version="1.0" encoding="UTF-16"?>', "utf-16"),
    ('<?xml version="1.0" encoding="ISO-8859-1"?>', "utf-8"),
    ('<?xml version="1.0" encoding="UTF-8"?>', "iso-8859-1"),
]
ROOTS = [
    ROOT,
    f'<worksheet xmlns="{NAMESPACE}">',
    f'<worksheet xmlns="urn:other" xmlns:x="{NAMESPACE}">',
    ROOT.replace(">", ' note="a>b">'),
    f"<!-- {ROOT}<sheetData>{DECOY} -->{ROOT}",
]
ABOVE = [
    '<cols><col min="2" max="3" hidden="1"/></cols>',
    "",
    f"<!-- <sheetData>{DECOY}</sheetData> -->",
    f"<?note <sheetData>{DECOY}?>",
    f"<sheetPr><![CDATA[<sheetData>{DECOY}]]></sheetPr>",
    f"<sheetPr><sheetData>{DECOY}</sheetData></sheetPr>",
    "<sheetData><row><c><v>5</v></c></row></sheetData>",
]
STARTS = ["<sheetData>", "<sheetData >\n", '<sheetData xmlns="urn:other">', '<sheetData xmlns:ac="urn:other">']
BELOW = [
    '<mergeCells><mergeCell ref="A1:B2"/></mergeCells>',
    "",
    f"<sheetData>{DECOY}</sheetData>",
    f"<!-- {DECOY} -->",
    "<unclosed>",
]
ROW_TAGS = [
    '<row r="{row}">',
    '<row r="{row}" spans="1:9" ac:dyDescent="0.25">',
    '<row r="{row}" ht="0" hidden="false">',
    "<row r=\"{row}\" hidden='&#49;'>",
    '<row r="{row}" note=" hidden=\'1\' />">',
    '<row r="{row}" xmlns="urn:other">',
    '<row r="{row}" xmlns:x="urn:other">',
    '<row r="{row}" ht="1" ht="0">',
    '<row r="{row}"/><row>',
    '<row r="{row}"></row><row hidden="1">',
    '<row r="{row}"><c><v>4</v></c>',
    '<row r="&#49;">',
    '<row hidden="1" r="{row}">',
    "<row r='{row}'>",
    "<row>",
]
CELLS = [
    '<c r="{at}" s="3" t="s"><v>{text}</v></c>',
    '<c r="{at}"><v>{text}</v></c>',
    '<c r="{at}" s="1"/>',
    '<c r="{at}" s="1" t="n"></c>',
    '<c r="{at}" t="str"><f aca="false">{text}</f><v>{text}</v></c>',
    '<c r="{at}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>',
    '<c r="{at}" t="inlineStr"><is><r><rPr><strike/></rPr><t>{text}</t></r></is></c>',
    '<c r="{at}"><f>{text}</f><v /></c>',
    '<c r="{at}"><f t="shared" si="0">{text}</f><v>1</v></c>',
    '<c r="{at}"><f t="dataTable" r1="A1"/></c>',
    '<c r="{at}"><v>1</v><f>{text}</f><v>2</v></c>',
    '<c r="{at}" t="s" s=\'2\' >\n<v>{text}</v> </c> ',
    '<c r="{at}" s="&#50;"><x:v>{text}</x:v></c>',
    '<c r="{at}" xmlns="urn:other"><v>{text}</v></c>',
    '<c r="{at}" r="B1"><v>1</v></c>',
    '<c r="{at}"><c r="{at}"><v>{text}</v></c></c>',
    '<c r="{at}1"><v>{text}</v></c>',
    '<c r="b{row}"><v>{text}</v></c>',
    '<c r="ZZZZ{row}" s="1"/>',
    '<c r="{row}"><v>1</v></c>',
    '<c s="1" r="{at}"><v>{text}</v></c>',
    '<x:c r="{at}"><x:v>{text}</x:v></x:c>',
    "<c><v>{text}</v></c>",
    '<!-- <c r="{at}"><v>666</v></c> -->',
    f"<!-- </row>{DECOY}</sheetData> -->",
    '<?note <c r="{at}"><v>666</v></c>?>',
]
TEXTS = [
    *("7", "1.5E-3", "m³ 🛣", "", " a\tb\n", "A1&amp;&quot;&lt;&gt;&apos;&quot;", "&amp;lt;", "_x000D_", '7"'),
    *("a\r\nb\r", "&#10;&#x41;", "a>b", "]]>", "&nbsp;", "&", "\x01", "\ufffe", "\x85\u2028", "1<!-- 2 -->3"),
    f"<![CDATA[</v></c></row>{DECOY}]]>",
]


def random_sheet(chance):
    oddness = chance.choice([0.02, 0.1, 0.3])

    def pick(choices, usual=1):
        return chance.choice(choices if chance.random() < oddness else choices[:usual])

    rows = ""
    for row in chance.choices(range(1, 13), k=chance.randrange(6)):
        rows += pick(ROW_TAGS, 3).format(row=row)
        for letters in chance.choices(["A", "B", "AA", "XFD"], k=chance.randrange(4)):
            rows += pick(CELLS, 9).format(at=f"{letters}{row}", row=row, text=pick(TEXTS, 9))
        rows += pick(["</row>", "</row>\n", '</row><row r="20" hidden="1"/>'])
    declaration, encoding = pick(DECLARATIONS, 2)
    text = f"{declaration}{pick(ROOTS)}{pick(ABOVE, 2)}{pick(STARTS)}{rows}</sheetData>{pick(BELOW, 2)}</worksheet>"
    return text.encode(encoding, "replace")


def spoilt(data, chance):
    """A few bytes are dropped, or replaced by others from the same sheet."""
    at, source = chance.randrange(len(data)), chance.randrange(len(data))
    return data[:at] + data[source : source + chance.choice([0, 1, 12])] + data[at + chance.randrange(4) :]


def outcome(read, chunks):
    """The rows and the other elements, or None if the sheet is refused."""
    try:
        items = list(read(iter(chunks)))
    except (ParseError, ValueError, LookupError):
        return None
    rows = [item for item in items if isinstance(item, StoredRow)]
    runs = [getattr(cell.inline, "runs", None) for row in rows for _, cell in row.cells]
    return rows, runs, [(item.tag, item.attrib) for item in items if not isinstance(item, StoredRow)]


@pytest.fixture
def rows_parsed(monkeypatch):
    """The rows that were left to the XML parser."""
    rows, stored_row = [], sheet_xml._stored_row
    monkeypatch.setattr(sheet_xml, "_stored_row", lambda row: rows.append(row) or stored_row(row))
    return rows


@pytest.mark.parametrize("seed", range(5))
def test_random_sheets_are_read_as_the_xml_parser_reads_them(seed, rows_parsed):
    chance = random.Random(seed)
    quick = refused = 0
    for _ in range(2000):
        data = random_sheet(chance)
        if chance.random() < 0.3:
            data = spoilt(data, chance)
        # The first chunk often ends just where the rows start.
        first = chance.choice([len(data), 600, max(data.find(b"<sheetData>") + 11, 450), data.find(b"<row") % 9999])
        size = chance.choice([7, 100, 10_000])
        chunks = [data[:first], *(data[start : start + size] for start in range(first, len(data), size))]
        expected = outcome(read_with_parser, chunks)
        rows_parsed.clear()
        assert outcome(read_fast, chunks) == expected, data
        refused += expected is None
        quick += bool(expected and len(expected[0]) > len(rows_parsed))
    assert min(quick, refused) > 300


def test_every_row_that_we_write_is_read_the_quick_way(tmp_path, rows_parsed):
    carbongauge.new(tmp_path / "road.xlsx", example="rural-road")
    parts = parts_of(carbongauge.calculate(tmp_path / "road.xlsx").path)
    sheets = [data for name, data in parts.items() if name.startswith("xl/worksheets/sheet")]
    rows_parsed.clear()
    found = [outcome(read_fast, [data]) for data in sheets]
    assert len(sheets) > 15
    assert not rows_parsed
    assert found == [outcome(read_with_parser, [data]) for data in sheets]


def test_a_row_in_a_comment_is_no_row():
    first, last = '<row r="1"><c r="A1"><v>1</v></c></row>', '<row r="4"><c r="B4"><v>2</v></c></row>'
    data = f"{ROOT}<sheetData>{first}<!-- {DECOY} -->{last}</sheetData></worksheet>".encode()
    assert list(read_fast(iter([data]))) == [
        StoredRow("1", False, [(1, StoredCell(None, None, "1", None, None, None))]),
        StoredRow("4", False, [(2, StoredCell(None, None, "2", None, None, None))]),
    ]


def test_merged_cells_are_found_below_a_long_list_of_rules():
    head = f'{ROOT}<sheetData><row r="1"/></sheetData><rules>'.encode()
    chunks = [head, *[b"<rule/>" * 10_000] * 30, b'</rules><mergeCells><mergeCell ref="A1:B2"/></mergeCells>']
    _, merged = read_fast(iter([*chunks, b"</worksheet>"]))
    assert merged.get("ref") == "A1:B2"


def test_an_endless_row_is_refused():
    chunks = [f'{ROOT}<sheetData><row r="1"/><row r="2"><c r="A2"><v>'.encode(), *[b"1" * 65_536] * 300]
    with pytest.raises(TooLongError):
        list(read_fast(iter(chunks)))


def test_the_cells_that_are_remembered_take_bounded_memory():
    rows = (f'<row r="{row}"><c r="A{row}"><v>{row:01000}</v></c></row>' for row in range(1, 3001))
    data = f"{ROOT}<sheetData>{''.join(rows)}</sheetData></worksheet>".encode()
    assert len(list(read_fast(iter([data])))) == 3000
    assert sum(map(len, sheet_xml._cells)) < len(data) / 2
