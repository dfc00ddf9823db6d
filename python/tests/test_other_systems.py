"""numpy and sympy are the real ones. Sage's objects are stood in for; test_sage.py has the real ones."""

from types import SimpleNamespace as Object

import cypari2
import numpy
import pytest
import stabgen
import sympy


def methods(**values):
    return Object(**{name: (lambda value=value: value) for name, value in values.items()})


def sage_field(order, prime, **changes):
    ring = dict(is_prime_field=order == prime, is_field=True, is_finite=True, is_conway=True)
    return methods(order=order, characteristic=prime, **ring | changes)


def sage_element(field, digits):
    return methods(parent=field, polynomial=methods(list=digits))


def sage_matrix(rows):
    class Vector(list):
        def dot_product(self): ...

    return methods(rows=[Vector(row) for row in rows], denominator=1, parent=sage_field(16, 2, is_field=False))


@pytest.mark.parametrize(
    "matrix",
    [
        numpy.array([[0, 1], [2, 0]]),
        numpy.array([[0, 0.5], [1, 0]]),
        [[numpy.int64(0), numpy.int8(1)], [numpy.uint64(2), numpy.float32(0)]],
        sympy.Matrix([[0, sympy.Rational(1, 3)], [sympy.Rational(2, 3), 0]]),
        sympy.ImmutableSparseMatrix([[0, 1], [2, 0]]),
        sage_matrix([[methods(numerator=n, denominator=7) for n in row] for row in [[0, 1], [2, 0]]]),
    ],
)
def test_matrices(matrix):
    assert stabgen.arithmetic([matrix]).generators[1] == [[3, 2], [4, 3]]


def test_polynomials():
    x = sympy.Symbol("x")
    sage = methods(is_monic=True, list=[methods(numerator=-1, denominator=4), 0, 1])
    for f in (x**2 - sympy.Rational(1, 4), sympy.Poly(x**2 - sympy.Rational(1, 4)), sage):
        assert stabgen.tensor_product([f, x - 4]).polynomial == "x^2 - 4"


def test_a_sympy_polynomial_keeps_its_modulus():
    x = sympy.Symbol("x")
    _, y = sympy.ring("x", sympy.GF(5))
    for f in (sympy.Poly(x - 2, modulus=5), y - 2):
        assert stabgen.tensor_product([f, x - 4]).polynomial == "x + 2"
        assert stabgen.tensor_product([f, "x + 4"], field=25).polynomial == "x + 3"
        with pytest.raises(stabgen.InvalidProblem, match=r"GF\(5\), but the field is GF\(7\)"):
            stabgen.tensor_product([f, f], field=7)
    with pytest.raises(stabgen.InvalidProblem, match="modulo 4"):
        stabgen.tensor_product([sympy.Poly(x - 2, modulus=4), x - 1])


def upper(a, b, c, d):
    """Equations whose group is not its own transpose, nor its mirror image."""
    return [c, a - 1, d**2 - 2 * d + 1]


class SagePolynomial:
    def __init__(self, polynomial):
        self.text = str(polynomial).replace("**", "^")
        self.parent = lambda: methods(characteristic=0, variable_names=tuple("dcba"))

    def variables(self): ...

    def __str__(self):
        return self.text


def test_equations():
    expected = stabgen.arithmetic(equations=["x[2,1]", "x[1,1] - 1", "(x[2,2] - 1)^2"], degree=2)
    assert expected.generators == [[[1, 1], [0, 1]]]
    indexed, matrix = sympy.IndexedBase("x"), sympy.MatrixSymbol("X", 2, 2)
    for equations in (
        upper(*sympy.symbols("x11 x12 x21 x22")),
        upper(*sympy.symbols("g_0_0 g_0_1 g_1_0 g_1_1")),
        upper(indexed[1, 1], indexed[1, 2], indexed[2, 1], indexed[2, 2]),
        [sympy.Poly(f) for f in upper(*sympy.symbols("x:2:2"))],
        [sympy.Eq(sympy.Symbol("x11"), 1), sympy.Symbol("x21"), "x[2,2] - 1"],
    ):
        assert stabgen.arithmetic(equations=equations, degree=2) == expected
    for equations in (
        sympy.Matrix(upper(*matrix.as_explicit())),
        upper(*sympy.ring("a b c d", sympy.QQ)[1:]),
        [SagePolynomial(f) for f in upper(*sympy.symbols("d c b a"))],
    ):
        assert stabgen.arithmetic(equations=equations) == expected


@pytest.mark.parametrize(
    ("equations", "cause"),
    [
        (upper(*sympy.symbols("a b c d")), "cannot tell which entries"),
        (upper(*sympy.symbols("x11 x12 y21 x22")), "cannot tell which entries"),
        ([sympy.Symbol("x11") - sympy.sqrt(2)], "cannot tell which entries"),
        ([sympy.Poly(sympy.Symbol("x21"), modulus=3)], "over Q"),
    ],
)
def test_equations_that_could_be_misread_are_refused(equations, cause):
    with pytest.raises(stabgen.InvalidProblem, match=cause):
        stabgen.arithmetic(equations=equations, degree=2)


def test_sage_elements_show_their_field():
    field = sage_field(4, 2)
    zero, one, root = (sage_element(field, digits) for digits in ([], [1], [0, 1]))
    group = methods(gens=[methods(matrix=sage_matrix([[one, root], [zero, one]]))])
    answer = stabgen.canonical(group, subspace=methods(basis_matrix=sage_matrix([[one, root]])))
    assert (answer.canonical, answer.transporter) == ([[1, 0]], [[1, 2], [0, 1]])
    assert stabgen.normaliser([[[1]]], field=field).order == 3


def test_what_could_be_misread_is_refused():
    with pytest.raises(stabgen.InvalidProblem, match="Conway"):
        stabgen.normaliser([[[sage_element(sage_field(9, 3, is_conway=False), [1])]]])
    with pytest.raises(stabgen.InvalidProblem, match="not a finite field"):
        stabgen.normaliser([[[1]]], field=sage_field(4, 4, is_field=False))
    with pytest.raises(stabgen.InvalidProblem, match=r"GF\(4\), but the field is GF\(16\)"):
        stabgen.normaliser([[[sage_element(sage_field(4, 2), [0, 1])]]], field=16)
    with pytest.raises(stabgen.InvalidProblem, match="cannot read a Gen"):
        stabgen.arithmetic([cypari2.Pari()("[0, 1; 2, 0]")])
    with pytest.raises(stabgen.InvalidProblem):
        stabgen.arithmetic([sympy.Matrix([[sympy.sqrt(2)]])])
