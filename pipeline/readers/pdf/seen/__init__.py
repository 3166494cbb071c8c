"""What a person sees on a page, which may be less or more than its file holds.

`annotations` adds what was written over the page. `hidden` takes away text that does not show, `stamps` what is
printed across the page, and `strikes` what is struck out. `unmapped` reads glyphs that their font does not name.
`alterations` reports the changes.
"""

from dataclasses import dataclass, replace

import numpy as np

from hangerdb.pipeline.readers.pdf.content import Content, placed
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, joined, printed_once
from hangerdb.pipeline.readers.pdf.paths import Artwork, artwork_of, meet
from hangerdb.pipeline.readers.pdf.rules import Ruling, find_rules, shade_edges
from hangerdb.pipeline.readers.pdf.scene import Scene
from hangerdb.pipeline.readers.pdf.seen.alterations import Change, changes_of
from hangerdb.pipeline.readers.pdf.seen.annotations import overwritten
from hangerdb.pipeline.readers.pdf.seen.hidden import Backdrop, find_hidden
from hangerdb.pipeline.readers.pdf.seen.stamps import PALE, find_stamps
from hangerdb.pipeline.readers.pdf.seen.strikes import find_struck
from hangerdb.pipeline.readers.pdf.seen.unmapped import Doubts, decoded
from hangerdb.pipeline.readers.pdf.spacing import closed_up


@dataclass
class Seen:
    glyphs: Glyphs
    artwork: Artwork
    stamps: Glyphs
    """Watermarks and the like. They are read only where they lie on no table."""
    changes: list[Change]
    doubts: Doubts
    is_illegible: bool
    """Whether the page can only be read as a picture."""
    altered: Glyphs
    """All glyphs that were taken away, added or read from the picture."""
    strikes: Array
    backdrop: Backdrop | None
    """The page without its text, where some rules may be hidden too."""

    def ruling(self) -> Ruling:
        strokes, slanted = self.artwork.strokes, self.artwork.slanted
        if len(self.strikes):
            strokes = strokes[~meet(strokes[:, [2, 3, 0, 1]], self.strikes, 0.5).any(axis=1)]
        rules, edges = find_rules(strokes), shade_edges(self.artwork.shades)
        if self.backdrop:
            rules, edges = self.backdrop.showing(rules), self.backdrop.showing(edges)
        return Ruling(rules, edges, (slanted[:, :2] + slanted[:, 2:]) / 2)

    def as_parsed(self, content: Content, scene: Scene) -> "Seen":
        """With another parser's glyphs and paths. Only PDFium can render, so it decides where the page was altered."""
        artwork = artwork_of(content.paths)
        glyphs = closed_up(printed_once(placed(content.characters, scene.view, scene.size)[1]), artwork.strokes)
        if len(self.altered.code):
            own = self.glyphs.where(self.glyphs.lie_on(self.altered))
            glyphs = joined([glyphs.where(~glyphs.lie_on(self.altered)), own])
        return replace(self, glyphs=glyphs, artwork=artwork)


def look_at(scene: Scene, *, layered: bool) -> Seen:
    """`layered` says that the file may have layers that are switched off."""
    paths, backdrop = scene.paths(), Backdrop(scene)
    artwork = artwork_of(paths)
    characters, painted, hidden, contrast = find_hidden(scene, paths, artwork, backdrop, layered=layered)
    stamped = find_stamps(painted, characters.colour, contrast, hidden, artwork.strokes)
    unseen, stamps = painted.where(hidden & ~stamped), painted.where(stamped & ~hidden)
    strong = painted.where(stamped & ~hidden & (contrast >= PALE))
    removed = painted.where(hidden | stamped)
    if len(removed.code):
        characters, painted = characters.where(~hidden & ~stamped), painted.where(~hidden & ~stamped)
    glyphs, doubts = decoded(scene, characters, painted)
    added = glyphs.piece >= scene.first_annotation
    replaced = overwritten(glyphs, added)
    struck, strikes = find_struck(glyphs, artwork, backdrop)
    gone = struck | replaced
    kept = glyphs.where(~gone) if gone.any() else glyphs
    changes = [
        *changes_of("text_hidden", joined([unseen, glyphs.where(replaced)]), kept),
        *changes_of("text_struck_out", glyphs.where(struck & ~replaced)),
        *changes_of("text_stamped", strong),
        *changes_of("text_annotated", glyphs.where(added & ~gone)),
    ]
    altered = joined([removed, glyphs.where(gone | added), painted.where(characters.unmapped), doubts.glyphs])
    read = closed_up(printed_once(kept), artwork.strokes)
    return Seen(
        read, artwork, stamps, changes, doubts, doubts.is_illegible, altered, strikes,
        backdrop if layered or np.any(hidden) else None,
    )  # fmt: skip
