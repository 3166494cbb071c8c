"""Text that does not show: covered, clipped, in a layer that is off, or in the colour of its background.

Geometry only tells which glyphs may be hidden. For those, the page is rendered with and without them.
"""

from functools import cached_property

import numpy as np

from hangerdb.pipeline.readers.pdf.content import FILLED, FILLED_AND_STROKED, Characters, placed
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs
from hangerdb.pipeline.readers.pdf.paths import THIN, Artwork, Paths, meet
from hangerdb.pipeline.readers.pdf.rules import Rule, Rules
from hangerdb.pipeline.readers.pdf.scene import IMAGE, PATH, SHADING, TEXT, Scene

_SCALE = 2.0
_VISIBLE = 28
"""The least difference in a colour's red, green or blue that a person can read."""
_FAINT = 70
_MOST_LAYERS = 6


class Backdrop:
    """The page without its text. It is rendered when it is first needed."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene

    @cached_property
    def picture(self) -> tuple[Array, float]:
        with self._scene.only_text(np.zeros(0, int)):
            return self._scene.picture(_SCALE)

    def shows(self, x: Array, y: Array) -> Array:
        """For each point, whether the colour changes within two points of it, as it does at a line."""
        pixels, scale = self.picture
        steps = np.arange(-round(2 * scale), round(2 * scale) + 1)
        cols, rows = (np.asarray(np.broadcast_arrays(x, y)) * scale).astype(int)[:, :, None]
        across = pixels[rows.clip(0, len(pixels) - 1), (cols + steps).clip(0, pixels.shape[1] - 1)]
        down = pixels[(rows + steps).clip(0, len(pixels) - 1), cols.clip(0, pixels.shape[1] - 1)]
        changes: Array = np.ptp(np.hstack((across, down)), axis=1).max(axis=1) > 8
        return changes

    def showing(self, rules: Rules) -> Rules:
        """The rules without those that do not show, and without hidden ends that lead to no other rule."""
        if len(rules.horizontal) + len(rules.vertical) > 2000:
            return rules
        level, upright = self._stretches(rules.horizontal, 1), self._stretches(rules.vertical, -1)
        return Rules(_trimmed(level, list(upright.values())), _trimmed(upright, list(level.values())))

    def _stretches(self, rules: list[Rule], order: int) -> dict[Rule, Rule]:
        """Each rule that shows, with its stretch from the first point that shows to the last."""
        found = {}
        for rule in rules:
            along = np.linspace(rule.start, rule.end, min(2000, 2 + int(rule.end - rule.start) // 2))
            # The rules across it show at a few of the points.
            if (shown := self.shows(*(along, np.array(rule.at))[::order])).mean() > 0.25:
                found[rule] = Rule(rule.at, float(along[shown][0]), float(along[shown][-1]))
        return found


def _trimmed(stretches: dict[Rule, Rule], across: list[Rule]) -> list[Rule]:
    def end(whole: float, shown: float) -> float:
        return whole if any(abs(other.at - whole) < THIN for other in across) else shown

    return [Rule(rule.at, end(rule.start, own.start), end(rule.end, own.end)) for rule, own in stretches.items()]


def find_hidden(
    scene: Scene, paths: Paths, artwork: Artwork, backdrop: Backdrop, *, layered: bool
) -> tuple[Characters, Glyphs, Array, Array]:
    """The characters of a page and their glyphs, which of them are hidden, and the contrast of each to its ground."""
    characters, glyphs = placed(scene.characters(), scene.view, scene.size)
    doubtful, contrast = _in_doubt(scene, paths, artwork, characters, glyphs)
    hidden = characters.is_unpainted
    is_annotated = (characters.piece >= scene.first_annotation).any()
    if hidden.all() or not (layered or is_annotated or doubtful.any() or hidden.any()):
        return characters, glyphs, hidden, contrast

    # Texts that lie on one another are read and rendered apart: PDFium drops a character that repeats one below it.
    layers = _layers(scene)
    if len(layers) > 1:
        characters = Characters(*map(np.concatenate, zip(*map(scene.characters_in, layers), strict=True)))
        characters = characters.where(np.argsort(characters.piece, kind="stable"))
        characters, glyphs = placed(characters, scene.view, scene.size)
        doubtful, contrast = _in_doubt(scene, paths, artwork, characters, glyphs)
        hidden = characters.is_unpainted
    for layer in layers:
        if len(own := np.flatnonzero((doubtful | layered) & ~hidden & np.isin(characters.piece, layer))):
            blank, scale = backdrop.picture
            with scene.only_text(layer):
                pixels, _ = scene.picture(_SCALE)
            strength = _ink(glyphs.where(own), pixels, blank, scale)
            hidden[own], contrast[own] = strength < _VISIBLE, np.where(contrast[own] < _FAINT, strength, contrast[own])
    return characters, glyphs, hidden, contrast


def _in_doubt(
    scene: Scene, paths: Paths, artwork: Artwork, characters: Characters, glyphs: Glyphs
) -> tuple[Array, Array]:
    """The glyphs that may be hidden, and the contrast of each to the area that it is painted on."""
    path_objects = scene.of_kind(PATH)
    stroked = path_objects[paths.stroke[:, 3] > 0]
    others = np.concatenate((scene.of_kind(IMAGE, SHADING), stroked[scene.stroke_widths(stroked) > THIN]))
    order = np.concatenate((path_objects[artwork.fills.path], others))
    ground, covered = np.full((len(glyphs.code), 3), 255), np.zeros(len(glyphs.code), bool)
    if len(order):
        top = _topmost(np.vstack((artwork.fills.box, scene.boxes(others))), order, glyphs)
        covered = (top >= 0) & (order[top] > characters.piece)
        on_fill = (top >= 0) & (top < len(artwork.fills.box)) & ~covered
        ground[on_fill] = artwork.fills.colour[top[on_fill]]
    contrast = np.abs(characters.colour[:, :3] - ground).max(axis=1, initial=0) * characters.colour[:, 3] // 255
    pieces, piece = np.unique(characters.piece, return_inverse=True)
    left, top, right, bottom = scene.clips(pieces)[piece].T
    clipped = (glyphs.x < left) | (glyphs.x > right) | (glyphs.y < top) | (glyphs.y > bottom)
    outlined = (characters.mode != FILLED) & (characters.mode != FILLED_AND_STROKED)
    return covered | clipped | outlined | (contrast < _FAINT), contrast


def _topmost(boxes: Array, order: Array, glyphs: Glyphs) -> Array:
    """For each glyph the last painted of the boxes that hold its middle, or -1."""
    xs, col = np.unique(glyphs.x.round(), return_inverse=True)
    ys, row = np.unique(glyphs.y.round(), return_inverse=True)
    across, down = np.searchsorted(xs, boxes[:, ::2]), np.searchsorted(ys, boxes[:, 1::2])
    holding = np.flatnonzero((across[:, 0] < across[:, 1]) & (down[:, 0] < down[:, 1]))
    painted = np.full((len(ys), len(xs)), -1, np.int32)
    for index in holding[np.argsort(order[holding], kind="stable")]:
        painted[slice(*down[index]), slice(*across[index])] = index
    top: Array = painted[row, col]
    return top


def _layers(scene: Scene) -> list[Array]:
    """The text objects in sets, so that none of a set lies on another."""
    objects = scene.of_kind(TEXT)
    boxes = scene.boxes(objects)
    margin = np.minimum(0.5, (boxes[:, 2:] - boxes[:, :2]) / 4)  # Neighbouring letters may touch.
    boxes, layer = boxes + np.hstack((margin, -margin)), np.zeros(len(objects), int)
    for start in range(0, len(objects), 500):
        below = np.tril(meet(boxes[start : start + 500], boxes), start - 1)
        for row in np.flatnonzero(below.any(axis=1)):
            taken = set(layer[below[row]].tolist())
            layer[start + row] = next((free for free in range(_MOST_LAYERS) if free not in taken), _MOST_LAYERS)
    return [objects[layer == number] for number in np.unique(layer)]


def _ink(glyphs: Glyphs, pixels: Array, blank: Array, scale: float) -> Array:
    """How much each glyph changes the picture. Of a letter or digit, more than a sliver must show."""
    is_sign = np.array([not chr(code).isalnum() for code in glyphs.code.tolist()])
    half = np.maximum((glyphs.end - glyphs.start) * np.where(is_sign, 0.45, 0.3), 0.1 * glyphs.size)
    reach = np.column_stack((half, np.where(is_sign, 0.65, 0.45) * glyphs.size))
    reach = np.where(glyphs.turn[:, None] % 2, reach[:, ::-1], reach)
    middle = np.column_stack((glyphs.x, glyphs.y))
    boxes = np.hstack((np.floor((middle - reach) * scale), np.ceil((middle + reach) * scale))).clip(min=0).astype(int)
    least = np.where(is_sign, 1, np.maximum(1, 0.33 * glyphs.size * scale)).astype(int)
    strength = np.zeros(len(boxes), int)
    for index, (left, top, right, bottom) in enumerate(boxes.tolist()):
        change = np.abs(pixels[top:bottom, left:right].astype(np.int16) - blank[top:bottom, left:right])
        lines = np.sort(change.max(axis=(0 if glyphs.turn[index] % 2 else 1, 2), initial=0))
        strength[index] = lines[-least[index]] if len(lines) >= least[index] else 0
    return strength
