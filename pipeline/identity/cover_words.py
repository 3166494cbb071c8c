"""What the covers of ETAs call things, in the languages of the bodies that issue them."""

import re


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


NUMBER = re.compile(r"(?:ETA|ETE|ATE)\)?\s?[-–—‐‑−:]?\s?(?:[Nn][or°º]\.?\s?)?(\d\d)\s?[/-]\s?(\d{4})(?!\d)")


def eta_number(match: re.Match[str]) -> str:
    """A match of `NUMBER` as `ETA-23/0235`."""
    return f"ETA-{match[1]}/{match[2]}"


TITLE_WORD = _any_of(
    r"euroo?p\w+|evrop\w+|techni\w+|teknisk|tekninen|t[eé]cnic[ao]",
    r"assessment|approval|bewertung|zulassung|[eé]valuation|agrément|vurdering|bedømmelse|godkjenning|godkännande|goedkeuring",
    r"homologación|godkendelse|beoordeling|bedömning",
    r"valutazione|benestare|ocena|aprobata|evaluación|avaliação|posouzení|arviointi",
)
TITLE_FILLER = _any_of(r"\b(?:ETA|n[or°º]|number|nummer|numéro)\b", r"[\W_]")
DATE_FILLER = _any_of(
    r"\b(?:of|dated?|issued?|on|from|to|vom|bis|du|au|af|fra|til|del|dal|al|de|z|ze|dnia|dne|r|van|av|från)\b",
    r"\b(?:den|dem|le|il|utfärda[dt]|udstedt|utstedt|ausgestellt|délivrée?|rilasciat[ao]|emitid[ao]|wydan[ay]|afgegeven|op|am|el)\b",
    r"\b(?:version|versione|revision|rev|edition|ausgabe) ?\d{1,2}(?:\.\d)?\b",
    r"[\W_]",
)
"""What may stand beside a date without changing whose date it is."""

PAGE_HEADER = _any_of(r"\b(?:page|seite|side|p[aá]gina|strona|strana|sida|sivu) ?\d")
DECLARATION = _any_of(
    r"declaration of (?:performance|conformity)|leistungserklärung|déclaration des? performances?|ydeevnedeklaration",
    r"dichiarazione di prestazion|deklaracja właściwości|declaración de prestaciones|prestatieverklaring",
    r"prestandadeklaration|ytelseserklæring|suoritustasoilmoitus|prohlášení o vlastnostech",
)

TRADE_NAME = _any_of(
    r"trade ?name|handels(?:name|bezeichnung|navn|naam|namn)|\w+ c?omm?erciale?\b|\w+ comercial|nazwa handlowa",
    r"obchodní název|kauppanimi",
)
HOLDER = _any_of(
    r"(?:holder of(?: the)?(?: approval| assessment| ETA)?|(?:approval |assessment |ETA )?holder|manufacturer"
    r"|zulassungsinhaber|hersteller|fabricante?|titulaire(?: de l.\w+)?|produ[cs]ent|fabrikant|\w*indehaver"
    r"|fabbricante|produttore|beneficiario|właściciel aprobaty|tillverkare|valmistaja|výrobce)(?![\w'’])[\s:/]*"
)
PLANT = _any_of(
    r"manufacturing|herstell(?:ungsbetrieb|werk)|usine|produktionssted|fremstillingssted|stabiliment|zakłady? prod",
    r"plantas? de|výrobní z[aá]vod|tillverkningsst|produksjonssted|productie(?:locatie|plaats)|valmistuspaikka",
)
PRODUCT = _any_of(
    r"product family|generic type|produktfamilie|zulassungsgegenstand|famille d|famiglia d|familia d|grupa wyrobów",
    r"type générique|skupina výrobků|rodzaj i przeznaczenie|produktfamil[ij]|productfamilie|tuoteryhmä",
)
GENERAL_PART = _any_of(r"(?:I\.? )?(?:general part|allgemeiner teil|partie générale|generel del|parte generale?)")
COVER_LABELS = (GENERAL_PART, TRADE_NAME, PRODUCT, HOLDER, PLANT)
OTHER_LABEL = _any_of(
    r"(?:this|diese|cette|denne|denna|deze|questa|esta|toto|niniejsza) (?:\w+ )?(?:euro|evro|versi|fass)"
)
OF_THE_PRODUCT = _any_of(r"\b(?:of|the|construction|product|des|bauprodukte?s|du|produit|de)\b")

ISSUE = _any_of(r"issue(?: no\.?)?:? (\d+(?:\.\d+)?)$")
ISSUE_DATE = _any_of(
    r"date of issue|issue date|issued on|date:|ausstellungsdatum|ausgestellt am|date d'émission|udstedelsesdato",
    r"data di (?:emissione|rilascio)|data wydania|fecha de emisión",
)
VALIDITY = _any_of(r"valid(?:ity|ité|ità|ez)?\b|geltungsdauer|gültig|gyldig|termin ważności|ważn")
EXPIRY = _any_of(
    r"valid(?:ity)? (?:until|to)\b|expir|gültig bis|valable jusqu|gyldig til|valid[oa] fino|ważna do|date of expiry"
)
REPLACES = _any_of(
    r"replac|supersed|previous|first issue|withdraw|ersetzt|remplace|erstatter|sostituisce|zastępuje|sustituye",
    r"reemplaza|substitui|vervangt|ersätter|korvaa|nahrazuje",
)
THIS_REPLACES = _any_of(
    r"(?:(?:this|diese[rs]?|cette|la présente|den[n]?[ea]|dette|deze|quest[ao]|la presente|est[ae]|t[ao]to|niniejsza"
    r"|ta)(?: \S+){1,5}? )?(?:replaces|supersedes|ersetzt|remplace|erstatter|sostituisce|zastępuje|sustituye"
    r"|reemplaza|substitui|vervangt|ersätter|korvaa|nahrazuje)\b"
)
SAME_NUMBER = _any_of(
    r"(?:same|gleiche[nr]|selben|même|samme|samma|zelfde|stesso|mismo|samym|stejn\w+) (?:ETA )?(?:n[uú]m|čísl)\w+"
)
SIGNED = _any_of(r"(?:issued in|ausgestellt in|udstedt i|délivrée? à|rilasciat[ao] a|wydana w) ")

COMPANY = re.compile(
    r".+?\s(?:(?:GmbH|Ges\.? ?m\.? ?b\.? ?H\.?)(?: ?[&+] ?Co\.?(?: ?KG)?)?|SE & Co\.? ?KG|AG|KG|AB|A/S|AS|ApS"
    r"|Oyj?|Ltd\.?|Limited|Inc\.?|[BN]\.?V\.?|ASA|SIA|UAB|OÜ|OG|LLC|LLP|BVBA|SPRL|SASU|EURL|[EO]?OOD"
    r"|(?:Kft|Zrt|Lda|Corp)\.?|(?i:plc|a\.s\.|d\.d\.)|S\.?[AL]\.?U\.?"
    r"|(?i:s\.n\.c\.|sp\. ?[jk]\.|spol\. s r\. ?o\.)"
    r"|(?i:S\.?p\.?A\.?|S\.?r\.?l\.?|S\.?A\.?R\.?L\.?|Sp\. ?z o\.\s?o\.|s\.r\.o\.|d\.o\.o\.)|S\.?A\.?S\.?|S\.?[AL]\.?)"
    r"(?![\w/])"
)
"""A name up to its legal form."""
STREET = _any_of(
    r"(?:stra(?:ss|ß)e|str\.|gasse|weg|platz|vej|gade|vägen|gatan|veien|straat|laan)(?: \d|$)",
    r" (?:road|street|lane|avenue|drive|way)$",
    r"^(?:\d+,? )?(?:ul\.|aleja|via|viale|rue|route|avenue|calle|zac|zone|gewerbegebiet)\b",
)
ADDRESS = re.compile(r"\s\d+\w?\s.*\d{3}|\d{4}\s+[A-Z]")
"""A house number before a postcode, or a postcode before a town."""
