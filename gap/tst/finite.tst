gap> START_TEST("finite");

# Normalisers agree with GAP's own stabiliser, over a field that is not prime.
gap> V := GF(4)^3;; U := Subspace(V, [[Z(4)^0, Z(4), 0 * Z(4)], [0 * Z(4), Z(4)^0, Z(4)^2]]);;
gap> N := StabgenNormaliser(V, [U]);;
gap> S := Stabilizer(GL(3, 4), List(CanonicalBasis(U)), OnSubspacesByCanonicalBasis);;
gap> [Size(N) = Size(S), Group(GeneratorsOfGroup(N)) = S];
[ true, true ]
gap> W := Subspace(V, Basis(V){[1, 3]});;
gap> Subspace(V, Basis(U) * StabgenTransporter(V, [U], [W])) = W;
true
gap> StabgenTransporter(V, [U], [V]);
fail

# A canonical form is the same throughout an orbit.
gap> P := SylowSubgroup(GL(3, 4), 2);;
gap> c := StabgenCanonicalForm(V, P, U);;
gap> Subspace(V, Basis(U) * c.transporter) = c.form;
true
gap> ForAll(GeneratorsOfGroup(P), g -> StabgenCanonicalForm(V, P, Subspace(V, Basis(U) * g)).form = c.form);
true
gap> c.stabiliser = Stabilizer(P, List(CanonicalBasis(c.form)), OnSubspacesByCanonicalBasis);
true

# Orbits agree with GAP's own, and a group of permutations gets permutations back.
gap> onSpaces := OnSubspacesByCanonicalBasis;; basisOf := U -> List(CanonicalBasis(U));;
gap> H := GU(3, 2);; orbits := StabgenOrbits(V, H, 2);;
gap> SortedList(List(orbits, o -> o.length)) = SortedList(OrbitLengths(H, List(Subspaces(V, 2), basisOf), onSpaces));
true
gap> ForAll(orbits, o -> Group(GeneratorsOfGroup(o.stabiliser)) = Stabilizer(H, basisOf(o.representative), onSpaces));
true
gap> moved := Subspace(V, Basis(U) * H.1 * H.2);; g := StabgenRepresentativeAction(V, H, U, moved);;
gap> [g in H, Subspace(V, Basis(U) * g) = moved];
[ true, true ]
gap> StabgenRepresentativeAction(V, H, orbits[1].representative, orbits[2].representative);
fail
gap> List(["row", "column"], side -> StabgenRepresentativeAction(V, Group((), (1,2,3)), Basis(V){[1]}, Basis(V){[2]},
>   rec(action := side)));
[ (1,2,3), (1,2,3) ]
gap> [StabgenStabiliser(V, Group((1,2)), W), Size(StabgenStabiliser(V, H, TrivialSubspace(V)))];
[ Group(()), 648 ]
gap> StabgenOrbits(GF(2)^4, [(1,2)(3,4), (1,3)(2,4), (1,4)(2,3), (1,2)(3,4)], 1, rec(count := true));
6
gap> [StabgenOrbits(V, Group(()), 1, rec(count := true)), Dimension(StabgenOrbits(V, H, 0)[1].representative)];
[ 21, 0 ]

# Automorphisms act on the user's own group, and generate what GAP finds.
gap> groups := [QuaternionGroup(8), SylowSubgroup(SymmetricGroup(8), 2), ExtraspecialGroup(27, "-"), CyclicGroup(2), Group(())];;
gap> List(groups, P -> Size(StabgenAutomorphismGroup(P)));
[ 24, 512, 54, 1, 1 ]
gap> ForAll(groups, P -> Group(GeneratorsOfGroup(StabgenAutomorphismGroup(P)), IdentityMapping(P)) = AutomorphismGroup(P));
true
gap> StabgenAutomorphismGroup(SymmetricGroup(3));
Error, stabgen: the group is not a finite p-group

# The automorphisms are made only when they are wanted, and GAP's methods do not notice.
gap> Q := QuaternionGroup(8);; A := StabgenAutomorphismGroup(Q);; [Size(A), IsBound(A!.maps)];
[ 24, false ]
gap> uses := [A -> A.1 in A, A -> Representative(A) in A, A -> Size(Group(GeneratorsOfMonoid(A))), NrConjugacyClasses,
>   A -> Size(InnerAutomorphismsAutomorphismGroup(A)), A -> Size(SemidirectProduct(A, Q)), A -> Length(Orbits(A, AsList(Q))),
>   A -> Size(StabgenAnswer(A).group), A -> StabgenAnswer(A).layers];;
gap> List(uses, use -> use(StabgenAutomorphismGroup(Q)));
[ true, true, 24, 5, 4, 192, 3, 24, [ 2, 1 ] ]

# Tensor products are characteristic polynomials of Kronecker products.
gap> t := Indeterminate(GF(9), 7);; f := t^2 + Z(9) * t + 1;; g := t^3 + Z(9)^3;;
gap> h := StabgenTensorProduct(GF(9), f, g);;
gap> h = CharacteristicPolynomial(KroneckerProduct(CompanionMat(f), CompanionMat(g)), 7);
true
gap> factors := StabgenTensorFactors(GF(9), h, [2, 3]);;
gap> StabgenTensorProduct(GF(9), factors[1], factors[2]) = h;
true
gap> List(StabgenTensorIdeal([2, 2]).generators, generator -> generator.weight);
[ 6 ]
gap> STOP_TEST("finite");
