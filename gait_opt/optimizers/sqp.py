"""Sequential quadratic programming (Nocedal and Wright, chapter 18) that asks for its points in batches.

It works in the unit box. Two batches take turns: finite differences, and several lengths of one step.
"""

import math
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.linalg import norm

from gait_opt.arrays import Floats

# The finite difference, by how often no step has helped. Near a kink only a small one shows the slope.
_DIFFERENCES = (1e-8, 1e-8, 1e-10, 1e-10, 1e-12, 1e-12)
_MARGIN = 1e-12  # Steps aim this far inside the constraints, or they would converge from outside.
_FIRST_STEP = 0.05
_LENGTHS, _SHORT_LENGTHS = np.array([1, 2.5, 0.4, 0.1]), 0.04 * 0.4 ** np.arange(12)
_NEGLIGIBLE = 1e-11  # A gain, as a share of the objective.

_nothing = partial(np.empty, 0)


@dataclass
class Sqp:
    """One descent from `x` (D,). `ask` and `tell` by turns until it is `done`. An empty array is unknown."""

    x: Floats
    constrained: bool
    """It is False while the search follows the objective alone. The constraints come in where that ends."""
    done: bool = False
    converged: bool = False
    """Whether it ended at a local optimum, and not for want of a step that helps."""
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
            # Where the same point gives two values, differences would measure only noise.
            self.values, self.done = values[0], not math.isclose(*values[:, 0], abs_tol=1e-12)

    def _batch(self) -> Floats:
        if self.step.size:
            lengths = (_SHORT_LENGTHS if self.backtracking else _LENGTHS)[:, None]
            points = self.x + lengths * (self.step + lengths * self.bend if self.bend.size else self.step)
            return np.minimum(np.maximum(points, 0), 1)
        if not self.values.size:
            return np.array([self.x, self.x])
        offsets = np.diag(self._differences())
        return self.x + (np.vstack([offsets, 2 * offsets]) if self.stalls else offsets)

    def _differences(self) -> Floats:
        return np.where(self.x < 0.5, 1.0, -1.0) * _DIFFERENCES[self.stalls]

    def _plan(self, changes: Floats) -> None:
        """Choose a step, from what the finite differences have changed the values by."""
        dim, constraints = len(self.x), self.values[1:]
        if self.stalls:
            changes = 2 * changes[:dim] - changes[dim:] / 2
        slopes = changes / self._differences()[:, None]
        if not self.root.size:
            self.root = np.eye(dim) * np.sqrt(_FIRST_STEP / (norm(slopes[:, 0]) or 1.0))
            self.penalties = np.zeros(len(constraints))
        elif self.moved.size:
            turn = slopes - self.slopes
            turn = turn[:, 0] + turn[:, 1:] @ self.multipliers
            self.root = learn_curvature(self.root, self.moved, turn, self.length)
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
        identity, room = np.eye(len(self.x)), -constraints - _MARGIN * np.abs(normals).sum(axis=1)
        rows, limits = (
            np.concatenate([normals, identity, -identity]),
            np.concatenate([room, 1 - self.x, self.x]),
        )
        solved = constrained_step(self.root, self.slopes[:, 0], rows, limits)
        return solved and (solved[0], solved[1][: len(room)])

    def _move(self, points: Floats, values: Floats) -> None:
        """Go to one of the `points` along the step, or else arrange to try others."""
        merit = self.values[0] + np.maximum(self.values[1:], 0) @ self.penalties
        gains = merit - values[:, 0] - np.maximum(values[:, 1:], 0) @ self.penalties
        gains[~np.isfinite(values).all(axis=1) | np.isnan(gains)] = -np.inf
        if not self.backtracking:
            if -np.inf < gains[0] <= 0 and not self.bend.size and self._bend(values[0, 1:]):
                return
            if gains.max() <= 0:
                self.backtracking = True
                return
        # The longest step that gains, not the best: a kink shows in the gradient only once it is passed.
        lengths = _SHORT_LENGTHS if self.backtracking else _LENGTHS
        chosen = np.where(gains >= 0.01 * gains.max(), lengths, 0).argmax()
        self.step, self.bend, self.backtracking = _nothing(), _nothing(), False
        if gains[chosen] > 0:
            self.moved, self.length = points[chosen] - self.x, float(lengths[chosen])
            self.x, self.values = points[chosen], values[chosen]
        else:  # Even the shortest was too long.
            self.root = self.root * np.sqrt(_SHORT_LENGTHS[-1])
        if (
            not gains[chosen] > _NEGLIGIBLE * abs(merit)
            or np.abs(self.moved).max() < _DIFFERENCES[self.stalls] / 100
        ):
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
        elif self.stalls >= len(_DIFFERENCES):
            self.done = True
        elif self.constrained:
            # Forget the curvature's shape. Keep its size, while steps outgrow differences.
            size = np.exp(np.linalg.slogdet(self.root)[1] / len(self.x))
            least = np.sqrt(100 * _DIFFERENCES[self.stalls] / (norm(self.slopes[:, 0]) or 1.0))
            self.root = np.eye(len(self.x)) * max(size, least)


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


def learn_curvature(root: Floats, moved: Floats, turn: Floats, length: float) -> Floats:
    """Update `root` by BFGS, after a move (D,) of `length` times the step changed the gradient by `turn`."""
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
        growth = (expected / found) ** 0.25  # BFGS alone is slow to shed a curvature that is too high.
    updated: Floats = growth * (root + np.outer(moved, u / np.sqrt(expected * found) - v / found))
    return updated if np.isfinite(updated).all() else root
