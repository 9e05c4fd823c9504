import numpy as np
import pytest

from gait_opt import InputError, Problem, create_optimizer, minimize

BOX = [(-1, 1)] * 2
SPHERE = Problem(lambda x: x @ x, BOX)


@pytest.mark.parametrize(
    "returns",
    [
        lambda x: (x[:, 0], x, None),
        lambda x: (x[:, 0], x, []),
        lambda x: (x[:, 0], x[:, 0], x[:, 0]),
        lambda x: (x[:, 0], x),
        lambda x: (x, x, x),
        lambda x: None,
    ],
)
def test_an_evaluator_with_the_wrong_shapes(returns):
    with pytest.raises(InputError, match=r"must return f \(20,\)"):
        minimize(Problem.from_evaluator(returns, BOX), population=20)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Problem(sum, BOX, tolerance="1e-4"), "tolerance"),
        (lambda: minimize(SPHERE, initial=[[0, 0], [0]]), "initial must give numbers, equally many"),
        (lambda: minimize(SPHERE, callback=3), "callback"),
        (lambda: minimize(SPHERE, bounds=BOX), "argument of Problem"),
        (lambda: minimize(SPHERE, "cma-es", initial=np.zeros((2, 2))), "one initial point"),
        (lambda: minimize(SPHERE, "cma-es", max_step=0), "max_step"),
        (lambda: minimize(SPHERE, polish="no"), "polish must be true or false"),
        (lambda: minimize(SPHERE, variant="cycle6"), "one of cycle1, .*bar, ada"),
        (lambda: minimize(SPHERE, seed="1"), "Generator or SeedSequence"),
        (lambda: Problem(sum, BOX, constraints={"type": "ineq", "fun": sum}), "sign is the opposite of ours"),
    ],
)
def test_the_message_names_the_argument(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("algorithm", ["corco", "frofi", "cma-es"])
@pytest.mark.parametrize("other", [{"bounds": [(5, 6)] * 2}, {"population": 9}])
def test_a_state_from_another_search(algorithm, other):
    settings = {"bounds": BOX, "population": 8, "max_evaluations": 80, "seed": 1}
    optimizer = create_optimizer(algorithm, **settings)
    optimizer.tell(optimizer.ask().sum(axis=1))
    with pytest.raises(InputError, match="cannot restore"):
        create_optimizer(algorithm, **settings | other).restore(optimizer.state())


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("kind", ["inequalities", "equalities"])
def test_a_constraint_that_is_a_comparison_is_refused(kind, vectorized):
    problem = Problem(
        lambda x: x[..., 0], [(-1, 1)] * 2, vectorized=vectorized, **{kind: lambda x: x[..., 0] <= 0}
    )
    with pytest.raises(InputError, match=r"True or False.*a - b"):
        minimize(problem, max_evaluations=2000)


@pytest.mark.parametrize("values", [np.ones((4, 1), dtype=bool), [[0.5, True]] * 4, [np.True_] * 4])
def test_tell_refuses_them_too(values):
    optimizer = create_optimizer("corco", [(0, 1)], population=4, max_evaluations=40)
    optimizer.ask()
    with pytest.raises(InputError, match="True or False"):
        optimizer.tell(np.zeros(4), values)


@pytest.mark.parametrize("vectorized", [False, True])
def test_masked_values_rank_last(vectorized):
    problem = Problem(lambda x: np.ma.sqrt(x[..., 0]) + 1, [(-1, 1)], vectorized=vectorized)
    assert 1 <= minimize(problem, max_evaluations=2000, seed=1).fun < 1.01
