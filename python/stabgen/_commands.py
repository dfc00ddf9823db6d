"""One function for each command. The manual's page for the command explains its keys."""

import warnings
from typing import Any, Literal, TypedDict, TypeVar, Unpack

from stabgen import _native
from stabgen._answers import (
    Answer,
    ArithmeticAnswer,
    AutAnswer,
    CanonicalAnswer,
    LatticeAnswer,
    NormaliserAnswer,
    Record,
    TensorAnswer,
    decode,
)
from stabgen._encode import encode
from stabgen._help import keyword

# Lists, or the numbers, matrices and polynomials of numpy, sympy or Sage.
Data = Any
Action = Literal["row", "column"]
A = TypeVar("A", bound=Answer)


class Options(TypedDict, total=False):
    """What every function takes besides its keys: the program's flags of the same names."""

    seed: int
    timeout: float
    threads: int
    max_dimension: int
    max_digits: int
    max_pc_length: int
    max_memory: int
    max_input_bytes: int
    max_input_digits: int
    max_growth: int


def _solve(answer: type[A], command: str, arguments: dict[str, Any]) -> A:
    options = arguments.pop("options")
    for name in options.keys() - Options.__annotations__.keys():
        from difflib import get_close_matches

        [nearest] = get_close_matches(name.lower(), [*arguments, *Options.__annotations__], n=1, cutoff=0)
        raise TypeError(f"there is no key or option `{name}`; the nearest is `{nearest}`")
    keys = {name.rstrip("_"): value for name, value in arguments.items() if value is not None}
    solved = _native.solve(command, encode(keys), _native.Options(**options))
    for message in solved.warnings():
        warnings.warn(message, stacklevel=3)
    return answer(solved)


def example(name: str, size: int | None = None) -> Record:
    """The keys of a built-in problem, as in `arithmetic(**example("paper"))`."""
    return Record((keyword(key), value) for key, value in decode(_native.example(name, size)).items())


def arithmetic(
    lie_algebra: Data = None,
    *,
    closure_of: Data = None,
    equations: Data = None,
    degree: Data = None,
    lattice: Data = None,
    level: Data = None,
    elements: Data = None,
    action: Action = "row",
    presentation: bool = False,
    summary: bool = False,
    certify: bool = False,
    identity_component: bool = False,
    method: Literal["bands", "derived"] = "bands",
    **options: Unpack[Options],
) -> ArithmeticAnswer:
    """Generators of G(Z), or of any lattice's stabiliser, for a connected solvable group G over Q."""
    return _solve(ArithmeticAnswer, "arithmetic", locals())


def normaliser(
    subspaces: Data,
    *,
    field: Data = None,
    images: Data = None,
    dimension: Data = None,
    action: Action = "row",
    **options: Unpack[Options],
) -> NormaliserAnswer:
    """The subgroup of GL(d, q) that fixes each subspace, and a matrix that takes them to `images`."""
    return _solve(NormaliserAnswer, "normaliser", locals())


def canonical(
    generators: Data,
    *,
    field: Data = None,
    vector: Data = None,
    subspace: Data = None,
    dimension: Data = None,
    action: Action = "row",
    **options: Unpack[Options],
) -> CanonicalAnswer:
    """The canonical form of a vector or a subspace under a p-subgroup of GL(d, q)."""
    return _solve(CanonicalAnswer, "canonical", locals())


def aut(
    *,
    code: Data = None,
    order: Data = None,
    pc: Data = None,
    presentation: str | None = None,
    prime: Data = None,
    class_: Data = None,
    **options: Unpack[Options],
) -> AutAnswer:
    """The automorphism group of a finite p-group. The key `class` is spelt `class_`."""
    return _solve(AutAnswer, "aut", locals())


def tensor_product(factors: Data, *, field: Data = None, **options: Unpack[Options]) -> TensorAnswer:
    """The polynomial whose roots are the products of those of two others."""
    return _solve(TensorAnswer, "tensor product", locals())


def tensor_factor(
    polynomial: Data = None,
    *,
    degrees: Data = None,
    field: Data = None,
    matrix: Data = None,
    **options: Unpack[Options],
) -> TensorAnswer:
    """Two factors whose tensor product is the polynomial, or the matrix's characteristic one."""
    return _solve(TensorAnswer, "tensor factor", locals())


def tensor_ideal(degrees: Data, *, max_weight: Data = None, **options: Unpack[Options]) -> TensorAnswer:
    """Minimal generators of the ideal of conditions for being a tensor product."""
    return _solve(TensorAnswer, "tensor ideal", locals())


def lattice_saturate(matrix: Data, **options: Unpack[Options]) -> LatticeAnswer:
    """A basis of the integer vectors in the rational span of the rows."""
    return _solve(LatticeAnswer, "lattice saturate", locals())


def lattice_relations(matrix: Data, **options: Unpack[Options]) -> LatticeAnswer:
    """A basis of the integer combinations of the rows that are integral."""
    return _solve(LatticeAnswer, "lattice relations", locals())


def lattice_hermite(matrix: Data, **options: Unpack[Options]) -> LatticeAnswer:
    """The Hermite normal form, with its transform."""
    return _solve(LatticeAnswer, "lattice hermite", locals())


def lattice_smith(matrix: Data, **options: Unpack[Options]) -> LatticeAnswer:
    """The Smith normal form, with its transforms."""
    return _solve(LatticeAnswer, "lattice smith", locals())


def lattice_intersect(subspace: Data, *, lattice: Data = None, **options: Unpack[Options]) -> LatticeAnswer:
    """A basis of a lattice that starts with one of its intersection with a subspace."""
    return _solve(LatticeAnswer, "lattice intersect", locals())


def lattice_complements(subspaces: Data, *, lattice: Data = None, **options: Unpack[Options]) -> LatticeAnswer:
    """A basis of a lattice through a chain of subspaces."""
    return _solve(LatticeAnswer, "lattice complements", locals())
