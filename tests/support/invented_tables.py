"""Invented ETAs in four languages and many layouts, and a short way to load them without a warehouse."""

from itertools import product

from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from hangerdb.pipeline.identity.identify import identify
from hangerdb.pipeline.readers import read_document
from hangerdb.pipeline.tables import recognise
from hangerdb.validation.validate import checked_rows

COVER = ["European Technical Assessment ETA-31/0042 of 2031/03/04", "Manufacturer:", "Nordbeslag AB"]
WIDTHS = range(40, 64, 2)
NAILINGS = ("full", "partial")
FACTORS = ("n_h", "n_j", "k_h1", "k_h2", "e1_mm", "e2_mm")
SIZES = ("width_mm", "height_mm")

LANGUAGES = {
    "en": {
        "caption": "Table B{n}: Joist hanger Blank {blank} with {side} flanges: Form factors; eJ,0 = 32 mm",
        "words": "external|internal|full nailing|partial nailing|Nail pattern|Blank [mm]",
        "columns": "B [mm]|H [mm]|n<sub>H</sub>|n<sub>J</sub>|k<sub>H,1</sub>|k<sub>H,2</sub>"
        "|e<sub>1</sub> [mm]|e2 [mm]",
    },
    "de": {
        "caption": "Tabelle C.{n}: Balkenschuh mit {side} Laschen, Zuschnittlänge {blank} mm, eJ,0 = 32 mm",
        "words": "außenliegenden|innenliegenden|Vollausnagelung|Teilausnagelung|Ausnagelung|Zuschnitt",
        "columns": "Breite B in mm|Höhe H in mm|nH|nN|kH,1|kH,2|e1 in mm|e2 in mm",
    },
    "fr": {
        "caption": "Tableau {n} : Sabot à ailes {side}, développé {blank} mm, dimensions intérieures, eJ,0 = 32 mm",
        "words": "extérieures|intérieures|Clouage total|Clouage partiel|Clouage|Développé (mm)",
        "columns": "Largeur intérieure (mm)|Hauteur (mm)|Pointes porteur|Pointes solive|KH1|KH2|e1 (mm)|e2 (mm)",
    },
    "da": {
        "caption": "Tabel B{n}: Bjælkesko med {side} flige, {blank} mm emne: Formfaktorer, eJ,0 = 32 mm",
        "words": "udvendige|indvendige|Fuld udsømning|Delvis udsømning|Udsømning|Emnelængde",
        "columns": "Bredde|Højde|n H|n J|k H.1 [-]|k H.2 [-]|e 1|e 2",
    },
}


def truth(blank, width, nailing):
    """The values of one row: k_H,1 is straight in the width, e_1 and e_2 are quadratic."""
    share = 1 if nailing == "full" else 0.55
    return {
        "blank_mm": blank,
        "width_mm": width,
        "height_mm": (blank - width) // 2,
        "n_h": blank // 20 if nailing == "full" else blank // 40,
        "n_j": blank // 40 if nailing == "full" else blank // 80,
        "k_h1": round(share * (blank / 7 - width / 5), 1),
        "k_h2": round(share * blank / 13, 1),
        "e1_mm": round(share * (3 * blank + 12 * width + width**2 / 10)),
        "e2_mm": round(share * (blank + 3 * width + width**2 / 50)),
    }


def labels(language):
    """The language's label for each field and each word."""
    words = ("external", "internal", *NAILINGS, "nailing", "blank_mm")
    spellings = LANGUAGES[language]
    return dict(zip((*words, *SIZES, *FACTORS), f"{spellings['words']}|{spellings['columns']}".split("|"), strict=True))


def caption(language="en", blank=320, side="external", n=1):
    return LANGUAGES[language]["caption"].format(n=n, blank=blank, side=labels(language)[side])


def cell(value):
    return str(value).replace(".", ",")


def side_by_side(language="en", blank=320, sizes=SIZES, factors=FACTORS, nailings=NAILINGS, widths=WIDTHS):
    """Two header rows, the first with a label over each block, and a row for each width."""
    label, gap = labels(language), [""] * (len(factors) - 1)
    top = [label[name] for name in sizes] + [text for nailing in nailings for text in (label[nailing], *gap)]
    second = [""] * len(sizes) + [label[name] for name in factors] * len(nailings)
    columns = [*product(["full"], sizes), *product(nailings, factors)]
    return [top, second, *([cell(truth(blank, w, nailing)[name]) for nailing, name in columns] for w in widths)]


def interleaved(language="en", blank=320):
    """Each factor over a column for full and one for partial nailing."""
    label = labels(language)
    top = [label[name] for name in SIZES] + [text for name in FACTORS for text in (label[name], "")]
    second = ["", ""] + [label[nailing] for nailing in NAILINGS] * len(FACTORS)
    columns = [*product(SIZES, ["full"]), *product(FACTORS, NAILINGS)]
    return [top, second, *([cell(truth(blank, w, nailing)[name]) for name, nailing in columns] for w in WIDTHS)]


def one_header_row(language="en", blank=320):
    """The nailing in the label of each column, and the sizes last."""
    label = labels(language)
    columns = [*product(FACTORS[::-1], NAILINGS[::-1]), *product(SIZES, ["full"])]
    header = [label[name] if name in SIZES else f"{label[name]} {label[nailing]}" for name, nailing in columns]
    return [header, *([cell(truth(blank, w, nailing)[name]) for name, nailing in columns] for w in WIDTHS)]


def nailing_column(language="en", blank=320):
    """A row for each width and nailing."""
    label, names = labels(language), ("blank_mm", *SIZES, "nailing", *FACTORS)
    rows = ({**truth(blank, w, nailing), "nailing": label[nailing]} for w, nailing in product(WIDTHS, NAILINGS))
    return [[label[name] for name in names], *([cell(row[name]) for name in names] for row in rows)]


def write_transcript(path, blocks):
    """Blocks are lines of text, and tables as lists of rows."""
    texts = [block if isinstance(block, str) else "\n".join(map("\t".join, block)) for block in (*COVER, *blocks)]
    path.write_text("\n\n".join(texts), encoding="utf-8")
    return path


def write_pdf(path, blocks):
    """As `write_transcript`. A label in a table's first row spans the empty cells beside or below it."""
    style = getSampleStyleSheet()["BodyText"].clone("small", fontSize=7, leading=10)
    story = [
        Paragraph(block, style) if isinstance(block, str) else _pdf_table(block, style) for block in (*COVER, *blocks)
    ]
    SimpleDocTemplate(str(path), pagesize=landscape(A4), invariant=True).build(story)
    return path


def _pdf_table(rows, style):
    commands = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
    starts = [col for col, text in enumerate(rows[0]) if text]
    for start, end in zip(starts, [*starts[1:], len(rows[0])], strict=True):
        commands.append(("SPAN", (start, 0), (end - 1, int(not rows[1][start]))))
    cells = [[Paragraph(text, style) for text in row] for row in rows]
    return Table(cells, colWidths=770 / len(rows[0]), style=commands, spaceBefore=8, spaceAfter=14)


class Loaded:
    """What the interpreter and the checks make of a file."""

    def __init__(self, path, profile=None):
        self.document = read_document(path)
        self.recognition = recognise(self.document, profile)
        self.checked = checked_rows(self.document, self.recognition, profile, identify(self.document, {}))
        self.states = [outcome.state for outcome in self.recognition.outcomes]

    def rows(self, kind, *names):
        return [tuple(row.get(name) for name in names) for row in self.checked.of(kind)]

    @property
    def rules(self):
        """The rules of all findings."""
        held = (finding for _, _, value in self.checked.values() for finding in value.findings)
        return {finding.rule for finding in (*self.checked.findings, *held)}

    def untrue(self):
        """The form factors that differ from `truth`, each with its status."""
        return {
            (row.get("width_mm"), row.get("nailing"), name): row.values[name].status
            for row in self.checked.of("form_factors")
            for name, value in truth(int(row.get("blank_mm")), row.get("width_mm") or 0, row.get("nailing")).items()
            if name in row.values and row.get(name) != value
        }
