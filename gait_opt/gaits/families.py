"""The gait families, by the name that a config's `gait` key takes. A new one is a line in this table."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pkgutil import resolve_name

from gait_opt.errors import InputError
from gait_opt.gaits.family import Family

_TABLE = (
    "gait_opt.gaits.table_xi:TABLE_XI",
    "gait_opt.gaits.steerable:STEERABLE",
    "gait_opt.gaits.pendulum.family:PENDULUM",
)

FAMILIES: dict[str, Family] = {family.name: family for family in map(resolve_name, _TABLE)}

_users: ContextVar[Family | None] = ContextVar("family", default=None)


def known_families() -> dict[str, Family]:
    """The families that a config may name: the built-in ones, and a user's own within `knowing`."""
    own = _users.get()
    return FAMILIES | {own.name: own} if own else FAMILIES


@contextmanager
def knowing(family: Family | None) -> Iterator[None]:
    """Let the configs that are read within this block name a user's `family`."""
    if not (family is None or isinstance(family, Family)):
        raise InputError(f"family must be a gait_opt.Family, not {family!r:.60}")
    if family and FAMILIES.get(family.name, family) is not family:
        raise InputError(f"{family.name} is a built-in family; give yours another name")
    token = _users.set(family or _users.get())
    try:
        yield
    finally:
        _users.reset(token)
