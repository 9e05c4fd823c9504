"""Sequential quadratic programming (Nocedal and Wright, chapter 18) that asks for its points in batches.

It works in the unit box. Two batches take turns: finite differences, and several lengths of one step.
"""

from dataclasses import dataclass, field
from functools import partial
from typing import ClassVar

import numpy as np
from numpy.linalg import norm

from gait_opt.arrays import Floats
from gait_opt.optimizers.noise import differ

# The finite difference, by how often no step has helped. Near a kink only a small one shows the slope.
_DIFFERENCES = (1e-8, 1e-8, 1e-10, 1e-10, 1e-12, 1e-12)
_LENGTHS, _SHORT_LENGTHS = np.array([1, 2.5, 0.4, 0.1]), 0.04 * 0.4 ** np.arange(12)
_NEGLIGIBLE = 1e-11  # A gain, as a share of the objective.

_nothing = partial(np.empty, 0)


@dataclass
class Sqp:
    """One descent from `x` (D,). `ask` and `tell` by turns until it is `done`. An empty array is unknown."""

    first_step: ClassVar[float] = 0.05
    margin: ClassVar[float] = 1e-12  # Steps aim so far inside the constraints, or they would end outside.
    boldness: ClassVar[float] = 0.25  # For `learn_curvature`.
    most_stalls: ClassVar[int] = len(_DIFFERENCES)

    x: Floats
    constrained: bool
    """It is False while the search follows the objective alone. The constraints come in where that ends."""
    done: bool = False
    converged: bool = False
    """Whether it ended at a local optimum, and not for want of a step that helps."""
    rough: bool = False
    """Whether it ended at once, because noise or roughness leaves no slope to measure."""
    stalls: int = 0
    """How often no step has helped. After the first time, the differences are of second order."""
    backtracking: bool = False
    received: Floats = field(default_factory=_nothing)
    """The values of the part of the batch that has been told."""
    values: Floats = field(default_factory=_nothing)
    """These are f and the m constraints at `x`, (1 + m,)."""
    slopes: Floats = field(default_factory=_nothing)
    """These are the gradients of f and the constraints, (D, 1 + m)."""
    root: Floats = field(default_factory=_nothing)
    """This matrix (D, D), times its transpose, estimates the inverse of the Lagrangian's Hessian."""
    step: Floats = field(default_factory=_nothing)
    """The step to try, (D,). While there is none, the gradients are due."""
    bend: Floats = field(default_factory=_nothing)
    """What the step needs added, at full length, to follow the curve of the constraints."""
    moved: Floats = field(default_factory=_nothing)
    """The last move, (D,), which was `length` times its step."""
    length: float = 0.0
    multipliers: Floats = field(default_factory=_nothing)
    penalties: Floats = field(default_factory=_nothing)
    """What a unit of each constraint's violation adds to f, when points are compared. (m,)."""

    def ask(self, most: int) -> Floats:
        """Give the next points (n, D), of which there are from 1 to `most`."""
        self._asked = self._batch()
        return self._asked[len(self.received) :][:most]

    @np.errstate(all="ignore")
    def tell(self, values: Floats) -> None:
        """Take f and the constraints, which hold at or below 0, at the points asked for. Shape (n, 1 + m)."""
        if any(known.size and known.shape[-1] != values.shape[1] for known in (self.values, self.received)):
            self.done = True
            return
        values, batch = np.vstack([self.received, values]) if self.received.size else values, self._asked
        values = np.ascontiguousarray(values)  # As a restored search has them, or products round otherwise.
        self.received = values if len(values) < len(batch) else _nothing()
        if self.received.size:
            return
        if self.step.size:
            self._move(batch, values)
        elif not np.isfinite(values).all():
            self.done = True
        elif self.values.size:
            self._plan(values - self.values)
        else:
            self._begin(values)

    def falls_short_of(self, record: float | None) -> bool:
        """Whether it is settling on a feasible point whose f is clearly above `record`."""
        if record is None or not (self.step.size and self.moved.size):
            return False
        settling = np.abs(self.moved).max() < 0.01 and (self.values[1:] < 1e-6).all()
        return bool(settling and 10 * abs(self.step @ self.slopes[:, 0]) < self.values[0] - record)

    def _first_batch(self) -> Floats:
        return np.array([self.x, self.x])

    def _begin(self, values: Floats) -> None:
        # Where the same point gives two values, differences would measure only noise.
        self.values = values[0]
        self.done = self.rough = differ(values[:2])

    def _batch(self) -> Floats:
        if self.step.size:
            lengths = self._lengths()[:, None]
            points = self.x + lengths * (self.step + lengths * self.bend if self.bend.size else self.step)
            return np.minimum(np.maximum(points, 0), 1)
        if not self.values.size:
            return self._first_batch()
        offsets = np.diag(self._differences())
        return self.x + (np.vstack([offsets, 2 * offsets]) if self.stalls else offsets)

    def _lengths(self) -> Floats:
        return _SHORT_LENGTHS if self.backtracking else _LENGTHS

    def _differences(self) -> Floats:
        return np.where(self.x < 0.5, 1.0, -1.0) * _DIFFERENCES[self.stalls]

    def _plan(self, changes: Floats) -> None:
        """Choose a step, from what the finite differences have changed the values by."""
        dim, constraints = len(self.x), self.values[1:]
        if self.stalls:
            changes = 2 * changes[:dim] - changes[dim:] / 2
        slopes = changes / self._differences()[:, None]
        if not self.root.size:
            self.root = np.eye(dim) * np.sqrt(self.first_step / (norm(slopes[:, 0]) or 1.0))
            self.penalties = np.zeros(len(constraints))
        elif self.moved.size:
            turn = slopes - self.slopes
            turn = turn[:, 0] + turn[:, 1:] @ self.multipliers
            self.root = learn_curvature(self.root, self.moved, turn, self.length, self.boldness)
        self.slopes = slopes
        if not (solved := self._solve(constraints) or self._solve_in_part()):
            self._stall()
            return
        self.step, self.multipliers = solved
        self.penalties = np.maximum(1.5 * self.multipliers, (self.penalties + self.multipliers) / 2)
        size = abs(self.values[0]) + 1e-3
        if abs(self.step @ slopes[:, 0]) > _NEGLIGIBLE * size:
            return
        if (constraints > 0).any():
            if not self.constrained:
                self._take_up_constraints()
        else:
            # At a kink the steps shrink too, but the Lagrangian's gradient does not.
            slope = (slopes[:, 0] + slopes[:, 1:] @ self.multipliers)[np.abs(self.x - 0.5) < 0.5 - 1e-9]
            self.done = self.converged = bool(norm(slope) <= 0.01 * (norm(slopes[:, 0]) + size))

    def _solve(self, constraints: Floats) -> tuple[Floats, Floats] | None:
        """A step (D,) and multipliers (m,), if the constraints are linear and have these values at `x`."""
        if self.constrained:
            return self._step_within(self.slopes[:, 1:].T, constraints)
        solved = self._step_within(np.empty((0, len(self.x))), _nothing())
        return solved and (solved[0], np.zeros(len(constraints)))

    def _solve_in_part(self) -> tuple[Floats, Floats] | None:
        """Where the linearised constraints clash: a step that lessens the sum of those that are broken."""
        broken = self.values[1:] > 0
        normal, violation = self.slopes[:, 1:] @ broken, self.values[1:] @ broken
        solved = self._step_within(normal[None], np.array([0.5 * violation]))
        solved = solved or self._step_within(normal[None], np.array([0.01 * violation]))
        return solved and (solved[0], solved[1] * broken)

    def _step_within(self, normals: Floats, constraints: Floats) -> tuple[Floats, Floats] | None:
        identity, room = np.eye(len(self.x)), -constraints - self.margin * np.abs(normals).sum(axis=1)
        rows = np.concatenate([normals, identity, -identity])
        limits = np.concatenate([room, 1 - self.x, self.x])
        solved = constrained_step(self.root, self.slopes[:, 0], rows, limits)
        return solved and (solved[0], solved[1][: len(room)])

    def _merit(self) -> float:
        return float(self.values[0] + np.maximum(self.values[1:], 0) @ self.penalties)

    def _gains(self, values: Floats) -> Floats:
        """How much better than `x` points with these `values` (n, 1 + m) are. Shape (n,)."""
        gains: Floats = self._merit() - values[:, 0] - np.maximum(values[:, 1:], 0) @ self.penalties
        gains[~np.isfinite(values).all(axis=1) | np.isnan(gains)] = -np.inf
        return gains

    def _move(self, points: Floats, values: Floats) -> None:
        """Go to one of the `points` along the step, or else arrange to try others."""
        gains = self._gains(values)
        if not self.backtracking:
            if -np.inf < gains[0] <= 0 and not self.bend.size and self._bend(values[0, 1:]):
                return
            if gains.max() <= 0:
                self.backtracking = True
                return
        # The longest step that gains, not the best: a kink shows in the gradient only once it is passed.
        chosen = np.where(gains >= 0.01 * gains.max(), self._lengths(), 0).argmax()
        self._end_step(points[chosen], values[chosen], self._lengths()[chosen], gains[chosen])

    def _end_step(self, point: Floats, values: Floats, length: float, gain: float) -> None:
        negligible = _NEGLIGIBLE * abs(self._merit())
        if gain > 0:
            self.moved, self.length = point - self.x, float(length)
            self.x, self.values = point, values
        else:  # Even the shortest was too long.
            self.root = self.root * np.sqrt(self._lengths()[-1])
        self.step, self.bend, self.backtracking = _nothing(), _nothing(), False
        if not gain > negligible or np.abs(self.moved).max() < _DIFFERENCES[self.stalls] / 100:
            self._stall()

    def _bend(self, reached: Floats) -> bool:
        """The second-order correction, from the constraints (m,) after the full step. False for none."""
        if not (self.constrained and (reached > 0).any()):
            return False
        solved = self._solve(reached - self.step @ self.slopes[:, 1:])
        if solved and norm(solved[0] - self.step) < norm(self.step):
            self.bend = solved[0] - self.step
        return bool(self.bend.size)

    def _take_up_constraints(self) -> None:
        self.constrained, self.stalls, self.root, self.step = True, 0, _nothing(), _nothing()

    def _stall(self) -> None:
        self.moved, self.stalls = _nothing(), self.stalls + 1
        if self.stalls > 1 and not self.constrained:
            self._take_up_constraints()
        elif self.stalls >= self.most_stalls:
            self.done = True
        elif self.constrained:
            # Forget the curvature's shape. Keep its size, while steps outgrow differences.
            size = np.exp(np.linalg.slogdet(self.root)[1] / len(self.x))
            least = np.sqrt(100 * _DIFFERENCES[self.stalls] / (norm(self.slopes[:, 0]) or 1.0))
            self.root = np.eye(len(self.x)) * max(size, least)


@dataclass
class FrugalSqp(Sqp):
    """A descent for few evaluations: it steps boldly, tries one length at a time, and soon gives up."""

    first_step, margin, boldness, most_stalls = 0.3, 1e-14, 0.5, 2

    tried: Floats = field(default_factory=partial(np.ones, 1))
    """The lengths of the present step so far. The last one is being asked for."""

    def _first_batch(self) -> Floats:
        return self.x + np.outer([0, 0, 1, 2], self._differences())

    def _begin(self, values: Floats) -> None:
        super()._begin(values)
        first, second = np.diff(values[1:, 0])
        if not np.isclose(first, second, rtol=0.1, atol=1e-9 * abs(values[0, 0])):
            self.done = self.rough = True

    def _lengths(self) -> Floats:
        return self.tried

    def _move(self, points: Floats, values: Floats) -> None:
        gains = self._gains(values)
        bent = len(gains) == 1 and -np.inf < gains[0] <= 0 and self._bend(values[0, 1:])
        if length := 1.0 if bent else self._next_length(gains, values[-1, 1:]):
            self.received, self.tried = values, np.append(self.tried, length)
        else:
            best = gains.argmax()
            self._end_step(points[best], values[best], self.tried[best], gains[best])
            self.tried = np.ones(1)

    def _next_length(self, gains: Floats, reached: Floats) -> float | None:
        """Aim at a parabola's lowest point, unless the last try will do. `reached` is its constraints."""
        length, promised = self.tried[-1], self._gains(self.values + self.step[None] @ self.slopes)[0]
        kept = gains[-1] / (length * promised)  # It is 1 on a straight line, and 1/2 at the lowest point.
        lowest = length / (2 - 2 * kept) if kept < 1 else np.inf
        if gains.max() <= 0:
            return float(np.clip(lowest, 0.1 * length, 0.3 * length)) if length > 1e-8 else None
        if gains[-1] < gains.max() or np.count_nonzero(gains > 0) == 3 or 0.3 < kept < 0.7:
            return None
        too_long = self.tried[self.tried > length].min(initial=100 * length)  # So it grows tenfold at most.
        length = float(min(lowest, np.sqrt(length * too_long)))
        # A constraint that has no penalty yet would not keep it from straying ever further.
        strays = length > 1 and np.maximum(reached, 0).sum() > np.maximum(self.values[1:], 0).sum() > 0
        return None if strays else length


def constrained_step(
    root: Floats, gradient: Floats, rows: Floats, limits: Floats
) -> tuple[Floats, Floats] | None:
    """Minimise gradient . d + d' B d / 2 subject to `rows` d <= `limits`.

    B's inverse is `root` (D, D) times its transpose. `gradient` is (D,), `rows` (m, D) and `limits` (m,).
    Returns d (D,) and the Lagrange multipliers (m,), or None if no d meets the inequalities.
    """
    from scipy.optimize import nnls  # Slow to import, and a search with no local steps has no use for it.

    free = -root @ (gradient @ root)
    excess = rows @ free - limits
    if not np.isfinite(excess).all():
        return None
    if not (excess > 0).any():
        return free, np.zeros(len(rows))
    # With d = free + root y, the shortest y is wanted. Lawson and Hanson reduce that to least squares.
    normals = rows @ root
    lengths = np.sqrt(np.einsum("ij,ij->i", normals, normals)) + 1e-150
    distances = excess / lengths
    farthest = distances.max()
    system = np.vstack([normals.T / -lengths, np.maximum(distances / farthest, -1e12)])
    target = np.zeros(len(system))
    target[-1] = 1
    try:
        weights, residual = nnls(system, target)
    except (RuntimeError, ValueError):  # It did not converge, or a value has overflowed.
        return None
    if residual < 1e-6:
        return None
    multipliers = weights * (farthest / residual**2) / lengths
    step = free - root @ (multipliers @ normals)
    return (step, multipliers) if np.isfinite(step).all() else None


def learn_curvature(root: Floats, moved: Floats, turn: Floats, length: float, boldness: float) -> Floats:
    """Update `root` by BFGS, after a move (D,) of `length` times the step changed the gradient by `turn`.

    If the function proved flatter than expected, `root` grows by that ratio to the power `boldness`.
    """
    try:
        u = np.linalg.solve(root, moved)
    except np.linalg.LinAlgError:
        return root
    v = turn @ root
    expected, found, growth = u.dot(u), u.dot(v), 1.0
    if found < 0.2 * expected:
        if length < 0.3:  # The step was too long, so the model must not grow flatter still.
            return root
        blend = 0.8 * expected / (expected - found)  # Powell's damping keeps B positive definite.
        v, found = blend * v + (1 - blend) * u, 0.2 * expected
    elif found < expected and length >= 1:
        growth = (expected / found) ** boldness  # BFGS alone is slow to shed a curvature that is too high.
    updated: Floats = growth * (root + np.outer(moved, u / np.sqrt(expected * found) - v / found))
    return updated if np.isfinite(updated).all() else root
