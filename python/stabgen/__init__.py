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
    LatticeAnswer,
    NormaliserAnswer,
    Record,
    TensorAnswer,
)
from stabgen._commands import (
    Options,
    arithmetic,
    aut,
    canonical,
    example,
    lattice_complements,
    lattice_hermite,
    lattice_intersect,
    lattice_relations,
    lattice_saturate,
    lattice_smith,
    normaliser,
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
    "InternalError",
    "InvalidProblem",
    "LatticeAnswer",
    "LimitReached",
    "MissingProgram",
    "NormaliserAnswer",
    "Options",
    "Record",
    "StabgenError",
    "TensorAnswer",
    "TimedOut",
    "arithmetic",
    "aut",
    "canonical",
    "example",
    "lattice_complements",
    "lattice_hermite",
    "lattice_intersect",
    "lattice_relations",
    "lattice_saturate",
    "lattice_smith",
    "normaliser",
    "normalizer",
    "tensor_factor",
    "tensor_ideal",
    "tensor_product",
]
