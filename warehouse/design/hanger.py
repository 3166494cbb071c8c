"""What one hanger carries, in all directions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from hangerdb.warehouse.design import Capacity, Case, Outcome


@dataclass(frozen=True)
class Capacities:
    """What one hanger carries. Index it by direction, or iterate over the four."""

    hanger: str
    case: Case
    """The hanger's id and size, its nailing, and the conditions with their defaults."""
    by_direction: Mapping[str, Capacity]
    outcome: Outcome | None
    """The design check, if loads were given."""
    alike: tuple[str, ...]
    """The other hangers that the name can mean. They give the same result."""

    def __getitem__(self, direction: str) -> Capacity:
        return self.by_direction[direction]

    def __iter__(self) -> Iterator[Capacity]:
        return iter(self.by_direction.values())

    def __len__(self) -> int:
        return len(self.by_direction)

    @property
    def leading(self) -> Capacity:
        """The first direction that has a capacity, or else down."""
        return next((one for one in self if one.r_d_kn), self["down"])

    @property
    def concerned(self) -> list[Capacity]:
        """The directions with a load; all of them if there is none."""
        return [one for one in self if one.direction in self.case.loads] or list(self)

    @property
    def fasteners(self) -> str:
        """The fasteners and their numbers, in words."""
        one = self.leading
        joist, header = (f"{count} × " if count else "" for count in (one.n_j, one.n_h))
        total = f", {one.n_nails} nails in all" if one.n_nails and not one.n_j else ""
        return f"joist {joist}{one.fastener}, header {header}{one.header_fastener}{total}"

    @property
    def issue(self) -> str:
        """The ETA and its issue, in words."""
        return self["down"].source.partition(": ")[0]

    @property
    def notes(self) -> list[str]:
        """The notes of all directions, each once."""
        own = {
            "The width lies between two that the ETA prints, and its factors are interpolated.": any(
                one.interpolated for one in self
            ),
            f"The same holds for {', '.join(self.alike)}.": bool(self.alike),
        }
        told = (note for result in self for note in result.notes)
        return list(dict.fromkeys([*filter(own.get, own), *told]))
