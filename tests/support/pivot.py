"""Invent facts, and lay them out at random as the tables of an ETA in any of ten languages."""

from dataclasses import dataclass, field
from itertools import groupby, product

from hangerdb.pipeline.model import Cell, Page, RawTable, TextLine
from hangerdb.pipeline.readers.assemble import assemble

_TERMS = "table capacity factors model direction nailing fastener timber down up lateral full partial is blank"
_WORDS = {
    "en": "Table|Characteristic capacities of the joist hangers|Form factors of the joist hangers|Model|Load direction"
    "|Nail pattern|Nails|Timber|downward|uplift|lateral|full nailing|partial nailing|is the load|Blank",
    "de": "Tabelle|Charakteristische Tragfähigkeiten der Balkenschuhe|Formbeiwerte der Balkenschuhe|Typ|Lastrichtung"
    "|Ausnagelung|Kammnägel|Holz|abwärts|abhebend|seitlich|Vollausnagelung|Teilausnagelung|ist die Last|Zuschnitt",
    "fr": "Tableau|Résistances caractéristiques des sabots|Facteurs de forme des sabots|Modèle|Sens de l'effort"
    "|Clouage|Pointes|Bois|descendante|ascendante|latérale|clouage total|clouage partiel|est la charge|Développé",
    "da": "Tabel|Karakteristiske bæreevner for bjælkesko|Formfaktorer for bjælkesko|Type|Lastretning|Udsømning"
    "|Kamsøm|Træ|nedad|opad|sideværts|fuld udsømning|delvis udsømning|er lasten|Emne",
    "sv": "Tabell|Karakteristisk bärförmåga för balkskor|Formfaktorer för balkskor|Modell|Lastriktning|Spikning"
    "|Ankarspik|Virke|nedåt|uppåt|sidled|full spikning|delvis spikning|är lasten|Ämne",
    "no": "Tabell|Karakteristisk kapasitet for bjelkesko|Formfaktorer for bjelkesko|Type|Lastretning|Spikring"
    "|Beslagspiker|Trevirke|nedover|oppover|sideveis|full spikring|delvis spikring|er lasten|Emnelengde",
    "pl": "Tablica|Nośności charakterystyczne wsporników belek|Współczynniki kształtu wsporników|Typ|Kierunek"
    "|Gwoździowanie|Gwoździe|Drewno|w dół|w górę|boczne|gwoździowanie pełne|gwoździowanie częściowe"
    "|oznacza obciążenie|Rozwinięcie",
    "it": "Tabella|Resistenze caratteristiche delle scarpe|Fattori di forma delle scarpe|Modello|Direzione|Chiodatura"
    "|Chiodi|Legno|verso il basso|verso l'alto|laterale|chiodatura totale|chiodatura parziale|è il carico|Sviluppo",
    "es": "Tabla|Capacidades características de los estribos|Factores de forma de los estribos|Modelo|Dirección"
    "|Clavado|Clavos|Madera|descendente|ascendente|lateral|clavado total|clavado parcial|es la carga|Desarrollo",
    "nl": "Tabel|Karakteristieke draagvermogens van de balkdragers|Vormfactoren van de balkdragers|Type|Richting"
    "|Vernageling|Ankernagels|Hout|neerwaarts|opwaarts|zijdelings|volledige vernageling|gedeeltelijke vernageling"
    "|is de belasting|Uitslag",
}
LANGUAGES = {code: dict(zip(_TERMS.split(), words.split("|"), strict=True)) for code, words in _WORDS.items()}
SHARES = {"down": 1, "up": 0.7, "lateral": 0.3, "full": 1, "partial": 0.55, "4.0x40": 0.8, "4.0x60": 1}
SHARES |= {"C24": 0.9, "GL28h": 1}
SYMBOLS = {"n_h": "n_{H}", "n_j": "n_{J}", "k_h1": "k_{H,1}", "k_h2": "k_{H,2}", "height_mm": "H [mm]"}


@dataclass
class Facts:
    """Values by their dimensions. The first dimension says which hanger it is."""

    subject: str
    dimensions: dict[str, list]
    values: dict[tuple, float]


def capacities(random):
    family = random.choice(["FJ ", "KBS", "TR-"])
    models = [f"{family}{width}/{2 * width + 20}" for width in sorted(random.sample(range(40, 120, 10), 4))]
    choices = {"direction": ["down", "up", "lateral"], "nailing": ["full", "partial"]}
    choices |= {"fastener": ["4.0x40", "4.0x60"], "timber": ["C24", "GL28h"]}
    dimensions = {"model": models} | {
        name: random.sample(values, random.randint(1, len(values)))
        for name, values in choices.items()
        if name == "direction" or random.random() < 0.7
    }
    values, base = {}, random.uniform(8, 14)
    for key in product(*dimensions.values()):
        value = base + 4 * models.index(key[0])
        for each in key[1:]:
            value *= SHARES[each]
        values[key] = round(value, 2)
    return Facts("capacity", dimensions, values)


def form_factors(random):
    dimensions = {
        "width_mm": list(range(40, 40 + 2 * random.randint(3, 4) * 2, 2)),
        "blank": random.sample([260, 320, 380], random.randint(1, 2)),
        "nailing": random.sample(["full", "partial"], random.randint(1, 2)),
        "quantity": random.sample(["n_h", "n_j", "k_h1", "k_h2"], 4),
    }
    values = {}
    for width, blank, nailing, quantity in product(*dimensions.values()):
        counts = {"n_h": blank // 40 * (2 if nailing == "full" else 1), "n_j": 10 if nailing == "full" else 6}
        factors = {"k_h1": blank / 7 - width / 5, "k_h2": blank / 13}
        values[width, blank, nailing, quantity] = counts.get(quantity) or round(SHARES[nailing] * factors[quantity], 1)
    return Facts("factors", dimensions, values)


@dataclass
class Layout:
    """Where each dimension's labels stand, and how the tables are cut and typeset."""

    words: dict[str, str]
    places: dict[str, list[str]]
    unit: str
    unit_in: str
    cut: str
    repeats: str
    legend: dict[str, str] = field(default_factory=dict)
    decimal: str = ","
    without: str | None = None
    """The dimension whose labels are left out, or `unit`, `legend` or `characteristic`."""


def layout_for(facts, random):
    key, *others = facts.dimensions
    places = {"columns": [], "stub": [], "subheading": [], "caption": []}
    is_turned = key == "model" and random.random() < 0.25
    for name in random.sample(others, len(others)):
        free = [place for place, names in places.items() if len(names) < (1 if place == "subheading" else 3)]
        place = "stub" if is_turned and not places["stub"] else random.choice(free)
        places["columns" if name == "quantity" else place].append(name)
    holder = places["columns" if is_turned else "stub"]
    holder.insert(random.randint(0, len(holder)), key)
    is_coded = "direction" in places["columns"] + places["stub"] and random.random() < 0.4
    indices = random.sample(range(1, 5), 3)
    return Layout(
        words=LANGUAGES[random.choice(sorted(LANGUAGES))],
        places=places,
        unit=random.choice(["kN", "kN", "N"]) if facts.subject == "capacity" else "",
        unit_in=random.choice(["caption", "row", "label"]),
        cut=random.choice(["whole", "whole"] if is_turned else ["whole", "continued", "side by side"]),
        repeats=random.choice(["merged", "printed", "ditto"]),
        legend={way: f"R_{{{n},k}}" for way, n in zip(["down", "up", "lateral"], indices, strict=True)}
        if is_coded
        else {},
        decimal=random.choice(",."),
    )


def document(facts, layout):
    """The ETA as a reader would return it."""
    words = layout.words
    lines = ["European Technical Assessment ETA-31/0042 of 2031/03/04", "Manufacturer:", "Nordbeslag AB"]
    if layout.without != "legend":
        lines += [f"{symbol} {words['is']} {words[way]}." for way, symbol in layout.legend.items()]
    blocks = [TextLine(line) for line in lines]
    for number, case in enumerate(_cases(facts, layout, "caption"), 1):
        title = words[facts.subject] if layout.without != "characteristic" else words["model"]
        title += f" [{layout.unit}]" * bool(layout.unit_in == "caption" and layout.unit and layout.without != "unit")
        labels = filter(None, (_label(name, value, layout, alone=True) for name, value in case.items()))
        blocks.append(TextLine(f"{words['table']} B{number}: {', '.join((title, *labels))}"))
        blocks += _tables(facts, layout, case)
    return assemble([Page(1, 595, 842, blocks)])


def _cases(facts, layout, place):
    names = layout.places[place]
    return [dict(zip(names, values, strict=True)) for values in product(*(facts.dimensions[n] for n in names))]


def _label(name, value, layout, alone):
    """`alone`: no heading says what kind of label it is."""
    if name == layout.without:
        return ""
    if name in ("fastener", "blank"):
        size = str(value).replace(".", layout.decimal).replace("x", " x ")
        return f"{layout.words[name]} {size}" if alone else size
    return layout.legend.get(value) or layout.words.get(value) or SYMBOLS.get(value) or str(value)


def _tables(facts, layout, case):
    columns, rows = _cases(facts, layout, "columns"), _cases(facts, layout, "stub")
    header = _header(layout, columns)
    halves = [rows] if layout.cut == "whole" else [rows[: len(rows) // 2], rows[len(rows) // 2 :]]
    bodies = [[] for _ in halves]
    for subheading, (body, half) in product(_cases(facts, layout, "subheading"), zip(bodies, halves, strict=True)):
        body += [
            _label(name, value, layout, alone=True) for name, value in subheading.items() if name != layout.without
        ]
        for above, row in zip([None, *half], half, strict=False):
            known = case | subheading | row
            values = (facts.values[tuple((known | column)[name] for name in facts.dimensions)] for column in columns)
            body.append([*_stub(row, above, layout), *(_number(value, layout) for value in values)])
    if layout.cut == "side by side":
        rows = zip([*header, *bodies[0]], [*header, *bodies[1]], strict=True)
        return [_table([left if isinstance(left, str) else left + right for left, right in rows])]
    return [_table([*header, *body]) for body in bodies]


_UP, _LEFT = object(), object()
"""A place that the cell above, or to the left, spans."""


def _header(layout, columns):
    levels = []
    for depth, name in enumerate(layout.places["columns"]):
        runs = groupby(columns, lambda column, depth=depth: list(column.values())[: depth + 1])
        spans = [(_label(name, path[-1], layout, alone=True), len(list(run))) for path, run in runs]
        levels += [[each for text, span in spans for each in (text, *[_LEFT] * (span - 1))]] * (name != layout.without)
    levels = levels or [["R_{k}" if layout.without != "characteristic" else "R", *[_LEFT] * (len(columns) - 1)]]
    if layout.unit and layout.without != "unit":
        unit = f"[{layout.unit}]"
        if layout.unit_in == "row":
            levels.append([unit] * len(columns))
        elif layout.unit_in == "label":
            levels[-1] = [text if text is _LEFT else f"{text} {unit}" for text in levels[-1]]
    heads = ["B [mm]" if name == "width_mm" else layout.words[name] for name in layout.places["stub"]]
    return [[*(heads if not depth else [_UP] * len(heads)), *level] for depth, level in enumerate(levels)]


def _stub(row, above, layout):
    cells, is_same = [], above is not None and layout.repeats != "printed"
    for name, value in row.items():
        is_same = is_same and above[name] == value
        text = _label(name, value, layout, alone=False)
        cells.append(text if not (is_same and text) else _UP if layout.repeats == "merged" else '"')
    return cells


def _number(value, layout):
    return (f"{value * 1000:.0f}" if layout.unit == "N" else str(value)).replace(".", layout.decimal)


def _table(rows):
    width = len(rows[0])
    rows = [[row, *[_LEFT] * (width - 1)] if isinstance(row, str) else row for row in rows]
    cells = []
    for (r, row), c in product(enumerate(rows), range(width)):
        if isinstance(row[c], str):
            down = next((n for n, other in enumerate(rows[r + 1 :], 1) if other[c] is not _UP), len(rows) - r)
            across = next((n for n, other in enumerate(row[c + 1 :], 1) if other is not _LEFT), width - c)
            cells.append(Cell(row[c], r, c, down, across))
    return RawTable(cells, len(rows), width)
