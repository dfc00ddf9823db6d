"""Python's, numpy's, sympy's and Sage's values as a JSON problem.

Other systems are known by their methods, and never imported. Whatever is not recognised is refused,
because a guess could silently transpose a matrix.
"""

import json
import math
import operator
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from stabgen.errors import InvalidProblem

# Deeper than any problem, and shallow enough to stop at a list that contains itself.
DEEPEST = 16
# The method that gives the plain data of an array, a matrix, a vector space and a group's element.
UNWRAPPERS = ("tolist", "rows", "basis_matrix", "matrix")


def encode(keys: Mapping[str, Any]) -> str:
    """The problem with these keys. Sage's field elements supply `field` where it is left out."""
    encoder = Encoder()
    problem = {}
    for key, value in keys.items():
        try:
            problem[key] = encoder.plain(value, DEEPEST)
        except InvalidProblem as error:
            raise InvalidProblem(f"`{key}`: {error}") from None
    if encoder.fields:
        field = problem.setdefault("field", max(encoder.fields))
        for order, prime in encoder.fields.items():
            # Only the prime field is numbered alike in every field above it.
            if field != order and (order != prime or not isinstance(field, int) or field % prime):
                raise InvalidProblem(f"there are entries in GF({order}), but the field is GF({field})")
    return json.dumps(problem)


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
        if isinstance(value, Mapping):
            return {str(key): self.plain(item, depth - 1) for key, item in value.items()}
        return self.foreign(value, depth - 1)

    def foreign(self, value: Any, depth: int) -> Any:
        if has(value, "is_prime_field", "order") and value.is_finite():
            return integer(int(value.order()))
        if has(value, "is_monic", "list"):
            terms = (f"({self.plain(c, depth)})*x^{i}" for i, c in enumerate(value.list()) if c != 0)
            return " + ".join(terms) or "0"
        if has(value, "parent") and has(value.parent(), "is_prime_field") and value.parent().is_finite():
            return self.field_element(value)
        if has(value, "as_expr") and not has(value, "tolist") and not getattr(value, "is_Rational", False):
            return str(value.as_expr()).replace("**", "^")
        if hasattr(value, "numerator") and not has(value, "rows"):
            return rational(value)
        if has(value, "dot_product"):
            return self.plain(list(value), depth)
        for method in UNWRAPPERS:
            if has(value, method):
                return self.plain(getattr(value, method)(), depth)
        if has(value, "gens"):
            return self.plain(value.gens(), depth)
        raise unreadable(value)

    def field_element(self, element: Any) -> int:
        field = element.parent()
        order, prime = int(field.order()), int(field.characteristic())
        self.fields[order] = prime
        if order == prime:
            return int(element)
        if not field.is_conway():
            raise InvalidProblem(f"GF({order}) is not defined by its Conway polynomial")
        return sum(int(digit) * prime**i for i, digit in enumerate(element.polynomial().list()))


def has(value: object, *methods: str) -> bool:
    return all(callable(getattr(value, method, None)) for method in methods)


def integer(value: int) -> int | str:
    # Going through Decimal avoids Python's limit on the digits of str().
    return value if abs(value) < 2**53 else f"{Decimal(value):f}"


def rational(value: Any) -> int | str:
    try:
        parts = (part() if callable(part) else part for part in (value.numerator, value.denominator))
        numerator, denominator = (integer(operator.index(part)) for part in parts)
    except TypeError:
        raise unreadable(value) from None
    return numerator if denominator == 1 else f"{numerator}/{denominator}"


def unreadable(value: object) -> InvalidProblem:
    return InvalidProblem(f"cannot read a {type(value).__name__}; give lists of rows of exact numbers")
