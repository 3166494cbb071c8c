"""Number, date and holder come from the document. The covers here are made up in the layouts of several bodies."""

import csv
from datetime import date

import pytest
from reportlab.pdfgen.canvas import Canvas

from hangerdb.pipeline.identity.dates import find_dates
from hangerdb.pipeline.identity.identify import identify
from hangerdb.pipeline.model import Identity, RawDocument, Replaced, TextLine
from hangerdb.pipeline.profile.files import load_profiles
from hangerdb.pipeline.readers import read_document

ETA, ISSUED = "ETA-31/0042", date(2031, 3, 4)


@pytest.fixture
def identified(tmp_path):
    """The identity of a transcript whose lines are parted by `|`. The file's name misleads."""

    def run(text):
        path = tmp_path / "ETA-11-1111_2011.txt"
        path.write_text(text.replace(" | ", "\n"), encoding="utf-8")
        return identify(read_document(path), load_profiles())

    return run


@pytest.mark.parametrize(
    "text",
    [
        *("2031-03-04", "2031/03/04", "04/03/2031", "04.03.2031", "4. 3. 2031", "04-03-2031", "2031–03–04"),
        *("4 March 2031", "4th of March 2031", "4^{th} March, 2031", "March 4, 2031", "4-Mar-2031", "4 MARCH 2031"),
        *("4. März 2031", "4 mars 2031", "4. marts 2031", "4 marzo 2031", "4 marca 2031 r.", "4 de marzo de 2031"),
        *("4 maart 2031", "4. března 2031", "4. maaliskuuta 2031"),
    ],
)
def test_spellings_of_a_date(text):
    assert find_dates(f"of {text} by") == [ISSUED]


@pytest.mark.parametrize("text", ["31/02/2031", "March 2031", "No 305/2011", "4 jui 2031", "EAD 130186-00-0603"])
def test_no_date(text):
    assert find_dates(text) == []


def test_a_term_is_two_dates():
    assert find_dates("01.09.2008 - 05.08.2013") == [date(2008, 9, 1), date(2013, 8, 5)]


COVERS = {
    "wrapped title": "European Technical ETA-31/0042 | Assessment of 4 March 2031 | General Part | Trade name X"
    " | Manufacturer Nord GmbH | This version replaces ETA-31/0042 issued on 19 February 2028",
    "German": "Europäische | Technische Bewertung | ETA-31/0042 | vom 4. März 2031 | Handelsname des Bauprodukts"
    " | Hersteller | Nord GmbH Hafenweg 2 | Diese Fassung ersetzt | ETA-12/0001 vom 1. Mai 2012",
    "French and English": "Evaluation Technique Européenne ETE-31/0042 du 04/03/2031 | European Technical Assessment"
    " ETA-31/0042 | Nom commercial | Titulaire : | Manufacturer | Nord GmbH"
    " | Cette évaluation remplace ETE-31/0042 du 01/01/2020",
    "Danish": "Europæisk Teknisk Vurdering ETA-31/0042 af 2031/03/04 | Handelsnavn: X | Producent: | Nord GmbH",
    "Italian": "Valutazione Tecnica Europea | ETA 31/0042 del 04/03/2031 | Denominazione commerciale X"
    " | Fabbricante Nord GmbH | sostituisce ETA 31/0042 del 02/02/2022",
    "Polish": "Europejska Ocena Techniczna ETA-31/0042 | z dnia 4 marca 2031 r."
    " | Nazwa handlowa X | Producent Nord GmbH",
    "Czech": "Evropské technické posouzení ETA 31/0042 ze dne 4. 3. 2031 | Obchodní název X | Výrobce Nord GmbH",
    "Spanish": "Evaluación Técnica Europea ETE 31/0042 de 04/03/2031 | Nombre comercial X | Fabricante: Nord GmbH",
    "as a table": "European Technical Assessment\tETA-31/0042 of 04.03.2031 | Trade name\tX | Manufacturer\tNord GmbH",
    "labelled date": "European Technical Assessment No. ETA-31/0042 | Regulation (EU) No 305/2011 of 9 March 2011"
    " | Trade name: X | Manufacturer: Nord GmbH | Date of issue: | 4 March 2031",
    "replaced issue named first": "This European Technical Assessment replaces | ETA-12/0001 of 2012/05/01"
    " | Trade name: X | European Technical Assessment ETA-31/0042 of 2031/03/04 | Manufacturer: Nord GmbH",
    "replaced issue named by its title": "European Technical Assessment ETA-31/0042 of 2031/03/04"
    " | Manufacturer: Nord GmbH"
    " | This version replaces: | European Technical Approval ETA-12/0001 with validity from 01.05.2012 to 01.05.2017",
    "behind a declaration": "Declaration of Performance | European Technical Assessment: ETA-31/0042 of 2029/01/01"
    " | Manufacturer: Import AB | European Technical Assessment ETA-31/0042 of 2031/03/04 | I General Part"
    " | Trade name: X | Manufacturer: | Nord GmbH",
    "signed and stamped later": "Validation: signed 28/09/2031"
    " | European Technical Assessment ETA 31/0042 of 04/03/2031"
    " | Manufacturer: Nord GmbH | Validación de firma 29/09/2031",
    "date only in the page headers": "European Technical Assessment ETA-31/0042 | Manufacturer: Nord GmbH"
    " | This version replaces: | The ETA with the same number issued on 2028-06-19"
    " | Page 2 of 9 of European Technical Assessment no. ETA-31/0042, issued on 2031-03-04",
}


@pytest.mark.parametrize("name", COVERS)
def test_covers(identified, name):
    assert identified(COVERS[name]) == Identity(ETA, ISSUED, "Nord GmbH")


@pytest.mark.parametrize(
    "term",
    [
        "Valid from: 2031-03-04 | to: 2036-03-03",
        "Geltungsdauer: vom 4. März 2031 | Validity: from | bis 3. März 2036",
        "Valid from 4 March 2031 | Valid until 3 March 2036",
        "Validity: from | to | Manufacturing plant | Joist hangers | 04.03.2031 | 03.03.2036",
    ],
)
def test_an_approval_runs_for_a_term(identified, term):
    replaced = "This ETA replaces the previous ETA with the same number and validity from 2026-01-04 | to 2031-01-04"
    cover = f"European Technical Approval ETA-31/0042 | {replaced} | Trade name: X | Holder of approval: Nord A/S"
    assert identified(f"{cover} | {term}") == Identity(ETA, ISSUED, "Nord A/S", date(2036, 3, 3))


@pytest.mark.parametrize(
    "rest",
    [
        " | Manufacturer: Nord GmbH | This version replaces: | The ETA with the same number | issued on 2028-06-19",
        " | This version replaces the ETA of | 2028-06-19 | Manufacturer: Nord GmbH",
        " | Manufacturer: Nord GmbH | On the basis of: | EAD 130186-00-0603 of 12 July 2018",
        " of 2031/03/04 or 2031/04/05 | Manufacturer: Nord GmbH",
        " of 31/02/2031 | Manufacturer: Nord GmbH | Test report of 5 May 2030",
        " | Manufacturer: Nord GmbH | Page 2 of ETA-31/0042 of 2031-03-04 | Page 3 of ETA-31/0042 of 2028-06-19",
    ],
)
def test_an_unclear_cover_gives_no_date(identified, rest):
    assert identified(f"European Technical Assessment ETA-31/0042{rest}") == Identity(ETA, None, "Nord GmbH")


@pytest.mark.parametrize(
    "text",
    [
        "Our hangers are made to European Technical Assessment ETA-31/0042 of 2031/03/04.",
        "Leistungserklärung | Europäische Technische Bewertung: ETA-31/0042 vom 04.03.2031 | Hersteller: Nord GmbH",
        "Manufacturer: Nord GmbH | This version replaces | European Technical Assessment ETA-12/0001 of 2012/05/01",
        "Some text. | " * 20 + "Nails to this European Technical Approval | ETA-04/0013 | 4,0 x 40",
    ],
)
def test_a_cited_eta_is_not_the_document(identified, text):
    assert identified(text) == Identity()


@pytest.mark.parametrize("upside_down", [False, True])
def test_a_value_belongs_to_the_label_beside_it(upside_down):
    labels = ["European Technical", "Assessment", "Trade name", "Manufacturer", "Manufacturing plant"]
    values = ["ETA-31/0042", "of 4 March 2031", "Hanger X", "NORD", "Werk Süd GmbH"]
    lines = []
    for left, column in (50, labels), (300, values):
        for row, text in enumerate(column):
            top = 700 - 30 * row if upside_down else 100 + 30 * row
            lines.append(TextLine(text, page=1, box=(left, top - left / 200, left + 150, top + 10)))
    assert identify(RawDocument("scan", [], lines), {}) == Identity(ETA, ISSUED, "NORD")


FIVE = {
    "ETA-06-0270_2014": Identity("ETA-06/0270", date(2014, 9, 2), "SIMPSON STRONG-TIE A/S"),
    "ETA-07-0043_issue2": Identity("ETA-07/0043", None, "Simpson Strong-Tie", issue="2.0"),
    "ETA-08-0007_2015": Identity("ETA-08/0007", date(2015, 8, 11), "Sima Industri ApS"),
    "ETA-08-0184_2010": Identity(
        "ETA-08/0184", date(2010, 8, 23), "BB Stanz- und Umformtechnik GmbH", date(2013, 8, 31)
    ),
    "ETA-23-0235_2023": Identity("ETA-23/0235", date(2023, 4, 24), "ESSVE Produkter AB"),
}


@pytest.mark.parametrize("name", FIVE)
def test_the_starter_set(name, request):
    extract = request.config.rootpath / "raw_pdfs" / f"{name}_extract.pdf"
    assert identify(read_document(extract, [1]), {}) == FIVE[name]


@pytest.mark.parametrize("name", FIVE)
def test_the_full_documents(corpus, name):
    transcript = read_document(corpus / "etas" / "transcripts" / f"{name}.txt")
    typeset = read_document(corpus / "etas" / "typeset" / f"{name}.pdf", None if "0043" in name else range(1, 5))
    assert identify(transcript, load_profiles()) == identify(typeset, load_profiles()) == FIVE[name]


def test_a_later_issue_behind_the_old_declaration(corpus, identified):
    text = (corpus / "etas" / "transcripts" / "ETA-23-0235_2023.txt").read_text(encoding="utf-8")
    assert identified(text.replace("of 2023/04/24", "of 2026/01/15")).issued == date(2026, 1, 15)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ETA-18-0447", Identity("ETA-18/0447", date(2021, 7, 5), "TECNARIA SpA")),
        ("ETA-18-0649", Identity("ETA-18/0649", date(2018, 9, 18), "TECNARIA SpA")),
        ("ETA-20-0831", Identity("ETA-20/0831", date(2023, 9, 18), "TECNARIA S.P.A.")),
    ],
)
def test_official_covers(corpus, name, expected):
    assert identify(read_document(corpus / "etas" / "real" / f"{name}.pdf", [1, 2]), {}) == expected


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        (
            "This version replaces: | The ETA with the same number issued on 2028-06- | 19 and expiring on 2033-06-19",
            [0],
        ),
        ("Diese Fassung ersetzt | ETA-31/0042 vom 19. Juni 2028 | Übersetzung vom 1. Mai 2031", [0]),
        ("Cette évaluation remplace ETE-31/0042 du 19/06/2028 et ETE-12/0001", [0, 1]),
        ("This ETA replaces the previous ETA 12/0001", [1]),
        ("This version replaces: | Translations shall correspond to the original of 4 March 2031.", []),
        ("Nails to ETA-12/0001 of 2012/05/01 may be used, if each replaces one screw.", []),
    ],
)
def test_what_an_issue_replaces(identified, statement, expected):
    known = [Replaced(ETA, date(2028, 6, 19)), Replaced("ETA-12/0001")]
    cover = f"European Technical Assessment ETA-31/0042 of 2031/03/04 | Manufacturer: Nord GmbH | {statement}"
    assert identified(cover).replaces == tuple(known[index] for index in expected)


@pytest.mark.parametrize(
    ("entries", "holder"),
    [
        ("Trade name: | Holder of approval: | Nord hanger 70 | Nord Metall | Hafenstr. 2 | Kiel", "Nord Metall"),
        ("Trade name: | Holder of approval: | Nord GmbH hangers, type A | Nord Metall AB | Lund", "Nord Metall AB"),
        ("Trade name: | Holder of approval: | Nord hanger 70 | Nord Metall | Kiel", None),
        ("Obchodní název X | Výrobce | Výrobní závod | Nord Sp.z o.o.", "Nord Sp.z o.o."),
    ],
)
def test_labels_in_a_column_of_their_own(identified, entries, holder):
    assert identified(f"European Technical Assessment ETA-31/0042 of 2031/03/04 | {entries}").holder == holder


@pytest.mark.parametrize(
    ("entry", "holder"),
    [
        ("Zakład Metalowy Nord Sp. z o.o. ul. Polna 4", "Zakład Metalowy Nord Sp. z o.o."),
        ("Nord Hangers plc Mill Road 16 AB1 2CD Town", "Nord Hangers plc"),
        ("Conectores Nord S.L.U. Calle Mayor 5", "Conectores Nord S.L.U."),
        ("Nord Steel Ostas iela 20 LV-3499 Town", None),
    ],
)
def test_a_holder_in_one_line_with_the_address(identified, entry, holder):
    cover = (
        f"Europeisk teknisk bedømmelse ETA-31/0042 | utstedt den 4. mars 2031 | Produsent: {entry} | Produksjonssted: A"
    )
    assert identified(cover) == Identity(ETA, ISSUED, holder)


def test_a_cover_in_two_boxes_side_by_side(tmp_path):
    entries = [
        ("Assessment Body:", ["Example Institute AB"]),
        ("Trade name:", ["NB joist hangers"]),
        ("Manufacturer:", ["Nordbeslag AB", "Example Road 5"]),
        ("Manufacturing plant:", ["Plant 2"]),
    ]
    canvas = Canvas(str(tmp_path / "cover.pdf"))
    canvas.drawString(60, 760, "European Technical Assessment ETA-31/0042 of 2031/03/04")
    canvas.grid([55, 240, 500], [720, 540])
    for row, (label, lines) in enumerate(entries):
        canvas.drawString(60, 700 - 40 * row, label)
        for index, line in enumerate(lines):
            canvas.drawString(250, 700 - 40 * row - 14 * index, line)
    canvas.save()
    assert identify(read_document(tmp_path / "cover.pdf"), {}).holder == "Nordbeslag AB"


def test_a_title_below_the_entries(identified):
    entries = "Handelsbezeichnung | X | Zulassungsinhaber | Nord GmbH | Geltungsdauer: vom 4. März 2031 | Herstellwerk"
    assert identified(f"{entries} | Europäische Technische Zulassung ETA-31/0042") == Identity(ETA, ISSUED, "Nord GmbH")


def test_real_covers(corpus):
    """Three covers have lost digits of their number, or all of it. No number is guessed for them."""
    folder = corpus / "etas" / "covers"
    with (folder / "known_etas.csv").open(encoding="utf-8") as file:
        known = [row for row in csv.DictReader(file) if row["cover_file"]]
    for row in known:
        found = identify(read_document(folder / row["cover_file"]), {})
        is_damaged = row["cover_file"] in ("04-0042_undated.txt", "06-0270_undated.txt")
        assert (found.eta or "", found.holder) == ("" if is_damaged else row["eta"], row["holder"])
        assert (str(found.issued or ""), str(found.valid_until or "")) == (row["issued"], row["valid_until"])
        if row["replaces"][:2] in ("", "20"):
            assert ", ".join(str(old.issued) for old in found.replaces) == row["replaces"]
