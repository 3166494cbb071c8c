"""Sets a small table in a PDF, in many styles, so that a test can change the page and knows what a person sees."""

import random
from dataclasses import dataclass, field
from pathlib import Path

import reportlab
from reportlab.pdfbase import pdfdoc, pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from hangerdb.pipeline.readers import read_document

HEADER = ["Type", "B [mm]", "H [mm]", "Nails", "Down [kN]", "Up [kN]"]
CAPTION = "Table 4: Characteristic capacities"
FONTS = Path(reportlab.__file__).parent / "fonts"
pdfmetrics.registerFont(TTFont("Vera", FONTS / "Vera.ttf"))


def body(seed, count=6):
    chance = random.Random(seed)
    rows = []
    for n in range(count):
        loads = (f"{chance.uniform(5, 40):.2f}".replace(".", ",") for _ in range(2))
        rows.append([f"KL {200 + 30 * n}", str(40 + 6 * n), str(97 + 11 * n), str(6 + 2 * n), *loads])
    return rows


@dataclass
class Sheet:
    """A page. The seed chooses font, size, spacing and alignment."""

    path: Path
    seed: int
    rows: list = field(default_factory=list)
    left: float = 60
    top: float = 700
    glyph_by_glyph: bool = False

    def __post_init__(self):
        chance = random.Random(self.seed)
        self.font = ["Helvetica", "Times-Roman", "Vera", "Courier"][self.seed % 4]
        self.size = chance.choice([7, 8, 9, 10])
        self.pitch = self.size * chance.uniform(1.45, 2.0)
        self.align = ["centre", "left", "right"][self.seed % 3]
        self.widths = [self.size * chance.uniform(7.2, 8) for _ in HEADER]
        self.rows = self.rows or [list(HEADER), *body(self.seed)]
        self.canvas = Canvas(str(self.path), pagesize=(842, 760), pageCompression=0)
        self.canvas.setLineWidth(0.5)

    def x(self, col):
        return self.left + sum(self.widths[:col])

    def y(self, row):
        return self.top - row * self.pitch

    def box(self, row, col, inset=1.2):
        """Left, bottom, width and height of a cell."""
        return self.x(col) + inset, self.y(row + 1) + inset, self.widths[col] - 2 * inset, self.pitch - 2 * inset

    def width(self, text):
        return pdfmetrics.stringWidth(text, self.font, self.size)

    def place(self, row, col, width, span=1, align=None):
        room = self.x(col + span) - self.x(col) - width
        offset = {"left": 3, "centre": room / 2, "right": room - 3}[align or self.align]
        return self.x(col) + offset, self.y(row + 0.5) - 0.33 * self.size

    def write(self, row, col, text, span=1, align=None, spacing=0):
        x, y = self.place(row, col, self.width(text) + spacing * len(text), span, align)
        self.canvas.setFont(self.font, self.size)
        for piece in text if self.glyph_by_glyph else [text]:
            self.canvas.drawString(x, y, piece, charSpace=spacing)
            x += self.width(piece) + spacing

    def caption(self, text=CAPTION, row=-0.6):
        self.canvas.setFont(self.font, self.size + 1)
        self.canvas.drawString(self.left, self.y(row), text)

    def text(self, but=()):
        for row, texts in enumerate(self.rows):
            for col, text in enumerate(texts):
                if text and (row, col) not in but:
                    self.write(row, col, text)

    def rules(self, rows=None, cols=None):
        """By default all. Negative numbers count from the end."""
        down, across = range(len(self.rows) + 1), range(len(self.widths) + 1)
        for row in down if rows is None else rows:
            self.canvas.line(self.x(0), self.y(down[row]), self.x(across[-1]), self.y(down[row]))
        for col in across if cols is None else cols:
            self.canvas.line(self.x(across[col]), self.y(0), self.x(across[col]), self.y(down[-1]))

    def table(self, but=()):
        self.caption()
        self.rules()
        self.text(but)

    def paint(self, box, colour=(1, 1, 1), alpha=1):
        self.canvas.saveState()
        self.canvas.setFillColorRGB(*colour, alpha=alpha)
        self.canvas.rect(*box, stroke=0, fill=1)
        self.canvas.restoreState()

    def annotate(self, subtype, box, appearance=None, **entries):
        """`appearance` is a content stream in the page's coordinates, with Helvetica as /H."""
        left, bottom, width, height = box
        rect = pdfdoc.PDFArray([left, bottom, left + width, bottom + height])
        entries = {"Type": "/Annot", "Subtype": f"/{subtype}", "Rect": rect, "F": 4} | entries
        if appearance:
            font = "<< /Font << /H << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
            form = pdfdoc.PDFDictionary({"Type": "/XObject", "Subtype": "/Form", "BBox": rect, "Resources": font})
            stream = self.canvas._doc.Reference(pdfdoc.PDFStream(form, appearance))
            entries["AP"] = pdfdoc.PDFDictionary({"N": stream})
        self.canvas._addAnnotation(pdfdoc.PDFDictionary(entries))

    def save(self):
        self.canvas.save()
        return self.path

    def read(self, engine="pdfium"):
        return read_document(self.save(), engine=engine)
