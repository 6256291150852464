"""A workbook gives what its author sees."""

import io
import random
import re
import zipfile

import openpyxl
import pytest

ROWS = [["rank", "value"], [1, 4.5], [2, 6.5], [3, 7.5]]
SHEET = "xl/worksheets/sheet1.xml"


def saved(rows=ROWS, change=lambda book: None):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book)
    book.save(stream)
    return stream.getvalue()


def edited(data, part, pattern, replacement):
    source, stream = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            text = source.read(name).decode()
            if name == part:
                text, count = re.subn(pattern, replacement, text)
                assert count
            target.writestr(name, text)
    return stream.getvalue()


def with_cell(cell, calculated=False):
    data = edited(saved(), SHEET, '<c r="B2".*?</c>', cell)
    return edited(data, "xl/workbook.xml", ' fullCalcOnLoad="1"', "") if calculated else data


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="B2"><f>2+2</f><v>0</v></c>',
        '<c r="B2"><f>2+2</f><v/></c>',
        '<c r="B2" t="str"><f>2+2</f></c>',
        '<c r="B2"><f t="shared" si="0"/><v>0</v></c>',
        '<c r="C2"><f t="array" ref="B2:C2">D2:E2</f><v>0</v></c><c r="B2"><v>0</v></c>',
    ],
)
def test_an_uncalculated_formula_is_not_zero(read, cell):
    with pytest.raises(ValueError, match="row 2, column 'value'.*never calculated"):
        read(with_cell(cell))


def test_calculated_formulas_are_read(read_past):
    assert read_past(with_cell('<c r="B2"><f>2-2</f><v>0</v></c>', calculated=True)).value[0] == 0
    assert read_past(with_cell('<c r="B2"><f>2+2</f><v>4</v></c>')).value[0] == 4
    blank = with_cell('<c r="B2" t="str"><f>""</f><v></v></c>', calculated=True)
    assert read_past(blank).value.isna().tolist() == [True, False, False]
    assert len(read_past(saved([[*row, "=1+1"] for row in ROWS]))) == 3


def test_zeros_that_libreoffice_saved_without_recalculating(read):
    def resaved(results):
        data = edited(saved(), SHEET, r"<v>(\d)\.5</v>", rf"<f>C2*2</f><v>{results}</v>")
        return edited(data, "xl/workbook.xml", ' fullCalcOnLoad="1"', "")

    with pytest.raises(ValueError, match="row 2.*never calculated.*LibreOffice"):
        read(resaved("0"))
    assert read(edited(resaved(r"\1"), SHEET, "<v>[46]</v>", "<v>0</v>")).value.tolist() == [
        0,
        0,
        7,
    ]


def test_a_name_in_runs_of_rich_text_over_two_lines(read):
    runs = "<r><t>val</t></r><r><rPr><b/></rPr><t>ue_x000D_\n(g)</t></r><rPh><t>a</t></rPh>"
    data = edited(
        saved(), SHEET, '<c r="B1".*?</c>', f'<c r="B1" t="inlineStr"><is>{runs}</is></c>'
    )
    assert read(data).to_numpy().tolist() == ROWS[1:]


def test_workings_set_apart_from_the_table_are_not_a_rank(read_past):
    rows = [["rank 1", "rank 2"], [4.5, 6.5, None, 5.5], [3.5, 7.1, None, 5.3]]
    assert read_past(saved(rows)).value.tolist() == [4.5, 6.5, 3.5, 7.1]


def test_long_whole_numbers_keep_their_digits(read):
    data = edited(saved(), SHEET, r"<v>(\d)\.5</v>", r"<v>170000000000000000\1</v>")
    assert (read(data).value - 17 * 10**17).tolist() == [4, 6, 7]


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_if_named_or_with_a_warning(read, state):
    def workbook(header):
        def change(book):
            shown = book.create_sheet("new")
            shown.append(header)
            shown.append([1, 99])
            book["Sheet"].sheet_state, book.active = state, 1

        return saved(change=change)

    assert read(workbook(["rank", "value"])).value.tolist() == [99]
    assert len(read(workbook(["rank", "value"]), sheet="Sheet")) == 3
    with pytest.raises(UserWarning, match="hidden sheet 'Sheet' was read.*sheet='Sheet'"):
        read(workbook(["rank", "Mass"]))


def test_hidden_rows_are_read_with_a_warning(follow_advice):
    def hide(book):
        book.active.row_dimensions[3].hidden = book.active.column_dimensions["A"].hidden = True

    without, kept = follow_advice(saved(change=hide), "row 3.*is hidden", UserWarning)
    assert (without, kept) == ([[1, 4.5], [3, 7.5]], ROWS[1:])


def test_a_filter_that_where_repeats_raises_no_doubt(read):
    def filter_to_lead(book):
        book.active.row_dimensions[3].hidden = True

    rows = [["rank", "value", "metal"], [1, 4.5, "Pb"], [1, 0.5, "Cd"], [2, 6.5, "Pb"]]
    data = saved(rows, filter_to_lead)
    assert read(data, where={"metal": "Pb"}).value.tolist() == [4.5, 6.5]
    with pytest.raises(UserWarning, match="is hidden"):
        read(data, ignore=["metal"])


def test_a_lone_column_is_not_picked_from_among_sheets(read):
    book = {"years": [["year"], [2023], [2024]], "data": [["rank", "mass"], [1, 4.5], [2, 6.5]]}
    with pytest.raises(ValueError, match="(?s)of sheet 'data'.*with sheet="):
        read(book)
    assert read(book, sheet="years").value.tolist() == [2023, 2024]


def test_rows_and_cells_stored_out_of_order(read):
    data = edited(saved(), SHEET, '(<row r="1".*?</row>.*?</row>)(.*</row>)', r"\2\1")
    data = edited(data, SHEET, '(<c r="A3".*?</c>)(<c r="B3".*?</c>)', r"\2\1")
    assert read(data).to_numpy().tolist() == ROWS[1:]


@pytest.mark.parametrize(
    "part, pattern, replacement",
    [
        (SHEET, "</sheetData>.*", ""),
        (SHEET, "<v>4.5</v>", "<v>x</v>"),
        (SHEET, '<c r="B2" t="n"><v>4.5', '<c r="B2" t="s"><v>45'),
        (SHEET, 'r="([AB]?)3"', r'r="\g<1>2"'),
        (SHEET, "<worksheet", "<!DOCTYPE w><worksheet"),
        ("xl/workbook.xml", "<sheets>.*</sheets>", ""),
        ("xl/_rels/workbook.xml.rels", "sheet1", "gone"),
    ],
)
def test_damaged_content(read, part, pattern, replacement):
    with pytest.raises(ValueError, match="^sample: .*damaged"):
        read(edited(saved(), part, pattern, replacement))


def test_a_changed_byte_gives_the_sample_or_an_error_that_names_the_file(read):
    rng, data, refused = random.Random(5), saved(), 0
    for _ in range(400):
        broken = bytearray(data)
        broken[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
        try:
            assert read(bytes(broken)).to_numpy().tolist() == ROWS[1:]
        except ValueError as error:
            assert str(error).startswith("sample: ")
            refused += 1
    assert refused > 50


def raised(text, digits):
    style = '<rPr><vertAlign val="superscript"/></rPr>'
    runs = f"<r><t>{text}</t></r><r>{style}<t>{digits}</t></r>"
    return f'<c r="B2" t="inlineStr"><is>{runs}</is></c>'


@pytest.mark.parametrize("text, digits", [("10", "3"), ("&lt;0.5", "1"), ("2e", "-3")])
def test_a_raised_digit_is_not_joined_to_its_number(read, text, digits):
    with pytest.raises(ValueError, match="row 2.*raised digit"):
        read(with_cell(raised(text, digits)))


def test_a_raised_digit_in_a_name(read):
    data = edited(saved(), SHEET, '<c r="B1".*?</c>', raised("Area m", "2").replace("B2", "B1"))
    assert read(data, columns={"value": "Area m2"}).to_numpy().tolist() == ROWS[1:]


def test_a_name_over_two_lines(read):
    data = saved([["rank", "value_x000A_(g)"], *ROWS[1:]])
    assert read(data).to_numpy().tolist() == ROWS[1:]


def formatted(code):
    def change(book):
        book.active["B2"].number_format = code

    return saved(change=change)


@pytest.mark.parametrize("code", ["[h]:mm", "[mm]:ss"])
def test_a_duration_is_not_called_a_date(read, code):
    with pytest.raises(ValueError, match="'4 days, 12:00:00'.*duration: write it as a number"):
        read(formatted(code))


@pytest.mark.parametrize("number", [14, 27, 36, 50, 58])
def test_a_date_in_a_built_in_format(read, number):
    data = edited(formatted("mm-dd-yy"), "xl/styles.xml", 'numFmtId="14"', f'numFmtId="{number}"')
    with pytest.raises(ValueError, match="'1900-01-04 12:00:00' is not a number"):
        read(data)


def test_a_date_is_found_whatever_the_case_of_the_part_that_says_so(read):
    data = edited(formatted("mm-dd-yy"), "xl/_rels/workbook.xml.rels", "styles.xml", "Styles.xml")
    with pytest.raises(ValueError, match="'1900-01-04 12:00:00' is not a number"):
        read(data)


@pytest.mark.parametrize(
    "cell, setting",
    [
        ('<c r="B2"><f>2+2</f><v>0</v></c>', ' calcOnSave="0"'),
        ('<c r="B2" t="str"><f>2+2</f><v></v></c>', ' fullCalcOnLoad="1"'),
        ('<c r="B2"><f>2+2</f></c>', ""),
    ],
)
def test_other_signs_of_an_uncalculated_formula(read, cell, setting):
    with pytest.raises(ValueError, match="never calculated"):
        read(edited(with_cell(cell), "xl/workbook.xml", ' fullCalcOnLoad="1"', setting))


def test_a_stored_infinity_is_not_a_limit(read):
    with pytest.raises(ValueError, match="'INF' is not a number"):
        read(with_cell('<c r="B2"><v>INF</v></c>'))


def test_an_empty_cell_with_a_format_is_no_row(read):
    def change(book):
        book.active["B9"].number_format = "0.0"

    assert len(read(saved([["value"], [4.5]], change))) == 1
