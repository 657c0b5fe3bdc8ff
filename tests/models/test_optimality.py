"""Every solver against brute force, the simulator and 90-digit arithmetic."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from stockeoq import simulate
from tests.support.brute_force import brute_force, turnover, worth
from tests.support.high_precision import errors, free_decisions
from tests.support.problems import RECIPES, problems, seeded, solve_quietly

every_model = pytest.mark.parametrize("kind", RECIPES)
quick = settings(max_examples=25, derandomize=True, database=None, deadline=None)


def solved(kind, count, seed):
    pairs = [(model, solve_quietly(model)) for model in seeded(kind, count, seed)]
    pairs = [(model, best) for model, best in pairs if best.status == "optimal"]
    assert len(pairs) >= count / 2
    return pairs


def assert_simulator_agrees(policy):
    cash = simulate(policy)
    # The simulator's profit is takings less payments, so its error scales with those.
    unit_cost = getattr(policy._model, "unit_cost", 0)
    scale = turnover(policy) + unit_cost * policy.order_quantity / policy.cycle_time
    for name, value in cash.items():
        slack = 0 if name in ("order_quantity", "cycle_time") else 1e-10 * scale
        assert getattr(policy, name) == approx(value, rel=1e-8, abs=slack), name


def nearly_stalls(model):
    """With next to no decay, stock on its cap moves too slowly for a float to follow."""
    return getattr(model, "stock_effect", 0) < 0 and 0 < model.decay_rate < 1e-6


@every_model
def test_brute_force_never_beats_the_solver_and_mostly_ties(kind):
    gaps = [
        (brute_force(model) - worth(best)) / max(turnover(best), 1e-300)
        for model, best in solved(kind, 30, seed=1)
    ]
    assert max(gaps) < 1e-10
    assert np.median(gaps) > -1e-9


@every_model
def test_the_simulator_confirms_the_best_policy(kind):
    for model, best in solved(kind, 20, seed=3):
        if not nearly_stalls(model):
            assert_simulator_agrees(best)


@every_model
@quick
@given(data=st.data())
def test_any_problem_gets_a_true_and_unbeaten_answer_or_none(kind, data):
    model = data.draw(problems(kind))
    try:
        best = solve_quietly(model)
    except ValueError as error:
        # A pile can be best at more than 1e308 units when two exponents almost agree.
        assert "basis" in kind and "range of a float" in str(error)
        return
    if best.status == "unbounded":
        assert best.to_frame().drop(columns="status").isna().all(axis=None)
        return
    assert brute_force(model) <= worth(best) + 1e-10 * turnover(best)
    if not nearly_stalls(model):
        assert_simulator_agrees(best)


@every_model
def test_the_policy_and_its_value_have_seven_true_digits(kind):
    for model, best in solved(kind, 8 if "basis" in kind else 40, seed=4):
        if worth(best) != 0 and best.max_stock < 1e12:
            assert max(errors(model, best, free_decisions(model, best)).values()) < 1e-7, model


@pytest.mark.parametrize("kind", [kind for kind in RECIPES if kind != "ramp"])
def test_no_policy_found_for_one_order_cost_is_better_at_another(kind):
    # Sweeping the order cost carries the optimum across its jumps from one hump to the next.
    costs = np.geomspace(1e-2, 1e5, 120)
    for model, _ in solved(kind, 12, seed=5):
        best = solve_quietly(replace(model, order_cost=costs))
        borrowed = worth(best) + best.ordering - costs[:, None] / best.cycle_time
        beaten = borrowed - worth(best)[:, None] > 1e-10 * turnover(best)[:, None]
        assert not beaten.any(), model


@pytest.mark.parametrize("kind", ["incremental", "shelf", "pricing"])
def test_where_there_is_no_optimum_a_wider_search_keeps_finding_better(kind):
    endless = [m for m in seeded(kind, 80, seed=6) if solve_quietly(m).status == "unbounded"]
    assert endless
    for model in endless[:6]:
        assert brute_force(model, reach=1e14) > brute_force(model, reach=1e5), model
