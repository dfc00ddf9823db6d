"""Python's, numpy's, sympy's and Sage's values as a JSON problem.

Other systems are known by their methods, and never imported. Whatever is not recognised is refused,
because a guess could silently transpose a matrix.
"""

import json
import math
import operator
import sys
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from stabgen import _groups
from stabgen._duck import has, sympy_domain
from stabgen._equations import spell_equations
from stabgen.errors import InvalidProblem

# Deeper than any problem, and shallow enough to stop at a list that contains itself.
DEEPEST = 16
# The method that gives the plain data of an array, of a group's element and of a group.
UNWRAPPERS = ("tolist", "matrix", "gens")


def encode(command: str, keys: Mapping[str, Any]) -> str:
    """The problem with these keys. Other systems' rings supply `field` and `degree` where they are left out."""
    return json.dumps(plain_problem(command, keys))


def plain_problem(command: str, keys: Mapping[str, Any]) -> dict[str, Any]:
    encoder = Encoder()
    problem = {}
    over_rationals = is_rationals(keys.get("field"))
    for key, value in keys.items():
        if key == "field" and over_rationals:
            continue
        try:
            if key == "equations":
                value, degree = spell_equations(value)
                if degree and "degree" not in keys:
                    problem["degree"] = degree
            elif key in ("permutations", "group_ring") or (command, key) == ("orbits", "generators"):
                value = _groups.spell_generators(value)
            elif command == "conjugate" and has(value, "gens"):
                raise InvalidProblem("give matrices with their images; conjugacy of groups is not decided")
            elif key == "elements" and "group_ring" in keys:
                value = encoder.group_sums(value)
            elif key == "groups" and isinstance(value, list | tuple):
                # Each group has a field of its own.
                value = [plain_problem("aut", _groups.as_keys(group)) for group in value]
            problem[key] = encoder.plain(value, DEEPEST)
        except InvalidProblem as error:
            raise InvalidProblem(f"`{key}`: {error}") from None
    if encoder.fields:
        if over_rationals:
            raise InvalidProblem(f"there are entries in GF({max(encoder.fields)}), but the field is Q")
        field = problem.setdefault("field", max(encoder.fields))
        for order, prime in encoder.fields.items():
            # Only the prime field is numbered alike in every field above it.
            if field != order and (order != prime or not isinstance(field, int) or field % prime):
                raise InvalidProblem(f"there are entries in GF({order}), but the field is GF({field})")
    return problem


class Encoder:
    """Turns values into JSON's, and notes the finite fields that it meets."""

    def __init__(self) -> None:
        self.fields: dict[int, int] = {}

    def plain(self, value: Any, depth: int) -> Any:
        if depth == 0:
            raise InvalidProblem("the lists are nested too deeply")
        if isinstance(value, bool | str):
            return value
        if isinstance(value, int):
            return integer(value)
        if isinstance(value, float):
            if not math.isfinite(value):
                raise InvalidProblem(f"{value} is not a rational")
            return value
        if isinstance(value, list | tuple | range | Iterator):
            return [self.plain(item, depth - 1) for item in value]
        # The elements of sympy's polynomial rings are dictionaries too.
        if isinstance(value, Mapping) and not has(value, "as_expr"):
            return {str(key): self.plain(item, depth - 1) for key, item in value.items()}
        try:
            return self.foreign(value, depth - 1)
        except (AttributeError, NotImplementedError, TypeError) as error:
            # The value has a method of a name that we know, but with another meaning.
            raise unreadable(value) from error

    def foreign(self, value: Any, depth: int) -> Any:
        # Sage's permutations have a matrix, whose side of action would be a guess.
        if _groups.is_permutation(value):
            raise InvalidProblem("a permutation cannot stand here")
        if is_ring(value):
            return integer(self.field_order(value))
        # Sage's square matrices and polynomials lie in rings too, so they come before the scalars.
        if has(value, "rows"):
            return self.plain(value.rows(), depth)
        if has(value, "dot_product"):
            return self.plain(list(value), depth)
        if has(value, "basis_matrix"):
            # The zero vector tells the field and the dimension where the basis is empty.
            return self.plain(value.basis_matrix().rows() or [value.zero()], depth)
        if has(value, "is_monic", "list"):
            terms = (f"({self.plain(c, depth)})*x^{i}" for i, c in enumerate(value.list()) if c != 0)
            return " + ".join(terms) or "0"
        if has(value, "is_relational", "variables") and value.variables():
            return str(value)
        if (domain := sympy_domain(value)) is not None and domain.is_FiniteField:
            return self.modular_polynomial(value, int(domain.characteristic()))
        if has(value, "as_expr") and not has(value, "tolist") and not getattr(value, "is_Rational", False):
            return str(value.as_expr()).replace("**", "^")
        if has(value, "parent") and is_ring(value.parent()) and value.parent().characteristic() != 0:
            return self.field_element(value)
        if hasattr(value, "numerator"):
            return rational(value)
        for method in UNWRAPPERS:
            if has(value, method):
                return self.plain(getattr(value, method)(), depth)
        raise unreadable(value)

    def group_sums(self, elements: Any) -> Any:
        """Elements of a group ring as text. Any other elements are left as they are."""
        if _groups.terms(elements) is not None:
            elements = [elements]
        if not isinstance(elements, list | tuple | Iterator):
            return elements
        return [
            element
            if (terms := _groups.terms(element)) is None
            else " + ".join(f"{self.plain(coefficient, DEEPEST)}*{g}" for coefficient, g in terms) or "0"
            for element in elements
        ]

    def modular_polynomial(self, polynomial: Any, modulus: int) -> str:
        """sympy's polynomial with a modulus, whose expression would forget that."""
        sympy = sys.modules["sympy"]
        if not sympy.isprime(modulus):
            raise InvalidProblem(f"the integers modulo {modulus} are not a field")
        self.fields[modulus] = modulus
        # In a larger field a coefficient is an element's number, so none may be negative.
        terms = polynomial.as_expr().expand().as_coefficients_dict().items()
        return " + ".join(str(int(c) % modulus * power) for power, c in terms).replace("**", "^")

    def field_order(self, ring: Any) -> int:
        """The order of a finite field whose elements can be numbered as ours are."""
        if ring.characteristic() == 0 or not (ring.is_finite() and ring.is_field()):
            raise InvalidProblem(f"{ring} is not a finite field")
        order, prime = int(ring.order()), int(ring.characteristic())
        if order != prime and not (has(ring, "is_conway") and ring.is_conway()):
            raise InvalidProblem(f"GF({order}) is not defined by its Conway polynomial")
        self.fields[order] = prime
        return order

    def field_element(self, element: Any) -> int:
        order = self.field_order(element.parent())
        prime = self.fields[order]
        if order == prime:
            return int(element)
        return sum(int(digit) * prime**i for i, digit in enumerate(element.polynomial().list()))


def is_ring(value: object) -> bool:
    return has(value, "is_prime_field", "characteristic") and not isinstance(value, type)


def is_rationals(value: Any) -> bool:
    return bool(is_ring(value) and value.characteristic() == 0 and value.is_prime_field())


def integer(value: int) -> int | str:
    # Going through Decimal avoids Python's limit on the digits of str().
    return value if abs(value) < 2**53 else f"{Decimal(value):f}"


def rational(value: Any) -> int | str:
    parts = (part() if callable(part) else part for part in (value.numerator, value.denominator))
    numerator, denominator = (integer(operator.index(part)) for part in parts)
    return numerator if denominator == 1 else f"{numerator}/{denominator}"


def unreadable(value: object) -> InvalidProblem:
    return InvalidProblem(f"cannot read a {type(value).__name__}; give lists of rows of exact numbers")
