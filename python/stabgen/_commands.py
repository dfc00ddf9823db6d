"""One function for each command. The manual's page for the command explains its keys."""

import warnings
from typing import Any, Literal, TypedDict, TypeVar, Unpack

from stabgen import _native
from stabgen._answers import (
    Answer,
    ArithmeticAnswer,
    AutAnswer,
    CanonicalAnswer,
    ConjugateAnswer,
    GroupsAnswer,
    IsomorphicAnswer,
    LatticeAnswer,
    NormaliserAnswer,
    OrbitsAnswer,
    QuotientAnswer,
    Record,
    StandardAnswer,
    TensorAnswer,
    decode,
)
from stabgen._encode import encode
from stabgen._help import keyword

# Lists, or the numbers, matrices, polynomials and groups of numpy, sympy or Sage.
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
    solved = _native.solve(command, encode(command, keys), _native.Options(**options))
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
    polynomial: Data = None,
    group_ring: Data = None,
    centraliser_of: Data = None,
    units_of: Data = None,
    subspaces: Data = None,
    degree: Data = None,
    lattice: Data = None,
    level: Data = None,
    elements: Data = None,
    action: Action = "row",
    presentation: bool = False,
    summary: bool = False,
    compact: bool = False,
    certify: bool = False,
    identity_component: bool = False,
    method: Literal["bands", "derived"] = "bands",
    **options: Unpack[Options],
) -> ArithmeticAnswer:
    """Generators of G(Z), or of any lattice's stabiliser, for G solvable or a group of units."""
    return _solve(ArithmeticAnswer, "arithmetic", locals())


def conjugate(
    matrices: Data, images: Data, *, special: bool = False, certify: bool = False, **options: Unpack[Options]
) -> ConjugateAnswer:
    """An X in GL(n, Z) with X^-1 A X = B for each matrix A and its image B, or why there is none."""
    return _solve(ConjugateAnswer, "conjugate", locals())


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


def orbits(
    generators: Data,
    *,
    field: Data = None,
    dimension: Data = None,
    subspace: Data = None,
    image: Data = None,
    degree: Data = None,
    count: bool = False,
    action: Action = "row",
    **options: Unpack[Options],
) -> OrbitsAnswer:
    """The orbits and stabilisers of subspaces under any subgroup of GL(d, q)."""
    return _solve(OrbitsAnswer, "orbits", locals())


def aut(
    *,
    code: Data = None,
    order: Data = None,
    pc: Data = None,
    presentation: str | None = None,
    prime: Data = None,
    class_: Data = None,
    permutations: Data = None,
    matrices: Data = None,
    field: Data = None,
    **options: Unpack[Options],
) -> AutAnswer:
    """The automorphism group of a finite p-group. The key `class` is spelt `class_`."""
    return _solve(AutAnswer, "aut", locals())


def pgroup_quotient(
    presentation: str, *, prime: Data, class_: Data = None, exponent: Data = None, **options: Unpack[Options]
) -> QuotientAnswer:
    """The largest p-quotient of a finitely presented group, of bounded class or exponent."""
    return _solve(QuotientAnswer, "pgroup quotient", locals())


def pgroup_standard(
    *,
    code: Data = None,
    order: Data = None,
    pc: Data = None,
    presentation: str | None = None,
    prime: Data = None,
    class_: Data = None,
    permutations: Data = None,
    matrices: Data = None,
    field: Data = None,
    **options: Unpack[Options],
) -> StandardAnswer:
    """The standard presentation of a finite p-group, which names it up to isomorphism."""
    return _solve(StandardAnswer, "pgroup standard", locals())


def pgroup_isomorphic(groups: Data, **options: Unpack[Options]) -> IsomorphicAnswer:
    """An isomorphism between two finite p-groups, or why there is none.

    Each group is a dictionary with the keys of `aut`, a group of sympy or Sage, or anything with a `pc`.
    """
    return _solve(IsomorphicAnswer, "pgroup isomorphic", locals())


def pgroup_descendants(
    *,
    code: Data = None,
    order: Data = None,
    pc: Data = None,
    presentation: str | None = None,
    prime: Data = None,
    class_: Data = None,
    permutations: Data = None,
    matrices: Data = None,
    field: Data = None,
    step: Data = None,
    count: bool = False,
    **options: Unpack[Options],
) -> GroupsAnswer:
    """The immediate descendants of a finite p-group, up to isomorphism."""
    return _solve(GroupsAnswer, "pgroup descendants", locals())


def pgroup_list(
    order: Data,
    *,
    rank: Data = None,
    class_: Data = None,
    exponent: Data = None,
    ancestor: Data = None,
    count: bool = False,
    **options: Unpack[Options],
) -> GroupsAnswer:
    """All the groups of a prime-power order, up to isomorphism."""
    return _solve(GroupsAnswer, "pgroup list", locals())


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
