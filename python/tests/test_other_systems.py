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
