"""Polynomials of sympy and Sage as equations in the entries x[i,j] of a matrix.

A name such as x12, x_1_2 or x[1,2] says which entry it is. The indices count from 0 if any is 0 or
if they belong to a MatrixSymbol, and otherwise from 1. That cannot mistake one group for another:
the equations of a proper subgroup of GL(n) cannot leave a whole row and its column free. Other
names must be the n^2 generators of a ring, which fill the matrix row by row.
"""

import math
import re
from collections.abc import Iterator
from typing import Any

from stabgen._duck import has, sympy_domain
from stabgen.errors import InvalidProblem

NAME = re.compile(r"(?<![\w.])[^\W\d]\w*(?:\[\d+, ?\d+\])?")
INDEXED = re.compile(r"([^\W\d_]+)(?:_?(\d)(\d)|_?(\d+)_(\d+)|\[(\d+), ?(\d+)\])")


def spell_equations(equations: Any) -> tuple[Any, int | None]:
    """The equations as strings, and the degree if their ring or their MatrixSymbol shows it."""
    items = list(flatten(equations))
    foreign = [item for item in items if is_polynomial(item)]
    if not foreign:
        return equations if isinstance(equations, str) else items, None
    rings = {generators(item) for item in foreign} - {()}
    if len(rings) > 1:
        raise InvalidProblem("they lie in different rings")
    ring = rings.pop() if rings else ()
    texts = [text_of(item) for item in foreign]
    names = {*ring, *(name for text in texts for name in NAME.findall(text))}
    shapes = {atom.shape for item in foreign if has(item, "atoms") for atom in item.free_symbols if is_matrix(atom)}
    size = math.isqrt(len(ring))
    degree = size if ring and size**2 == len(ring) else None
    if shapes:
        degree = int(max(max(shape) for shape in shapes))

    places = indexed_places(names, from_zero=bool(shapes))
    if places is None:
        if names != set(ring) or not degree or any(INDEXED.fullmatch(name) for name in names):
            raise InvalidProblem(
                f"cannot tell which entries {', '.join(sorted(names))} are; "
                "name them as x11, x12, ..., or take a ring with one generator for each entry"
            )
        places = {name: (1 + index // size, 1 + index % size) for index, name in enumerate(ring)}
    entries = {name: f"x[{i},{j}]" for name, (i, j) in places.items()}
    spelt = (NAME.sub(lambda name: entries[name[0]], text) for text in texts)
    return [next(spelt) if is_polynomial(item) else item for item in items], degree


def flatten(equations: Any, depth: int = 2) -> Iterator[Any]:
    """The members of a list, a matrix or an ideal."""
    if has(equations, "as_explicit"):
        equations = equations.as_explicit()
    if has(equations, "tolist"):
        equations = equations.tolist()
    elif has(equations, "rows"):
        equations = [list(row) for row in equations.rows()]
    elif has(equations, "gens", "ring"):
        equations = list(equations.gens())
    if depth >= 0 and isinstance(equations, list | tuple | Iterator):
        for item in equations:
            yield from flatten(item, depth - 1)
    else:
        yield equations


def is_polynomial(value: object) -> bool:
    return has(value, "as_expr") or has(value, "variables") or is_equality(value)


def is_equality(value: Any) -> bool:
    return getattr(value, "is_Equality", False) is True


def is_matrix(symbol: Any) -> bool:
    return getattr(symbol, "is_MatrixExpr", False) is True


def generators(polynomial: Any) -> tuple[str, ...]:
    """The names in a polynomial's ring, which must have characteristic 0; or none if it has no ring."""
    ring = polynomial.parent() if has(polynomial, "parent") else None
    for coefficients in (ring, sympy_domain(polynomial)):
        if coefficients is not None and has(coefficients, "characteristic") and coefficients.characteristic() != 0:
            raise InvalidProblem(f"they must be over Q, not {coefficients}")
    if ring is not None and has(ring, "variable_names") and not has(polynomial, "is_relational"):
        return tuple(ring.variable_names())
    return tuple(map(str, getattr(getattr(polynomial, "ring", None), "symbols", ())))


def text_of(polynomial: Any) -> str:
    if is_equality(polynomial):
        polynomial = polynomial.lhs - polynomial.rhs
    elif has(polynomial, "as_expr"):
        polynomial = polynomial.as_expr()
    return str(polynomial).replace("**", "^").replace("==", "=")


def indexed_places(names: set[str], from_zero: bool) -> dict[str, tuple[int, int]] | None:
    """The row and column of each name, if all are one stem with two indices, and no two mean one entry."""
    matches = [match for name in names if (match := INDEXED.fullmatch(name))]
    if len(matches) < len(names) or len({match[1] for match in matches}) > 1:
        return None
    places = {match[0]: tuple(int(index) for index in match.groups()[1:] if index) for match in matches}
    shift = int(from_zero or any(0 in place for place in places.values()))
    if len(set(places.values())) < len(places):
        return None
    return {name: (i + shift, j + shift) for name, (i, j) in places.items()}
