"""Generators of stabilisers in matrix groups.

Each command of the `stabgen` program is a function here, whose arguments are the problem's keys.

>>> import stabgen
>>> stabgen.arithmetic(lie_algebra=[[[0, 1], [2, 0]]]).hirsch_length
1
"""

from stabgen import _help, _native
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
)
from stabgen._commands import (
    Options,
    arithmetic,
    aut,
    canonical,
    conjugate,
    example,
    lattice_complements,
    lattice_hermite,
    lattice_intersect,
    lattice_relations,
    lattice_saturate,
    lattice_smith,
    normaliser,
    orbits,
    pgroup_descendants,
    pgroup_isomorphic,
    pgroup_list,
    pgroup_quotient,
    pgroup_standard,
    tensor_factor,
    tensor_ideal,
    tensor_product,
)
from stabgen.errors import InternalError, InvalidProblem, LimitReached, MissingProgram, StabgenError, TimedOut

__version__ = _native.VERSION
normalizer = normaliser
_help.document(globals())

__all__ = [
    "Answer",
    "ArithmeticAnswer",
    "AutAnswer",
    "CanonicalAnswer",
    "ConjugateAnswer",
    "GroupsAnswer",
    "InternalError",
    "InvalidProblem",
    "IsomorphicAnswer",
    "LatticeAnswer",
    "LimitReached",
    "MissingProgram",
    "NormaliserAnswer",
    "Options",
    "OrbitsAnswer",
    "QuotientAnswer",
    "Record",
    "StabgenError",
    "StandardAnswer",
    "TensorAnswer",
    "TimedOut",
    "arithmetic",
    "aut",
    "canonical",
    "conjugate",
    "example",
    "lattice_complements",
    "lattice_hermite",
    "lattice_intersect",
    "lattice_relations",
    "lattice_saturate",
    "lattice_smith",
    "normaliser",
    "normalizer",
    "orbits",
    "pgroup_descendants",
    "pgroup_isomorphic",
    "pgroup_list",
    "pgroup_quotient",
    "pgroup_standard",
    "tensor_factor",
    "tensor_ideal",
    "tensor_product",
]
