"""The checks of what the caller says about a file's columns and rows."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real

from .._checks import MAX_SET_SIZE

SINGLE, PAIRED = ("rank", "value"), ("x", "y", "x_rank", "y_rank")  # the roles of columns


@dataclass(frozen=True)
class Named:
    """The columns that the caller has named."""

    roles: dict[str, str] = field(default_factory=dict)
    unranked: tuple[str, ...] = ()  # the rank roles that were given as None
    matrix: list[str] = field(default_factory=list)  # from rank_columns or cycle_columns
    column_ranks: list[int] = field(default_factory=list)  # empty with cycle_columns

    @property
    def names(self) -> list[str]:
        return [*self.roles.values(), *self.matrix]

    def fits(self, roles: Sequence[str]) -> bool:
        """Whether a layout with just these roles would use all that was said."""
        return not self.matrix and {*self.roles, *self.unranked} <= set(roles)


def named_columns(
    columns: Mapping[str, str | None] | None,
    rank_columns: Sequence[str] | Mapping[str, int] | None,
    cycle_columns: Sequence[str] | None,
) -> Named:
    if columns is not None and not isinstance(columns, Mapping):
        raise TypeError("columns must map roles to names, such as {'value': 'mass'}")
    if sum([bool(columns), rank_columns is not None, cycle_columns is not None]) > 1:
        raise ValueError("give only one of columns, rank_columns and cycle_columns")
    if cycle_columns is not None:
        return Named(matrix=_name_list("cycle_columns", cycle_columns))
    if rank_columns is not None:
        return _named_by_rank(rank_columns)
    return _named_by_role(columns or {})


def _named_by_role(columns: Mapping[str, str | None]) -> Named:
    roles = {role: str(name) for role, name in columns.items() if name is not None}
    named = Named(roles, unranked=tuple(role for role in columns if role not in roles))
    if not (named.fits(SINGLE) or named.fits(PAIRED)):
        raise ValueError(f"the keys of columns must be among {SINGLE} or {PAIRED}; got {columns}")
    if set(named.unranked) not in (set(), {"rank"}, {"x_rank", "y_rank"}):
        raise ValueError(f"in columns, None is for rank, or both x_rank and y_rank; got {columns}")
    return named


def _named_by_rank(rank_columns: Sequence[str] | Mapping[str, int]) -> Named:
    if not isinstance(rank_columns, Mapping):
        matrix = _name_list("rank_columns", rank_columns)
        return Named(matrix=matrix, column_ranks=list(range(1, len(matrix) + 1)))
    ranks = list(rank_columns.values())
    if not all(isinstance(rank, Real) and rank in range(1, MAX_SET_SIZE + 1) for rank in ranks):
        raise ValueError(
            f"rank_columns must map names to ranks from 1 to {MAX_SET_SIZE}, such as "
            f"{{'low': 1, 'high': 3}}; got {rank_columns}"
        )
    matrix = _name_list("rank_columns", list(rank_columns))
    return Named(matrix=matrix, column_ranks=[int(rank) for rank in ranks])


def _name_list(argument: str, names: Iterable[object]) -> list[str]:
    ordered = isinstance(names, Iterable) and not isinstance(names, str | set | frozenset | Mapping)
    texts = [str(name) for name in names] if ordered else []
    if not texts:
        raise ValueError(f"{argument} must be a list of names, in order; got {names!r}")
    return texts


def row_numbers(argument: str, rows: Iterable[int]) -> set[int]:
    try:
        numbers = {operator.index(row) for row in rows}
    except TypeError:
        raise TypeError(f"{argument} must be a list of row numbers; got {rows!r}") from None
    if min(numbers, default=1) < 1:
        raise ValueError(
            f"{argument} counts rows from 1 at the top of the file; got {min(numbers)}"
        )
    return numbers
