"""How large a model may be. Reading stops as soon as one of these is passed."""

from gait_opt.errors import InputError

MAX_BYTES = 5_000_000
MAX_INCLUDES = 50
MAX_LINKS = 500
MAX_SHAPES = 5_000
MAX_ELEMENTS = 50_000
MAX_DEPTH = 100
MAX_MESH_BYTES = 200_000_000


def check_limit(place: str, count: int, limit: int, name: str) -> None:
    """Refuse a `count` of `name` above `limit`."""
    if count > limit:
        raise InputError(f"{place}: past the limit of {limit:,} {name}")
