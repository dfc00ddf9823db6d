gap> START_TEST("arithmetic");
gap> answer := "the user's own";;

# Pell's equation, from a Lie algebra, and with a lattice.
gap> G := StabgenArithmeticGroup(LieAlgebra(Rationals, [[[0, 1], [61, 0]]]));;
gap> [G.2[1], Size(G), HirschLength(G), answer];
[ [ 1766319049, 226153980 ], infinity, 1, "the user's own" ]
gap> [-G.2^-5 in G, [[1, 1], [0, 1]] in G, [[E(4), 0], [0, 1]] in G, [[1]] in G];
[ true, false, false, false ]
gap> StabgenArithmeticGroup([[[0, 1], [0, 0]]], rec(lattice := [[1, 0], [0, 10^20 / 3]], quiet := true)).1[1];
[ 1, 100000000000000000000/3 ]

# A lattice in Sol, and its polycyclic presentation.
gap> G := StabgenArithmeticGroup([[[0, 1, 0], [2, 0, 0], [0, 0, 0]], [[0, 0, 0], [0, 0, 0], [1, 0, 0]]]);;
gap> iso := IsomorphismPcpGroup(G);;
gap> P := Image(iso);;
gap> [IsConfluent(Collector(P)), RelativeOrders(Collector(P)), IsNilpotentGroup(P)];
[ true, [ 2, 0, 0, 0 ], false ]
gap> a := G.3 * G.2^-2 * G.1;; b := G.4^5 * G.2;;
gap> [Image(iso, a * b) = Image(iso, a) * Image(iso, b), PreImagesRepresentative(iso, Image(iso, a)) = a];
[ true, true ]

# A Zariski closure, equations, and finite groups.
gap> StabgenArithmeticGroup(Group([[[1, 6], [0, 1]]])).1;
[ [ 1, 1 ], [ 0, 1 ] ]
gap> Size(StabgenArithmeticGroup(rec(equations := ["x[1,2]", "x[2,1]"], degree := 2)));
4
gap> Size(Image(IsomorphismPcpGroup(StabgenArithmeticGroup([[[0]]], rec(quiet := true)))));
1

# Refusals.
gap> StabgenArithmeticGroup(Group([[[2, 1], [1, 1]]]));
Error, stabgen: `closure_of`: matrix 1 is not unipotent
gap> StabgenArithmeticGroup([[[E(3)]]]);
Error, stabgen: E(3) does not lie in the field of the problem
gap> StabgenArithmeticGroup([[[0, 1], [(2^521 - 1) * (2^607 - 1), 0]]], rec(timeout := 0.1));
Error, stabgen: the time limit was reached; raise `timeout`
gap> STOP_TEST("arithmetic");
