"""Answers with exact values: `int` of any size, `Fraction`, and matrices as lists of rows."""

import json
import re
import zlib
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from stabgen import _groups, _native
from stabgen.errors import InvalidProblem

Number = int | Fraction
Matrix = list[list[Number]]
# Over GF(q) an entry is the number of an element.
FiniteMatrix = list[list[int]]
# One exponent vector for each generator of the source.
Map = list[list[int]]
# Lists of the images of 1..n, or matrices.
Elements = list[list[int]] | list[FiniteMatrix]

RATIONAL = re.compile(r"(-?)(\d+)(?:/(\d+))?")
APPROXIMATE = ("regulator", "classical_regulator")
# Text that may consist of digits: a hash, and polynomials that are constant.
TEXTS = ("hash", "units", "ring_bases")
TERM = re.compile(r"(-?)([\d/]*)\*?(x?)\^?(\d*)")
# Python may refuse to convert more digits than this at once.
SAFE_DIGITS = 600


class Record(dict[str, Any]):
    """A dictionary whose keys are also attributes."""

    def __getattr__(self, key: str) -> Any:
        try:
            return self[key]
        except KeyError:
            raise AttributeError(key) from None


def decode(text: str) -> Record:
    """The keys of a JSON problem or answer, with exact values."""
    record: Record = json.loads(text, object_pairs_hook=lambda pairs: Record(map(exact_pair, pairs)))
    del record["format_version"]
    return record


def exact_pair(pair: tuple[str, Any]) -> tuple[str, Any]:
    key, value = pair
    if key in TEXTS and all(isinstance(part, str) for part in value):
        return pair
    return key, Decimal(value) if key in APPROXIMATE else exact(value)


def exact(value: Any) -> Any:
    if isinstance(value, list):
        return [item if type(item) is int else exact(item) for item in value]
    if isinstance(value, str) and (match := RATIONAL.fullmatch(value)):
        sign, numerator, denominator = match.groups()
        signed = -natural(numerator) if sign else natural(numerator)
        return Fraction(signed, natural(denominator)) if denominator else signed
    return value


def natural(digits: str) -> int:
    if len(digits) <= SAFE_DIGITS:
        return int(digits)
    low = len(digits) // 2
    shift: int = 10**low
    return natural(digits[:-low]) * shift + natural(digits[-low:])


def evaluated(polynomial: str, x: Any) -> Any:
    """The value at x of a polynomial as the program writes it."""
    total = 0 * x
    for term in polynomial.replace(" - ", " + -").split(" + "):
        [(sign, coefficient, variable, exponent), *_] = TERM.findall(term)
        ratio = Fraction(exact(sign + (coefficient or "1")))
        multiple = ratio.numerator * x ** (int(exponent or 1) if variable else 0)
        total += multiple if ratio.denominator == 1 else multiple / ratio.denominator
    return total


class Written:
    """An answer in each of its formats, which stands in for the native one when that is pickled."""

    def __init__(self, solved: "_native.Solved | Written") -> None:
        self.texts = {format: zlib.compress(solved.write(format).encode(), 1) for format in solved.formats()}

    def formats(self) -> list[str]:
        return list(self.texts)

    def write(self, format: str) -> str:
        return zlib.decompress(self.texts[format]).decode()


class Answer:
    """The keys of an answer, as attributes. It prints as text, and as LaTeX in a notebook.

    Answers can be pickled and copied, and two are equal if they are written alike.
    """

    def __init__(self, solved: _native.Solved) -> None:
        self._solved: _native.Solved | Written = solved
        vars(self).update(decode(solved.write("json")))

    def to_dict(self) -> dict[str, Any]:
        """The keys that the answer has, with their values."""
        return {key: value for key, value in vars(self).items() if not key.startswith("_")}

    def format(self, format: Literal["text", "json", "gap", "magma", "gp", "latex", "dot"]) -> str:
        """The answer as the program writes it. Only a list of p-groups has the format `dot`."""
        if format not in (formats := self._solved.formats()):
            raise InvalidProblem(f"there is no format `{format}`; choose from {', '.join(formats)}")
        return self._solved.write(format)

    def __repr__(self) -> str:
        return self.format("text").rstrip("\n")

    def __eq__(self, other: object) -> bool:
        return self.format("json") == other.format("json") if isinstance(other, Answer) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.format("json"))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_solved": Written(self._solved)}

    def _repr_latex_(self) -> str:
        body = self.format("latex").partition("\\raggedright")[2].rpartition("\\end{document}")[0]
        # A notebook's renderer knows no page layout, and only plain column letters.
        body = re.sub(r"\{@\{\}\*\{(\d+)\}\{r\}@\{\}\}", lambda match: f"{{{'r' * int(match[1])}}}", body)
        body = re.sub(r"\\texttt\{(\w*)\}", r"\1", body)
        return re.sub(r"\\(?:begin|end)\{flushleft\}|\\penalty3000", "", body).replace(",\\quad\n", ", ").strip()


class ArithmeticAnswer(Answer):
    """The stabiliser of a lattice. The kind "units" has `factors` in place of `relative_orders`."""

    kind: Literal["unipotent", "torus", "solvable", "units"]
    degree: int
    dimension: int
    generators: list[Matrix] | None = None
    relative_orders: list[int]
    hirsch_length: int
    proof: Literal["proved", "grh"]
    torus: Record | None = None
    exponents: list[list[int] | None] | None = None
    relations: list[str] | None = None
    factors: list[Record] | None = None
    order: int | None = None
    basis: list[list[int]] | None = None
    units: list[str] | Matrix | None = None
    bases: list[Matrix] | None = None
    ring_bases: list[str] | Matrix | None = None
    powers: list[list[int]] | None = None

    def units_in(self, own: Any) -> list[Any]:
        """The `units`, or with `compact` the `ring_bases`, as your own objects.

        For `polynomial`, give the value of x: a symbol, or a generator of your ring. For `group_ring`,
        give Sage's group algebra; or a permutation group, for dictionaries from its elements to coefficients.
        """
        units: list[Any] | None = self.ring_bases if self.units is None else self.units
        if units is None:
            raise InvalidProblem("only an answer to `polynomial` or `group_ring` has units, and no summary has")
        if self.basis is None:
            return [evaluated(unit, own) for unit in units]
        return _groups.sums_in(own, self.basis, units)


class ConjugateAnswer(Answer):
    """A conjugator, or the reason why there is none."""

    conjugator: Matrix | None
    proof: Literal["proved", "grh"]
    reason: str | None = None
    test: Literal["rational", "prime", "ideal class", "congruence", "determinant"] | None = None
    prime: int | None = None


class LatticeAnswer(Answer):
    """A normal form or a basis. Each command sets the attributes that its page lists."""

    rank: int
    ranks: list[int]
    invariants: list[int]
    basis: Matrix
    coordinates: Matrix
    form: Matrix
    transform: Matrix
    left: Matrix
    right: Matrix
    values: Matrix


class NormaliserAnswer(Answer):
    """The stabiliser of some subspaces."""

    order: int
    unipotent_order: int
    factors: list[Record]
    proof: str
    generators: list[FiniteMatrix]
    transporter: FiniteMatrix | None = None


class CanonicalAnswer(Answer):
    """A canonical form under a p-group."""

    canonical: list[int] | FiniteMatrix
    transporter: FiniteMatrix
    stabiliser: list[FiniteMatrix]
    group_order: int
    stabiliser_order: int


class OrbitsAnswer(Answer):
    """Orbits on subspaces, each with `representative`, `length` and `stabiliser`."""

    group_order: int
    count: int
    orbits: list[Record] | None = None
    transporter: FiniteMatrix | None = None


class _OfOneGroup(Answer):
    """An answer that leads back from pc generators to the group as it was given."""

    epimorphism: Map | None = None
    pc_generators: Elements | None = None

    def pc_generators_in(self, group: Any) -> list[Any]:
        """The `pc_generators` as elements of the group of sympy or Sage that was given."""
        if self.pc_generators is None:
            raise InvalidProblem("only an answer to `permutations` or `matrices` has `pc_generators`")
        return [_groups.element_in(group, element) for element in self.pc_generators]


class AutAnswer(_OfOneGroup):
    """The automorphism group of a p-group."""

    order: int
    group_order: int
    inner_order: int
    frattini_action_order: int
    layers: list[int]
    pc: Record
    generators: list[Map]


class QuotientAnswer(Answer):
    """A p-quotient."""

    order: int
    layers: list[int]
    pc: Record
    epimorphism: Map


class StandardAnswer(_OfOneGroup):
    """The standard presentation of a p-group."""

    order: int
    pc: Record
    form_version: int
    hash: str
    source: Record
    isomorphism: Map


class IsomorphicAnswer(Answer):
    """An isomorphism of p-groups, or the reason why there is none."""

    pcs: list[Record]
    epimorphisms: list[Map | None] | None = None
    pc_generators: list[Elements | None] | None = None
    isomorphism: Map | None
    reason: str | None = None


class GroupsAnswer(Answer):
    """Some p-groups, each with `order`, `pc`, `layers`, `aut_order` and `capable`."""

    count: int
    groups: list[Record] | None = None


class TensorAnswer(Answer):
    """A product, factors or an ideal. Each command sets the attributes that its page lists."""

    polynomial: str
    factors: list[str] | None
    shapes: list[Record]
    generators: list[Record]
    complete: bool
