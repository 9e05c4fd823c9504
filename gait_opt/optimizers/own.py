"""A user's optimizer, which is any class with `ask` and `tell`, fitted to the loop that drives ours."""

import base64
import hashlib
import inspect
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.optimizers.algorithms import ALGORITHMS
from gait_opt.optimizers.optimizer import Constraints, Optimizer, Population
from gait_opt.optimizers.problem import BoundsLike
from gait_opt.own_code import OwnCodeError, place

OWN = "own-"
"""In a config, this stands before the name of a user's optimizer, whose code no file holds."""

_ROUNDING = 1e-12  # of the bounds' span. A point that is outside by no more is moved onto them.


def own_name(kind: object) -> str:
    """What a config calls the optimizer `kind`. Raises `InputError` unless that class can be one."""
    if not isinstance(kind, type):
        raise InputError(
            f"an algorithm is a name, or a class with ask and tell (not an instance), not {kind!r:.60}"
        )
    for method in (name for name in ("ask", "tell") if not callable(getattr(kind, name, None))):
        raise InputError(f"{kind.__name__} has no method {method}; an optimizer needs ask() and tell(f, g)")
    if not kind.__name__.isidentifier() or kind.__name__.lower() in ALGORITHMS:
        raise InputError(f"an optimizer of your own cannot be called {kind.__name__!r}; rename its class")
    return OWN + kind.__name__.lower()


def missing_class(name: str) -> InputError:
    """The error for a search by the user's optimizer that a config calls `name`, if that was not passed."""
    return InputError(
        f"this search uses an optimizer of your own, {name.removeprefix(OWN)}, whose code no file holds. "
        "Pass its class: --algorithm FILE.py:NAME, or algorithm= in Python"
    )


class OwnOptimizer(Optimizer):
    """Deals out the points that the user's class asks for by generations, and tells it each whole batch.

    No file may hold the user's object. So a state holds the values that were told, and `restore` has a new
    object told them again. If that asks for other points than the first did, it begins anew.

    Args:
        name: What a config calls it.
        kind: The class. Without it, a state can be read, but nothing can be asked.
        options: More keywords for the class.
        resumable: Whether it keeps what a state needs, which grows with every evaluation.
    """

    def __init__(
        self,
        name: str,
        kind: type | None,
        bounds: BoundsLike,
        options: Mapping[str, Any],
        *,
        resumable: bool = True,
        **usual: Any,
    ) -> None:
        super().__init__(bounds, **usual)
        self.name, self._options, self._resumable = name, options, resumable
        self._kind = kind if kind and own_name(kind) == name else None
        self._seed = usual["seed"] if isinstance(usual["seed"], int) else int(self.rng.integers(2**31))
        self._began = 0  # the evaluations that were spent before the user's object was made
        self._rounds: list[tuple[str, int, str]] = []  # a digest of the points, their number, their values
        self._object: Any = None

    @property
    def author(self) -> str:
        return self._kind.__name__ if self._kind else self.name

    def _propose(self) -> Floats:
        if self._object is None:
            self._catch_up()
        return self._next_points(min(self.population - self.evaluations % self.population, self._left))

    def _update(self, told: Population, constraints: Constraints) -> None:
        values = np.column_stack([told.objective, constraints.values]).astype("<f8")
        self._take(values)
        if self._resumable:
            self._rounds.append((_digest(told.x), len(values), base64.b64encode(values.tobytes()).decode()))

    def _save(self) -> dict[str, Any]:
        return {"initial": self._initial, "began": self._began, "rounds": self._rounds}

    def _load(self, state: dict[str, Any]) -> None:
        self._initial = np.array(state["initial"], dtype=float).reshape(-1, len(self.lower))
        self._began, self._rounds, self._object = state["began"], list(state["rounds"]), None

    @property
    def _left(self) -> int:
        return self.max_evaluations - self.evaluations

    def _catch_up(self) -> None:
        """Make the user's object, and bring it to where the state's was."""
        self._make()
        for digest, count, values in self._rounds:
            if _digest(self._next_points(count)) != digest:
                note = (
                    f"{self.author} asks for other points than it did before the stop, so it begins anew "
                    "with what is left of the budget. The best so far is kept"
                )
                warnings.warn(note, GaitOptWarning, stacklevel=2)
                self._began, self._rounds = self.evaluations, []
                self._make()
                return
            self._take(np.frombuffer(base64.b64decode(values), "<f8").reshape(count, -1))

    def _make(self) -> None:
        if self._kind is None:
            raise missing_class(self.name)
        keywords = {
            "population": self.population,
            "max_evaluations": self.max_evaluations - self._began,
            "seed": self._seed + self._began,
            **self._options,
        }
        if "initial" in inspect.signature(self._kind.__init__).parameters:  # type: ignore[misc]
            keywords["initial"] = self._initial.copy() if len(self._initial) else None
        elif len(self._initial):
            note = (
                f"{self.author} takes no keyword 'initial', so it is not given the start values that our "
                "optimizers get"
            )
            warnings.warn(note, GaitOptWarning, stacklevel=2)
        self._object = self._call("__init__", np.column_stack([self.lower, self.upper]), **keywords)
        self._waiting, self._values = np.empty((0, len(self.lower))), list[Floats]()

    def _next_points(self, most: int) -> Floats:
        """Up to `most` points (n, D) of the user's batch, which is asked for when the last one is used up."""
        if not len(self._waiting):
            self._waiting = self._checked(self._call("ask"))
        return self._waiting[:most]

    def _take(self, values: Floats) -> None:
        """Take f and g, side by side, of the next points. The user hears of them once the batch is whole."""
        self._waiting = self._waiting[len(values) :]
        self._values.append(values)
        if not len(self._waiting):
            batch, self._values = np.vstack(self._values), []
            self._call("tell", batch[:, 0].copy(), batch[:, 1:].copy())

    def _call(self, method: str, *arguments: object, **keywords: object) -> Any:
        try:
            function = self._kind if method == "__init__" else getattr(self._object, method)
            return function(*arguments, **keywords)  # type: ignore[misc]
        except Exception as error:
            where = place(getattr(self._kind, method), error)
            raise OwnCodeError(f"{self.author}.{method} raised {error!r}{where}") from error

    def _checked(self, asked: object) -> Floats:
        def fault(what: str) -> OwnCodeError:
            return OwnCodeError(f"{self.author}.ask returned {what}{place(self._object.ask)}")

        wanted = f"not points of shape (n, {len(self.lower)})"
        try:
            points = np.array(asked, dtype=float)
        except (TypeError, ValueError):
            points = np.array(np.nan)
        if points.shape[1:] != self.lower.shape or not len(points):
            raise fault(f"shape {points.shape}, {wanted}" if points.ndim else f"{asked!r:.60}, {wanted}")
        inside = points.clip(self.lower, self.upper)
        for row, column in np.argwhere(~(np.abs(points - inside) <= _ROUNDING * (self.upper - self.lower))):
            bounds = f"({self.lower[column]:g}, {self.upper[column]:g})"
            raise fault(f"x[{row}, {column}] = {points[row, column]:g}, outside its bounds {bounds}")
        return inside


def _digest(points: Floats) -> str:
    return hashlib.sha256(points.tobytes()).hexdigest()[:12]
