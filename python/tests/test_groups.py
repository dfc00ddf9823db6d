"""Rings, permutations and groups, in and out. sympy's are real, and Sage's are stood in for."""

import pickle
from fractions import Fraction

import pytest
import stabgen
import sympy
from stabgen._answers import decode, evaluated
from sympy.combinatorics import CyclicGroup, DihedralGroup, Permutation, SymmetricGroup
from test_other_systems import methods, sage_element, sage_field, sage_matrix


def test_units_are_polynomials_in_the_callers_variable():
    t = sympy.Symbol("t")
    f = t**4 - 10 * t**2 + 1
    answer = stabgen.arithmetic(polynomial=f)
    units = answer.units_in(t)
    assert [abs(sympy.resultant(f, unit, t)) for unit in units] == [1] * 4
    assert [[sympy.Poly(unit, t).nth(i) for i in range(4)] for unit in units] == [g[0] for g in answer.generators]
    elements = [sympy.rem(units[1] ** 2 * units[3], f, t), sympy.Integer(2)]
    assert stabgen.arithmetic(polynomial=f, elements=elements).exponents == [[0, 2, 0, 1], None]


def test_a_compact_unit_multiplies_out():
    root = sympy.sqrt(94)
    answer = stabgen.arithmetic(polynomial="x^2 - 94", compact=True)
    unit = sympy.prod(base**e for base, e in zip(answer.units_in(root), answer.powers[1], strict=True))
    assert answer.generators is None
    assert sympy.expand(sympy.radsimp(unit)) in [s * 2143295 + t * 221064 * root for s in (1, -1) for t in (1, -1)]


def test_text_of_digits_stays_text():
    assert decode('{"format_version": 1, "hash": "0123", "units": ["-1"]}') == {"hash": "0123", "units": ["-1"]}
    assert evaluated("-x^3 + 3/4*x^2 - x - 12", Fraction(2)) == -19


def test_units_of_a_group_ring_go_out_and_in():
    group = CyclicGroup(5)
    units = stabgen.arithmetic(group_ring=group).units_in(group)
    assert all(g in group for unit in units for g in unit)
    halved = {group.identity: Fraction(1, 2)}
    answer = stabgen.arithmetic(group_ring=group, elements=[*units, halved, {}, 1])
    assert answer.exponents == [[1, 0], [0, 1], None, None, [0, 0]]


def test_sages_group_algebras_and_permutations():
    generator = methods(cycle_tuples=None)
    generator.cycle_tuples = lambda singletons: [(1, 3, 2), (4,)]
    algebra = methods(group=methods(gens=[generator]), monomial=None)
    element = methods(parent=algebra, monomial_coefficients={Permutation(0, 2, 1): -1})
    answer = stabgen.arithmetic(group_ring=algebra, elements=[element])
    assert answer == stabgen.arithmetic(group_ring=[[3, 1, 2, 4]], elements=["-(1,3,2)"])
    assert answer.exponents != [None]


def test_a_group_that_is_not_solvable():
    answer = stabgen.arithmetic(group_ring="(1,2,3), (1,2)")
    assert (answer.kind, sorted(factor.size for factor in answer.factors), answer.order) == ("units", [1, 1, 2], None)


def test_conjugacy():
    a, b = sympy.Matrix([[2, 1], [1, 1]]), sympy.Matrix([[0, -1], [1, 3]])
    x = sympy.Matrix(stabgen.conjugate(a, b).conjugator)
    assert (abs(x.det()), x.inv() * a * x) == (1, b)
    answer = stabgen.conjugate([[0, 1], [-5, 0]], [[1, 2], [-3, -1]])
    assert (answer.conjugator, answer.test) == (None, "ideal class")


def test_orbits_of_permutations():
    assert stabgen.orbits(SymmetricGroup(6), field=2, dimension=3, count=True).count == 22
    assert stabgen.orbits(SymmetricGroup(1), field=2, dimension=1).count == 1
    # These images form a square, and the matrix that they also spell is singular.
    square = [Permutation(1), Permutation(0, 1)]
    assert sorted(orbit.length for orbit in stabgen.orbits(square, field=3, dimension=1).orbits) == [1, 1, 2]
    assert stabgen.orbits(["(1,2,3)"], field=2, subspace=[[1, 0, 0]], image=[[1, 1, 0]]).transporter is None


def test_an_isomorphism_leads_back_to_the_callers_elements():
    group = DihedralGroup(8)
    answer = stabgen.pgroup_standard(permutations=group)
    pcgs = answer.pc_generators_in(group)
    assert all(g in group for g in pcgs) and (type(group)(pcgs).order(), len(pcgs)) == (16, 4)
    presented = {"presentation": "<a, b | a^2, b^2>", "prime": 2, "class_": 3}
    assert stabgen.pgroup_standard(**presented).hash == answer.hash
    listed = stabgen.pgroup_list(16).groups
    assert sum(stabgen.pgroup_isomorphic([group, other]).isomorphism is not None for other in listed) == 1
    assert stabgen.pgroup_isomorphic([presented, answer]).reason is None


def test_each_of_two_groups_has_its_own_field():
    field = sage_field(4, 2)
    zero, one = (sage_element(field, digits) for digits in ([], [1]))
    over_four = methods(gens=[methods(matrix=sage_matrix([[one, one], [zero, one]]))])
    assert stabgen.pgroup_isomorphic([over_four, {"matrices": [[[2]]], "field": 3}]).isomorphism == [[1]]


def test_lists_of_groups():
    assert stabgen.pgroup_quotient("<a, b | >", prime=2, exponent=4).order == 2**12
    answer = stabgen.pgroup_descendants(code=0, order=4, step=1)
    assert sorted(group.aut_order for group in answer.groups) == [8, 8, 24]
    assert pickle.loads(pickle.dumps(answer)).format("dot").startswith("digraph")
    with pytest.raises(stabgen.InvalidProblem, match="no format `dot`"):
        stabgen.aut(code=0, order=4).format("dot")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: stabgen.aut(permutations=[(1, 2, 3, 4), (1, 3)]), "cycle or images"),
        (lambda: stabgen.arithmetic(group_ring=(1, 2, 3)), "cycle or images"),
        (lambda: stabgen.aut(permutations=SymmetricGroup(3)), "p-group"),
        (lambda: stabgen.conjugate(methods(gens=[[[1]]]), [[1]]), "conjugacy of groups"),
        (lambda: stabgen.arithmetic([Permutation(0, 1)]), "permutation cannot"),
        (lambda: stabgen.pgroup_isomorphic([[[2, 1]], [[2, 1]]]), "dictionary"),
        (lambda: stabgen.arithmetic(centraliser_of=[[1]]).units_in(1), "`polynomial`"),
    ],
)
def test_what_could_be_misread_is_refused(call, cause):
    with pytest.raises(stabgen.InvalidProblem, match=cause):
        call()
