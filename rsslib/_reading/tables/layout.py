"""Which column holds what, going by the names in a header."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from ..arguments import PAIRED, SINGLE, Named
from ..cells import Cell, as_text
from ..names import BARE_RANK, NUMBERED_RANK, RSSAMPLING_RANK, key
from ..rows.grid import Grid, Row


@dataclass(frozen=True)
class Layout:
    row_is: Literal["unit", "pair", "cycle", "rank"]
    values: list[int]  # the positions of the measurements
    ranks: list[int] = field(default_factory=list)  # and of their ranks, if the rows hold them
    column_ranks: list[int] = field(default_factory=list)  # if a row is a cycle
    guessed: bool = False  # neither the caller nor a column of ranks has settled it

    @property
    def positions(self) -> list[int]:
        return self.values + self.ranks

    def shifted(self) -> "Layout":
        return replace(self, values=[i + 1 for i in self.values], ranks=[i + 1 for i in self.ranks])


class Found(NamedTuple):
    grid: Grid
    header: Row  # numbered 0 if the file has none
    layout: Layout


def layout_of(header: list[Cell], named: Named) -> Layout | None:
    """The layout, if this row is a header."""
    if named.matrix:
        return _named_matrix(header, named)
    single, paired = _by_role(header, SINGLE, named), _by_role(header, PAIRED, named)
    if single and paired:
        raise ValueError(
            "it has columns for single values and for pairs; choose with "
            "columns={'value': 'value'} or columns={'x': 'x'}"
        )
    return single or paired or _numbered_ranks(header, named) or _unranked_pairs(header, named)


def _named_matrix(header: list[Cell], named: Named) -> Layout | None:
    if positions := locate(header, named.matrix, named):
        row_is: Literal["cycle", "rank"] = "cycle" if named.column_ranks else "rank"
        return Layout(row_is, positions, column_ranks=named.column_ranks)
    return None


def _by_role(header: list[Cell], roles: Sequence[str], named: Named) -> Layout | None:
    """A row per unit or per pair, with a column for each of these roles."""
    if not named.fits(roles):
        return None
    wanted = {role: named.roles.get(role, role) for role in roles if role not in named.unranked}
    positions = locate(header, list(wanted.values()), named)
    if not positions:
        return None
    ranks = [i for role, i in zip(wanted, positions, strict=True) if role.endswith("rank")]
    values = [i for i in positions if i not in ranks]
    return Layout("pair" if "x" in roles else "unit", values, ranks)


def _numbered_ranks(header: list[Cell], named: Named) -> Layout | None:
    """A row per cycle, under "rank 1", "R1" or "m = 1", or under plain numbers beside "cycle"."""
    if named.roles or named.unranked:
        return None
    keys = [key(cell) for cell in header]
    pattern = BARE_RANK if "cycle" in keys else NUMBERED_RANK
    usual = map(pattern.fullmatch, keys)
    rssampling = (RSSAMPLING_RANK.fullmatch(as_text(cell)) for cell in header)
    for matches in usual, rssampling:
        found = sorted((int(match[1]), i) for i, match in enumerate(matches) if match)
        if len(found) > 1:
            ranks, positions = map(list, zip(*found, strict=True))
            return Layout("cycle", positions, column_ranks=ranks, guessed=True)
    return None


def _unranked_pairs(header: list[Cell], named: Named) -> Layout | None:
    """Pairs go without ranks only if no name suggests that ranks were meant."""
    keys = {key(cell, units=True) for cell in header}
    if "value" in keys or any("rank" in name for name in keys):
        return None
    pairs = _by_role(header, ("x", "y"), named)
    return pairs and replace(pairs, guessed=True)


def locate(header: list[Cell], wanted: list[str], named: Named) -> list[int]:
    """The position of each wanted name, or none unless all are there.

    A name from the caller is first sought as it is written; then any name is sought with the
    header's units, and last without them.
    """
    exact, with_units, without_units = defaultdict(list), defaultdict(list), defaultdict(list)
    given = set(named.names)
    for position, cell in enumerate(header):
        if as_text(cell) in given:
            exact[as_text(cell)].append(position)
        with_units[key(cell, units=True)].append(position)
        without_units[key(cell)].append(position)

    keys = [key(name, units=True) for name in wanted]
    matches = [
        exact[name] or with_units[k] or without_units[k]
        for name, k in zip(wanted, keys, strict=True)
    ]
    if not all(matches):
        return []
    for name, places in zip(wanted, matches, strict=True):
        if len(places) > 1:
            names = [header[i] for i in places[:5]]
            advice = "give the exact name with columns=, or " if len(set(names)) > 1 else ""
            raise ValueError(
                f"more than one column is called {name!r}: {names}; {advice}rename one"
            )
    positions = [places[0] for places in matches]
    if len(set(positions)) < len(positions):
        raise ValueError(f"one column cannot play two roles: {wanted}")
    return positions
