gap> START_TEST("pgroup");
gap> LoadPackage("smallgrp", false);
true

# A map is made afresh from its images, so that GAP must check it.
gap> checked := map -> CallFuncList(GroupHomomorphismByImages,
>   Concatenation([Source(map), Range(map)], MappingGeneratorsImages(map)));;

# Isomorphisms between the user's own groups.
gap> groups := [DihedralGroup(8), Group((1,2,3,4), (1,3)), SylowSubgroup(GL(3, 2), 2)];;
gap> ForAll(groups, P -> ForAll(groups, Q -> IsBijective(checked(StabgenIsomorphism(P, Q)))));
true
gap> List([QuaternionGroup(8), CyclicGroup(9), Group(())], Q -> StabgenIsomorphism(groups[2], Q));
[ fail, fail, fail ]
gap> IsBijective(StabgenIsomorphism(Group(()), TrivialGroup()));
true
gap> standard := List(groups, StabgenStandardGroup);;
gap> [Size(Set(standard, CodePcGroup)), ForAll(standard, S -> IsBijective(checked(StabgenAnswer(S).isomorphism)))];
[ 1, true ]
gap> Size(StabgenStandardGroup(Group(())));
1

# Quotients agree with GAP's own.
gap> F := FreeGroup("a", "b");; G := F / [F.1^9, Comm(F.1, F.2) / F.2^3, One(F)];;
gap> Q := StabgenPQuotient(G, 3, rec(class := 3));;
gap> [IdGroup(Q) = IdGroup(Image(EpimorphismPGroup(G, 3, 3))), IsSurjective(checked(StabgenAnswer(Q).epimorphism))];
[ true, true ]
gap> List([FreeGroup(0), F / [F.1^3, F.2^3]], G -> Size(StabgenPQuotient(G, 2)));
[ 1, 1 ]

# Lists agree with GAP's library.
gap> listed := StabgenPGroups(32);;
gap> SortedList(List(listed, P -> IdGroup(P)[2])) = [1 .. 51];
true
gap> ForAll(listed{[1, 11 .. 51]}, P -> StabgenAnswer(P).aut_order = Size(AutomorphismGroup(P)));
true
gap> Set(StabgenDescendants(groups[2]), IdGroup) = Set(StabgenPGroups(16, rec(ancestor := groups[3])), IdGroup);
true
gap> StabgenDescendants(ElementaryAbelianGroup(4), rec(step := 1, count := true));
3

# Refusals.
gap> StabgenIsomorphism(SymmetricGroup(3), SymmetricGroup(3));
Error, stabgen: the group is not a finite p-group
gap> StabgenPQuotient(groups[1], 2);
Error, stabgen: the group is not finitely presented; IsomorphismFpGroup gives one that is
gap> STOP_TEST("pgroup");
