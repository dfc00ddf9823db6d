gap> START_TEST("rings");

# Units are polynomials in the user's own indeterminate, and go back in.
gap> t := Indeterminate(Rationals, 7);; f := t^4 - 10 * t^2 + 1;;
gap> units := StabgenUnits(f);;
gap> List(units, u -> Resultant(f, u, t)^2 * One(t));
[ 1, 1, 1, 1 ]
gap> G := StabgenArithmeticGroup(f, rec(elements := [units[2]^2 * units[4] mod f, 2, 0 * t]));;
gap> [StabgenAnswer(G).exponents, StabgenAnswer(G).units = units, G.2^-3 in G];
[ [ [ 0, 2, 0, 1 ], fail, fail ], true, true ]
gap> root := [[0, 1], [94, 0]];;
gap> AbsInt(Product(StabgenUnits(t^2 - 94, rec(compact := true))[2], x -> Value(x[1], root, root^0)^x[2])[1, 1]);
2143295

# Units of the group ring of a pc group.
gap> R := GroupRing(Rationals, CyclicGroup(8));; units := StabgenUnits(R);;
gap> ForAll(units, u -> u in R and ForAll(Coefficients(CanonicalBasis(R), u^-1), IsInt));
true
gap> G := StabgenArithmeticGroup(R, rec(elements := [units[1] * units[3]^-2, One(R) / 2, Zero(R), 1]));;
gap> StabgenAnswer(G).exponents;
[ [ 1, 0, -2 ], fail, fail, [ 0, 0, 0 ] ]
gap> StabgenUnits(GroupRing(Integers, Group(())));
[ (-1)*() ]

# The matrices multiply as the units do, also where they do not commute.
gap> R := GroupRing(Integers, SymmetricGroup(3));; G := StabgenArithmeticGroup(R);; A := StabgenAnswer(G);;
gap> inRing := row -> Sum(ListN(row, A.basis, {c, images} -> c * PermList(images)^Embedding(UnderlyingMagma(R), R)));;
gap> ForAll(Tuples([1 .. Length(A.units)], 2), x -> inRing((G.(x[1]) * G.(x[2]))[1]) = A.units[x[1]] * A.units[x[2]]);
true
gap> [Size(G), HasIsSolvableGroup(G)];
[ infinity, false ]
gap> G.1 in G;
Error, stabgen: `elements` is available for solvable groups only, and this group is not one
gap> G := StabgenArithmeticGroup(GroupRing(Integers, QuaternionGroup(8)));;
gap> [Size(G), -G.1 in G, 2 * G.1 in G];
[ 16, true, false ]

# Algebras, centralisers, subspaces and conjugacy.
gap> A := [[2, 1], [1, 1]];;
gap> StabgenArithmeticGroup(AlgebraWithOne(Rationals, [A])).2 = StabgenCentraliser(Group([A])).2;
true
gap> G := StabgenNormaliser(Rationals^3, [Subspace(Rationals^3, [[2, 4, 6]])]);;
gap> Set(GeneratorsOfGroup(G), g -> [1, 2, 3] * g);
[ [ -1, -2, -3 ], [ 1, 2, 3 ] ]
gap> pair := [A, [[0, 1], [1, 0]]];; images := OnTuples(pair, [[7, 5], [4, 3]]);;
gap> OnTuples(pair, StabgenConjugator(pair, images)) = images;
true
gap> List([false, true], s -> StabgenConjugator([[0, 1], [-1, 0]], [[0, -1], [1, 0]], rec(special := s)) = fail);
[ false, true ]

# Refusals.
gap> StabgenUnits(GroupRing(GF(2), CyclicGroup(2)));
Error, stabgen: give the group ring of a finite group over Integers or Rationals
gap> StabgenUnits(Indeterminate(GF(2)));
Error, stabgen: 0*Z(2) does not lie in the field of the problem
gap> StabgenUnits(A);
Error, stabgen: give a polynomial in one variable, or a group ring
gap> StabgenConjugator(Group([A]), Group([A^-1]));
Error, stabgen: give matrices with their images; conjugacy of groups is not decided
gap> STOP_TEST("rings");
