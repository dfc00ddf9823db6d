import copy
import inspect
import json
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from fractions import Fraction

import pytest
import stabgen
from stabgen import _native

MODULE = [sys.executable, "-m", "stabgen"]
PELL = [[[0, 1], [2, 0]]]
# Its field's discriminant has two prime factors of over 150 digits, so PARI never finishes.
ENDLESS = [[[0, 1], [(2**521 - 1) * (2**607 - 1), 0]]]


@pytest.mark.parametrize(("command", "keys"), _native.commands().items())
def test_each_command_is_a_function_of_its_keys(command, keys):
    parameters = inspect.signature(getattr(stabgen, command.replace(" ", "_"))).parameters
    assert {name.rstrip("_") for name in parameters} == {*keys, "options"}


def shown_by_help(command):
    """The answer to the example in a function's docstring."""
    scope = {"stabgen": stabgen}
    exec(getattr(stabgen, command.replace(" ", "_")).__doc__.partition(">>> ")[2], scope)
    return scope["answer"]


@pytest.mark.parametrize(("command", "keys"), _native.commands().items())
def test_help_lists_the_keys_and_an_example_that_runs(command, keys):
    text = getattr(stabgen, command.replace(" ", "_")).__doc__
    assert all(re.search(rf"^ +{key}_?  +\w", text, re.MULTILINE) for key in keys)
    assert shown_by_help(command).to_dict()


@pytest.mark.parametrize("command", _native.commands())
def test_answers_are_values(command):
    answer = shown_by_help(command)
    for twin in (pickle.loads(pickle.dumps(copy.deepcopy(answer))), shown_by_help(command)):
        assert (twin, hash(twin), twin.to_dict()) == (answer, hash(answer), answer.to_dict())
        assert (repr(twin), twin.format("gap")) == (repr(answer), answer.format("gap"))
    assert answer != stabgen.lattice_smith([[17]])


@pytest.mark.parametrize("command", _native.commands())
def test_a_notebook_gets_commands_only_inside_mathematics(command):
    parts = shown_by_help(command)._repr_latex_().split("$")
    assert len(parts) % 2 == 1 and "\\" not in "".join(parts[::2])
    assert not re.search(r"\\begin\{(?!array)|\\penalty|@\{", "".join(parts))


def test_it_works_after_a_fork():
    script = """if True:
        import multiprocessing, stabgen
        def work(weight): return stabgen.tensor_ideal([3, 2], max_weight=weight)
        here = work(26)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map_async(work, [26, 26]).get(60) == [here, here] == [work(26), here]
    """
    assert subprocess.run([sys.executable, "-W", "error", "-c", script]).returncode == 0


@pytest.mark.parametrize("words", ["--help", "example paper", "aut --code 2343 --order 8", "aut no-such-file"])
def test_the_module_is_the_program(program, words):
    runs = [subprocess.run([*start, *words.split()], capture_output=True) for start in ([program], MODULE)]
    assert len({(run.returncode, run.stdout, run.stderr) for run in runs}) == 1


def test_every_option_is_accepted():
    options = dict.fromkeys(stabgen.Options.__annotations__, 1000) | {"threads": 3}
    assert stabgen.arithmetic(lie_algebra=PELL, **options).hirsch_length == 1


def test_the_papers_example_equals_the_programs(program):
    problem = stabgen.example("paper")
    answer = stabgen.arithmetic(**problem, presentation=True)
    assert answer.relations == ["[g2,g1] = g3^-2"]
    command = [program, "arithmetic", "-", "--presentation", "--format", "json"]
    assert answer.format("json") == subprocess.check_output(command, input=json.dumps(problem), text=True)


def test_known_values():
    assert stabgen.normalizer([[[1, 0]], [[0, 1]]], field=5).order == 16
    assert stabgen.canonical([[[1, 1], [0, 1]]], field=3, vector=[1, 2]).canonical == [1, 0]
    assert stabgen.aut(presentation="<a, b | a^4, b^2, (a*b)^2>", prime=2, class_=2).order == 8
    assert stabgen.aut(pc=stabgen.aut(code=2343, order=8).pc).order == 24
    assert stabgen.tensor_product(["x^2 - 2", "x - 3"]).polynomial == "x^2 - 18"
    assert stabgen.tensor_factor("x^4 - 2", degrees=[2, 2]).factors is None
    assert stabgen.tensor_ideal([2, 2]).generators[0].weight == 6
    assert stabgen.lattice_smith([[2, 4], [6, 8]]).invariants == [2, 4]


def test_values_are_exact_at_any_size():
    huge = Fraction(-(10**5000) - 1, 7**3000)
    answer = stabgen.arithmetic([[[0, 1], [0, 0]]], lattice=[[1, 0], [0, huge]])
    assert answer.generators == [[[1, -huge], [0, 1]]]
    assert stabgen.arithmetic(PELL).torus.classical_regulator == Decimal("1.76274717403909")


def test_a_notebook_gets_latex_that_it_can_render():
    latex = stabgen.arithmetic(PELL)._repr_latex_()
    assert "\\begin{array}{rr}\n3 & 2" in latex
    assert "document" not in latex
    latex = stabgen.arithmetic(**stabgen.example("sol"), presentation=True)._repr_latex_()
    assert "all other pairs commute" in latex
    assert "penalty" not in latex


@pytest.mark.parametrize(
    ("keys", "error", "cause"),
    [
        ({"lie_algebra": [[[0, 1]]]}, stabgen.InvalidProblem, "square"),
        ({"lie_algebra": [[[0.1]]]}, stabgen.InvalidProblem, "fraction"),
        ({"lie_algebra": [[[float("nan")]]]}, stabgen.InvalidProblem, "not a rational"),
        ({"lie_algebra": [[[1j]]]}, stabgen.InvalidProblem, "`lie_algebra`: cannot read a complex"),
        ({"lie_algebra": [[[0, 1], [61, 0]]], "max_digits": 5}, stabgen.LimitReached, "digits"),
        ({"lie_algebra": ENDLESS, "timeout": 0.1}, stabgen.TimedOut, "time"),
        ({"lie_algebra": PELL, "latice": 1}, TypeError, "`latice`; the nearest is `lattice`"),
        ({"lie_algebra": PELL, "timout": "1"}, TypeError, "the nearest is `timeout`"),
    ],
)
def test_refusals_are_typed(keys, error, cause):
    with pytest.raises(error, match=cause):
        stabgen.arithmetic(**keys)


def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_pari():
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        stabgen.arithmetic(ENDLESS, timeout=60)
    assert stabgen.arithmetic(PELL).generators[1] == [[3, 2], [4, 3]]


OURS = "assert stabgen.arithmetic([[[0, 1], [61, 0]]]).generators[1][0][0] == 1766319049"
THEIRS = "assert cypari2.Pari()('bnfinit(x^2 - 79).no') == 3"


@pytest.mark.parametrize("steps", [(OURS, THEIRS), (THEIRS, OURS)])
def test_it_shares_a_process_with_cypari2(steps):
    script = "\n".join(["import cypari2, stabgen", *steps, *steps])
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
