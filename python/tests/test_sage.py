"""Sage's own objects, checked by Sage's own algebra. `make test-sage` runs these."""

import pytest
import stabgen

sage = pytest.importorskip("sage.all")
GF, QQ, ZZ, matrix = sage.GF, sage.QQ, sage.ZZ, sage.matrix

# Sage has a different class of field, or of matrix, for each.
ORDERS = [2, 7, 2**31 - 1, 4, 9, 2**16, 3**10]


@pytest.fixture(autouse=True)
def seeded():
    sage.set_random_seed(1)


def element(field, number):
    return field(number) if field.is_prime_field() else field.from_integer(number)


def over(field, rows):
    return matrix(field, [[element(field, number) for number in row] for row in rows])


@pytest.mark.parametrize("ring", [ZZ, QQ, sage.SR])
@pytest.mark.parametrize("sparse", [False, True])
def test_rational_matrices(ring, sparse):
    assert stabgen.arithmetic([matrix(ring, [[0, 1], [2, 0]], sparse=sparse)]).generators[1] == [[3, 2], [4, 3]]


def test_a_group_and_a_lattice():
    group = sage.MatrixGroup([matrix(QQ, [[1, 3], [0, 1]])])
    answer = stabgen.arithmetic(closure_of=group, lattice=sage.span([[3, 0], [0, QQ(1) / 2]], ZZ))
    assert matrix(QQ, answer.generators[0]) == matrix(QQ, [[1, QQ(1) / 6], [0, 1]])


def test_both_sides_use_pari_in_turn():
    for d in (2, 94, 151, 9199):
        unit = matrix(stabgen.arithmetic([[[0, 1], [d, 0]]]).generators[1])
        field = sage.QuadraticField(d)
        fundamental = field.units()[0]
        norm_one = fundamental if fundamental.norm() == 1 else fundamental**2
        assert abs(unit.trace()) == abs(norm_one.trace())


@pytest.mark.parametrize("order", ORDERS)
def test_normalisers_fix_the_subspaces(order):
    field = GF(order)
    ambient = field**4
    spaces = [ambient.zero_subspace(), ambient, sage.random_matrix(field, 2, 4).row_space()]
    generators = [over(field, rows) for rows in stabgen.normaliser(spaces).generators]
    assert generators
    assert all((space.basis_matrix() * g).row_space() == space for g in generators for space in spaces)
    assert stabgen.normaliser(spaces[:1]).order == sage.GL(4, field).order()


@pytest.mark.parametrize("order", ORDERS)
def test_transporters_reach_the_canonical_form(order):
    field = GF(order)
    group = sage.MatrixGroup([matrix(field, [[1, field.gen()], [0, 1]])])
    vector = sage.vector(field, [1, field.gen()])
    answer = stabgen.canonical(group, vector=vector)
    assert vector * over(field, answer.transporter) == over(field, [answer.canonical])[0] == sage.vector(field, [1, 0])


@pytest.mark.parametrize("order", ORDERS)
def test_products_are_those_of_kronecker_products(order):
    a, b = (sage.random_matrix(GF(order), n, n) for n in (2, 3))
    product = stabgen.tensor_product([a.charpoly(), b.charpoly()]).polynomial
    assert product == stabgen.tensor_factor(matrix=a.tensor_product(b), degrees=(2, 3)).polynomial


@pytest.mark.parametrize("x", [sage.SR.var("x"), QQ["t"].gen()])
def test_rational_polynomials(x):
    assert stabgen.tensor_product([x**2 - QQ(1) / 4, x - 4], field=QQ).polynomial == "x^2 - 4"


@pytest.mark.parametrize(
    ("ring", "cause"),
    [
        (sage.Zmod(4), "not a finite field"),
        (GF(2)["t"].quotient("t^2"), "not a finite field"),
        (GF(2)["s", "t"], "not a finite field"),
        (GF(2).algebraic_closure(), "not a finite field"),
        (sage.RR, "not a finite field|cannot read"),
        (sage.Qp(5), "not a finite field|cannot read"),
        (sage.QuadraticField(2), "not a finite field|cannot read"),
        (GF(9, "z", modulus=[1, 0, 1]), "Conway"),
        (GF(3)["t"].quotient("t^2 + 1"), "Conway"),
    ],
)
def test_other_rings_are_refused(ring, cause):
    with pytest.raises(stabgen.InvalidProblem, match=cause):
        stabgen.normaliser([matrix(ring, [[1, 0]])])
    with pytest.raises(stabgen.InvalidProblem, match=cause):
        stabgen.normaliser([[[1, 0]]], field=ring)


def test_finite_entries_are_not_taken_for_rationals():
    with pytest.raises(stabgen.InvalidProblem, match="the field is Q"):
        stabgen.tensor_product([GF(5)["t"].gen()] * 2, field=QQ)
    with pytest.raises(stabgen.InvalidProblem, match="field"):
        stabgen.arithmetic([matrix(GF(7), [[0, 1], [2, 0]])])


def test_units_lie_in_the_callers_ring():
    ring = ZZ["t"]
    f = ring([-2, 0, 0, 1])
    units = stabgen.arithmetic(polynomial=f).units_in(ring.gen())
    assert [(unit.parent(), abs(f.resultant(unit))) for unit in units] == [(ring, 1)] * 2
    assert stabgen.arithmetic(polynomial=f, elements=[units[1] ** 5 % f]).exponents == [[0, 5]]


def test_units_of_a_group_algebra_go_out_and_in():
    algebra = sage.PermutationGroup([(2, 4, 3, 7, 9)]).algebra(ZZ)
    torsion, free = stabgen.arithmetic(group_ring=algebra).units_in(algebra)
    elements = [torsion**3 * free**2, 2 * algebra.one(), algebra.zero()]
    assert stabgen.arithmetic(group_ring=algebra, elements=elements).exponents == [[3, 2], None, None]


def test_the_matrices_multiply_as_the_units_do():
    algebra = sage.SymmetricGroup(3).algebra(QQ)
    answer = stabgen.arithmetic(group_ring=algebra)
    basis = [algebra(algebra.group()(images)) for images in answer.basis]
    for unit, rows in zip(answer.units_in(algebra), answer.generators, strict=True):
        assert [g * unit for g in basis] == [sum(c * h for c, h in zip(row, basis, strict=True)) for row in rows]


def test_groups_of_permutations_and_of_matrices():
    root = GF(4).gen()
    linear = sage.MatrixGroup(
        [matrix([[1, root, 0], [0, 1, 0], [0, 0, 1]]), over(GF(4), [[1, 0, 0], [0, 1, 1], [0, 0, 1]])]
    )
    dihedral = sage.DihedralGroup(4)
    for key, group in (("matrices", linear), ("permutations", dihedral)):
        assert group.subgroup(stabgen.aut(**{key: group}).pc_generators_in(group)).order() == 8
    assert stabgen.pgroup_isomorphic([linear, dihedral]).isomorphism is not None
    assert stabgen.orbits(sage.SymmetricGroup(6), field=GF(2), dimension=3, count=True).count == 22
    assert sorted(orbit.length for orbit in stabgen.orbits(sage.Sp(4, 3), dimension=2).orbits) == [40, 90]
    with pytest.raises(stabgen.InvalidProblem, match="positive integers"):
        stabgen.aut(permutations=sage.SymmetricGroup(["a", "b"]))
