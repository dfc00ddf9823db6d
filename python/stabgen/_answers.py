"""Answers with exact values: `int` of any size, `Fraction`, and matrices as lists of rows."""

import contextlib
import json
import re
import zlib
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from stabgen import _native
from stabgen.errors import InvalidProblem

Number = int | Fraction
Matrix = list[list[Number]]
# Over GF(q) an entry is the number of an element.
FiniteMatrix = list[list[int]]

RATIONAL = re.compile(r"(-?)(\d+)(?:/(\d+))?")
APPROXIMATE = ("regulator", "classical_regulator")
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


class Written:
    """An answer in each of its formats, which stands in for the native one when that is pickled."""

    def __init__(self, solved: "_native.Solved | Written") -> None:
        self.texts = {}
        for format in _native.formats():
            # Some formats suit only some answers.
            with contextlib.suppress(InvalidProblem, OSError):
                self.texts[format] = zlib.compress(solved.write(format).encode(), 1)

    def write(self, format: str) -> str:
        if format not in self.texts:
            raise InvalidProblem(f"there is no format `{format}`; choose from {', '.join(self.texts)}")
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

    def format(self, format: Literal["text", "json", "gap", "magma", "gp", "latex"]) -> str:
        """The answer as the program writes it."""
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
        return re.sub(r"\\(?:begin|end)\{flushleft\}|\\penalty3000", "", body).replace(",\\quad\n", ", ").strip()


class ArithmeticAnswer(Answer):
    """The stabiliser of a lattice."""

    kind: Literal["unipotent", "torus", "solvable"]
    degree: int
    dimension: int
    generators: list[Matrix] | None = None
    relative_orders: list[int]
    hirsch_length: int
    proof: Literal["proved", "grh"]
    torus: Record | None = None
    exponents: list[list[int] | None] | None = None
    relations: list[str] | None = None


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


class AutAnswer(Answer):
    """The automorphism group of a p-group."""

    order: int
    group_order: int
    inner_order: int
    frattini_action_order: int
    layers: list[int]
    pc: Record
    epimorphism: list[list[int]] | None = None
    generators: list[list[list[int]]]


class TensorAnswer(Answer):
    """A product, factors or an ideal. Each command sets the attributes that its page lists."""

    polynomial: str
    factors: list[str] | None
    shapes: list[Record]
    generators: list[Record]
    complete: bool
