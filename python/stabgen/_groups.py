"""Permutations, groups and group rings of sympy and Sage, in and out.

sympy counts points from 0 and we count from 1, so its point i is our i + 1.
"""

import operator
import re
from collections.abc import Iterator, Mapping, Sequence
from numbers import Integral
from typing import Any

from stabgen._duck import has
from stabgen.errors import InvalidProblem

BETWEEN_PERMUTATIONS = re.compile(r"(?<=\))\s*,\s*(?=\()")


def is_permutation(value: object) -> bool:
    return has(value, "cycle_tuples") or hasattr(value, "array_form")


def generators(value: Any) -> Any:
    """The generators of a group, or of the group of a group algebra. Anything else stands for itself."""
    if has(value, "group", "monomial"):
        value = value.group()
    if has(value, "schreier_sims"):
        return list(value.generators)
    if has(value, "gens"):
        return list(value.gens())
    return [value] if is_permutation(value) else list(value) if isinstance(value, Iterator) else value


def spell_generators(value: Any) -> Any:
    """Permutations as text or as lists of images. Matrices are left as they are."""
    if isinstance(value, str):
        return BETWEEN_PERMUTATIONS.split(value)
    items = generators(value)
    if not isinstance(items, list | tuple):
        return items
    for item in (items, *items):
        if isinstance(item, tuple) and item and all(isinstance(point, Integral) for point in item):
            raise InvalidProblem(f'{item} may be a cycle or images; write a cycle as "(1,2,3)" and images as [2, 3, 1]')
    if not items or not all(map(is_permutation, items)):
        return [cycles_text(images(item)) if is_permutation(item) else item for item in items]
    lists = [images(item) for item in items]
    degree = max(1, *map(len, lists))
    lists = [[*one, *range(len(one) + 1, degree + 1)] for one in lists]
    # Where matrices are allowed too, a square of images would be read as one.
    return [*lists, lists[0]] if len(lists) == degree > 1 else lists


def images(permutation: Any) -> list[int]:
    """The images of 1..n."""
    if not has(permutation, "cycle_tuples"):
        return [point + 1 for point in permutation.array_form]
    cycles = permutation.cycle_tuples(singletons=True)
    if not all(isinstance(point, Integral) and operator.index(point) > 0 for cycle in cycles for point in cycle):
        raise InvalidProblem("the points of a permutation of Sage's must be positive integers")
    moves = {int(a): int(b) for cycle in cycles for a, b in zip(cycle, (*cycle[1:], cycle[0]), strict=True)}
    return [moves.get(point, point) for point in range(1, max(moves, default=0) + 1)]


def cycles(images: Sequence[int]) -> list[tuple[int, ...]]:
    """The cycles that move a point."""
    moves = {point: image for point, image in enumerate(images, 1) if point != image}
    found = []
    for start in list(moves):
        cycle, point = [], start
        while point in moves:
            cycle.append(point)
            point = moves.pop(point)
        found += [tuple(cycle)] if cycle else []
    return found


def cycles_text(images: Sequence[int]) -> str:
    return "".join(f"({','.join(map(str, cycle))})" for cycle in cycles(images)) or "()"


def terms(element: Any) -> list[tuple[Any, str]] | None:
    """Each coefficient with its permutation as text, if this is an element of a group ring."""
    if is_permutation(element):
        element = {element: 1}
    elif has(element, "monomial_coefficients", "parent") and has(element.parent(), "group", "monomial"):
        element = element.monomial_coefficients()
    if not isinstance(element, Mapping) or not all(map(is_permutation, element)):
        return None
    return [(coefficient, cycles_text(images(g))) for g, coefficient in element.items()]


def as_keys(group: Any) -> Any:
    """The keys of `aut` for a dictionary of them, a group, or anything with a pc presentation."""
    if isinstance(group, Mapping) and "aut_order" not in group:
        return {"pc": group} if "relations" in group else {key.rstrip("_"): item for key, item in group.items()}
    if hasattr(group, "pc"):
        return {"pc": group.pc}
    items = generators(group)
    if not isinstance(items, list) or (items is group and not all(map(is_permutation, items))):
        raise InvalidProblem('give each group as a dictionary with the keys of `aut`, such as {"permutations": ...}')
    return {"permutations" if all(map(is_permutation, items)) else "matrices": items}


def element_in(group: Any, element: Sequence[Any]) -> Any:
    """The element of the group that has these images, or these rows of element numbers."""
    if element and isinstance(element[0], list):
        field = group.base_ring()
        entry = field if field.is_prime_field() else field.from_integer
        return group([[entry(number) for number in row] for row in element])
    if has(group, "schreier_sims"):
        return type(group.identity)([point - 1 for point in element], size=group.degree)
    return group(moved) if (moved := cycles(element)) else group.one()


def sums_in(own: Any, basis: Sequence[Sequence[int]], sums: Sequence[Sequence[Any]]) -> list[Any]:
    """Lists of coefficients on `basis` as elements of a group algebra, or as dictionaries over a group."""
    is_algebra = has(own, "group", "monomial")
    elements = [element_in(own.group() if is_algebra else own, element) for element in basis]
    found = [{g: c for g, c in zip(elements, coefficients, strict=True) if c} for coefficients in sums]
    if not is_algebra:
        return found
    scalar = own.base_ring()
    return [sum((scalar(c) * own.monomial(g) for g, c in one.items()), own.zero()) for one in found]
