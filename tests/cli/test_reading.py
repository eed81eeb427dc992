"""The JSON and CSV readers: ordinary forms give the same jobs, and the rest a clear message."""

import csv
import io

import pytest
from program import refusal, run

JOBS = [("Café", 12, 3), ("Weld, grind", 1250, 10), ("Pack", 4, 1)]
TABLE = 'job,p,w\nCafé,12,3\n"Weld, grind",1250,10\nPack,4,1\n'
SEMICOLONS = "job;p;w\nCafé;12,0;3\nWeld, grind;1.250,00;10\nPack;4;1\n"


def read(data, *flags):
    """Returns the jobs as the program understood them, and its notes."""
    done = run(data, "-m", 9, "--csv", "-", *flags)
    assert done.returncode == 0, done.stderr
    rows = csv.DictReader(io.StringIO(done.stdout.removeprefix("\ufeff")))
    notes = "".join(line for line in done.stderr.splitlines() if "note:" in line)
    return [(row["job"], int(row["duration"]), int(row["weight"])) for row in rows], notes


ORDINARY_TABLES = {
    "plain": TABLE,
    "semicolons": SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t"),
    "separator line": "sep=;\r\n" + SEMICOLONS,
    "CR LF": TABLE.replace("\n", "\r\n"),
    "CR": TABLE.replace("\n", "\r"),
    "no last line end": TABLE.rstrip(),
    "Ctrl-Z": TABLE + "\x1a",
    "UTF-8 mark": TABLE.encode("utf-8-sig"),
    "UTF-16": TABLE.encode("utf-16"),
    "UTF-16BE": ("\ufeff" + TABLE).encode("utf-16-be"),
    "UTF-16 without a mark": TABLE.encode("utf-16-le"),
    "UTF-32": TABLE.encode("utf-32"),
    "title": 'Duration\n"Week" 12; plan,,\n[draft]\n\n' + TABLE,
    "title in brackets": "[2026] plan\n" + TABLE,
    "empty rows": TABLE.replace("\n", "\n\n,,\n"),
    "comment": TABLE + "# checked\n",
    "header again": TABLE.replace("Pack", "job,p,w\nPack"),
    "headings": TABLE.replace("job,p,w", ' NAME ,"Processing\nTime (min)",Weight'),
    "spaces": TABLE.replace(",12,", " ,\xa012 ,"),
    "extra columns": "id,W,customer,Name,Duration,\n1,3,x,Café,12,\n"
    '2,10,,"Weld, grind",1250\n3,1,5" pipe,Pack,4,,\n',
}


@pytest.mark.parametrize("form", ORDINARY_TABLES)
def test_ordinary_tables(form):
    assert read(ORDINARY_TABLES[form]) == (JOBS, "")


@pytest.mark.parametrize(
    "text",
    ["1250.0", "1250,00", "+1250", "01250", "1.250E+03", "1,25e3", "1,250.00", "1 250", "1'250"],
)
def test_spellings_of_a_whole_number(text):
    assert read(f"p\n{text}\n") == ([("1", 1250, 1)], "")


def test_the_decimal_mark_settles_what_is_ambiguous():
    assert read("p;w\n1,000;2.000\n", "--decimal-mark", "point")[0] == [("1", 1000, 2)]
    assert read("p;w\n1,000;2.000\n", "--decimal-mark", "comma")[0] == [("1", 1, 2000)]
    assert read("p;w\n1,234,567;12,34,567\n")[0] == [("1", 1234567, 1234567)]


def test_columns_named_by_flags():
    table = TABLE.replace("job,p,w", "Auftrag,Dauer,Gewicht")
    flags = ["--name-column", "auftrag", "--p-column", "Dauer", "--w-column", "Gewicht"]
    assert read(table, *flags) == (JOBS, "")
    assert 'no column "rank"' in refusal(TABLE, "--w-column", "rank")


def test_code_pages():
    assert read("job,p\nСварка,2\n".encode("cp1251"), "--encoding", "cp1251")[0][0][0] == "Сварка"  # noqa: RUF001
    jobs, notes = read("job,p\nÄÖÜ,1\n".encode() + b"\xff,2\n")
    assert [name for name, _, _ in jobs] == ["ÄÖÜ", "\ufffd"] and "line 3, column 1" in notes


@pytest.mark.parametrize(
    ("table", "jobs", "remark"),
    [
        (TABLE.encode("cp1252"), JOBS, "--encoding"),
        (TABLE + "Total:,1266,14\n", JOBS, "line 5: note: the last row adds up"),
        (TABLE + ",1266,\n", JOBS, "line 5: note: the last row adds up"),
        (TABLE + "Total,7,2\n", [*JOBS, ("Total", 7, 2)], "line 5: note: this row is taken"),
        (TABLE.replace("4,1", "4,"), JOBS, "line 4, column 3: note: the weight is empty"),
        ("job,p,wieght\na,2,5\n", [("a", 2, 1)], "every weight is 1"),
        ("job,p,w\n", [], "no jobs"),
        ('{"p": [2], "w": [3], "release": [{"p": 5}]}', [("1", 2, 3)], '"release" is ignored'),
    ],
)
def test_every_assumption_gets_a_note(table, jobs, remark):
    found, notes = read(table)
    assert found == jobs and remark in notes


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("a,1e-19,1", 'column 2: the processing time "1e-19" has more than 18 digits'),
        ("a,1,2.0000000000000000000001", "column 3: the weight"),
        ('a,"1,250",1', 'column 2: the processing time "1,250" is ambiguous'),
        ("a,1.000,1", "is ambiguous"),
        ("a,1.23457E+11,1", "rounded by a spreadsheet"),
        ("a,-3,1", "is negative"),
        ("a,1,n/a", 'column 3: the weight "n/a" is not a number'),
        ("a,1:75,1", "from 00 to 59"),
        ("a,3 shifts,1", "is not a number"),
        ("a,5 min 1 h,1", "is not a number"),
        ("a,1 2,1", "is not a number"),
        ("a,01.02.2024,1", "is not a number"),
        ("a,9223372036854775808,1", "is too large"),
        ("a,1e99999999999999999999,1", "is too large"),
        ("a,,1", "column 2: the processing time is missing"),
        ("a,12,5,1", 'column 4: "1" stands past'),
        ('a,1,"2\nb,3,4', "column 3: the quote that opens this cell is never closed"),
        ('"Big" job,1,2\n"b",3,4', "column 1: text follows the closing quote"),
        ("a\0,1,1", "column 2: a null byte"),
        pytest.param("a" * 2**20 + ",1,1", "longer than 1 MiB", id="long row"),
    ],
)
def test_bad_rows_are_located(row, message):
    said = refusal(f'Plan\r\njob,p,w\r\n"two\r\nlines",1,1\r\n{row}\r\n', "-m", 2)
    assert "line 5, column" in said and message in said


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (" \n", "the file is empty"),
        ("a,1,2\n", "header row"),
        ("job,p,duration\n", 'line 1, column 3: both "p" and "duration"'),
        (TABLE, "add -m N"),
        (b"PK\3\4\0\0", "save the sheet as CSV"),
        (b"\xff\xfep\0\n\0\0\xd8", "line 2, column 1: this is not valid UTF-16LE"),
        (b"\xef\xbb\xbfjob,p\n\xf4\x90\x80\x80,1", "line 2, column 1: this is not valid UTF-8"),
        ("```json\n{}\n```", "Markdown"),
        ("[1, 2]", "must be an object"),
        ('{"m": 2, "p": [1]}', '"w", the array of weights, is missing'),
        ('{"m": 2, "p": [1], "w": [1, 2]}', "same length"),
        ('{"m": 0, "p": [1], "w": [1]}', "number of machines"),
        ('{"m": [2]}', '"m" must be a whole number, not an array'),
        ('{"p": 3}', '"p" must be an array'),
        ('{"p": [1], "p": [2]}', '"p" is given twice'),
        ('{"p": [1,\n -2], "w": [1, 1]}', "line 2, column 2: p[2] = -2 is negative"),
        ('{"w": [null]}', "w[1] must be a number, not null"),
        ('{"p": [1, [1]]}', "p[2] must be a number, like p[1], not an array"),
        ('{"p": [1, "two"], "w": [1, 1]}', 'p[2] = "two" is not a number'),
        ('{"p": [1e19], "w": [1]}', "is too large"),
        ('{"p": [1, 2', "line 1, column 12: invalid JSON"),
        ('{"m": 1, "p": [1], "w": [1]} {}', "invalid JSON"),
        pytest.param('{"x": ' + "[" * 1000, "nested more than 100 deep", id="nesting"),
    ],
)
def test_bad_files_name_the_cause(data, message):
    assert message in refusal(data)


def test_ordinary_json():
    text = '// plan\n{"W": [3.0, 1e1],\r\n"p": [12, 9007199254740993], "m": 2}\n'
    for encoding in ["utf-8", "utf-8-sig", "utf-16"]:
        assert read(text.encode(encoding)) == ([("1", 12, 3), ("2", 2**53 + 1, 10)], "")


def test_too_many_jobs():
    assert "more than 20,000,000 jobs" in refusal(b'{"p": [' + b"1," * 20_000_000 + b"1]}")
