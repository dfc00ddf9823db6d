<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE Book SYSTEM "gapdoc.dtd">
<Book Name="stabgen">
<TitlePage>
<Title>stabgen</Title>
<Subtitle>Generators of stabilisers in matrix groups</Subtitle>
<Author>The stabgen project</Author>
</TitlePage>
<TableOfContents/>
<Body>
<Chapter><Heading>The functions</Heading>
This package runs the <C>stabgen</C> program, which it finds on the <C>PATH</C> or by
<C>SetUserPreference("stabgen", "Program", path)</C>. The program's own manual has the mathematics.
Each function takes a last, optional record <A>options</A>, with further keys of the problem or with
<C>seed</C>, <C>timeout</C>, <C>quiet</C> and limits such as <C>max_digits</C>. A refusal is an error with the
program's message.

<Section><Heading>Arithmetic groups</Heading>
<ManSection>
<Func Name="StabgenArithmeticGroup" Arg="G[, options]"/>
<Description>
The matrix group of the elements of an algebraic group that stabilise
<A>options</A><C>.lattice</C>, by default the integer vectors. <A>G</A> is a list of matrices or a
matrix Lie algebra, standing for its algebraic hull; a unipotent matrix group, standing for its
Zariski closure; a record with <C>equations</C>, as strings, and <C>degree</C>; or a matrix
algebra with one or a ring of <Ref Func="StabgenUnits"/>, standing for its unit group. The first three must give a
connected solvable group. The result knows its <C>Size</C>. If the algebraic group is solvable, it also
supports <K>in</K>, <C>HirschLength</C> and <C>IsomorphismPcpGroup</C>.
<Example><![CDATA[
gap> e := {i, j} -> TransposedMat(IdentityMat(4){[i]}) * IdentityMat(4){[j]};;
gap> G := StabgenArithmeticGroup([e(1, 3), e(1, 4), e(2, 3) + e(3, 4)]);;
gap> G.2;
[ [ 1, 0, 0, 0 ], [ 0, 1, 2, 2 ], [ 0, 0, 1, 2 ], [ 0, 0, 0, 1 ] ]
gap> iso := IsomorphismPcpGroup(G);;
gap> Image(iso, Comm(G.2, G.1));
g3^-2
]]></Example>
</Description>
</ManSection>
<ManSection>
<Func Name="StabgenUnits" Arg="R[, options]"/>
<Description>
Generators of the unit group of a ring, as its elements. <A>R</A> is a monic integer polynomial <M>f</M>,
for Z[x]/(<M>f</M>), or the group ring of a finite group <M>H</M> over <C>Integers</C> or <C>Rationals</C>,
for Z<M>H</M>. With <C>compact := true</C> each unit is a list of pairs of a base and an exponent. A warning
says if completeness rests on the generalised Riemann hypothesis. To write units as words in these, pass
them as <C>elements</C> to <Ref Func="StabgenArithmeticGroup"/>, whose answer then has <C>exponents</C>.
<Example><![CDATA[
gap> t := Indeterminate(Rationals, "t" : old);;
gap> StabgenUnits(t^3 - 2);
[ -1, t^2+t+1 ]
gap> StabgenUnits(GroupRing(Integers, Group((1,2,3,4,5))))[2];
(1)*()+(-1)*(1,3,5,2,4)+(-1)*(1,4,2,5,3)
]]></Example>
</Description>
</ManSection>
<ManSection>
<Func Name="StabgenCentraliser" Arg="A[, options]"/>
<Func Name="StabgenConjugator" Arg="A, B[, options]"/>
<Description>
The centraliser in GL(<M>n</M>,Z) of a rational matrix, a list of them or a matrix group; and an element of
GL(<M>n</M>,Z) that conjugates a matrix or a list <A>A</A> to <A>B</A>, or <K>fail</K>. With
<C>special := true</C> that has determinant 1. A warning says if <K>fail</K> rests on the generalised Riemann
hypothesis.
<Example><![CDATA[
gap> A := [[2, 1], [1, 1]];;
gap> GeneratorsOfGroup(StabgenCentraliser(A));
[ [ [ -1, 0 ], [ 0, -1 ] ], [ [ 1, 1 ], [ 1, 0 ] ] ]
gap> A ^ StabgenConjugator(A, [[0, -1], [1, 3]]);
[ [ 0, -1 ], [ 1, 3 ] ]
]]></Example>
</Description>
</ManSection>
<ManSection>
<Attr Name="StabgenAnswer" Arg="G"/>
<Description>
The program's whole answer, for a group that this package returned. For an arithmetic group its
<C>proof</C> is <C>"grh"</C> if completeness rests on the generalised Riemann hypothesis.
<Example><![CDATA[
gap> StabgenAnswer(StabgenCentraliser([[0, 1], [2, 0]])).proof;
"proved"
]]></Example>
</Description>
</ManSection>
</Section>

<Section><Heading>Finite fields</Heading>
Here <A>V</A> is a full row space over a finite field, and a subspace is a vector space or a list of
vectors.
<ManSection>
<Func Name="StabgenNormaliser" Arg="V, subspaces[, options]"/>
<Func Name="StabgenTransporter" Arg="V, subspaces, images[, options]"/>
<Description>
The subgroup of GL(<A>V</A>) that fixes each subspace, with its size set; and a matrix that takes
each subspace to its image, or <K>fail</K> if there is none. For the first, <A>V</A> may also be
<C>Rationals^n</C>, which gives the subgroup of GL(<M>n</M>,Z).
<Example><![CDATA[
gap> V := GF(4)^3;; line := [[1, 0, 0]] * Z(4);;
gap> Size(StabgenNormaliser(V, [line]));
8640
]]></Example>
</Description>
</ManSection>
<ManSection>
<Func Name="StabgenCanonicalForm" Arg="V, P, point[, options]"/>
<Description>
A record with the canonical <C>form</C> of a vector or subspace under the <M>p</M>-subgroup <A>P</A>
of GL(<A>V</A>), a <C>transporter</C> to it, and its <C>stabiliser</C>.
<Example><![CDATA[
gap> StabgenCanonicalForm(GF(3)^2, Group([[1, 1], [0, 1]] * Z(3)^0), [1, 2] * Z(3)^0).form;
[ Z(3)^0, 0*Z(3) ]
]]></Example>
</Description>
</ManSection>
<ManSection>
<Func Name="StabgenOrbits" Arg="V, G, k[, options]"/>
<Func Name="StabgenStabiliser" Arg="V, G, U[, options]"/>
<Func Name="StabgenRepresentativeAction" Arg="V, G, U, W[, options]"/>
<Description>
<A>G</A> is any subgroup of GL(<A>V</A>), or a group that permutes the coordinates. The first gives its orbits
on the subspaces of dimension <A>k</A>, each a record of <C>representative</C>, <C>length</C> and
<C>stabiliser</C>; with <C>count := true</C>, their number. The others give the stabiliser of the subspace
<A>U</A>, and an element of <A>G</A> that takes it to <A>W</A>, or <K>fail</K>.
<Example><![CDATA[
gap> SortedList(List(StabgenOrbits(GF(3)^4, Sp(4, 3), 2), orbit -> orbit.length));
[ 40, 90 ]
gap> StabgenStabiliser(GF(2)^3, SymmetricGroup(3), [[1, 1, 0]] * Z(2));
Group([ (1,2) ])
]]></Example>
</Description>
</ManSection>
</Section>

<Section><Heading>Groups of prime power order</Heading>
A group <A>P</A> or <A>Q</A> is any finite <M>p</M>-group that has a <C>Pcgs</C>, such as a pc group, a
permutation group or a matrix group.
<ManSection>
<Func Name="StabgenAutomorphismGroup" Arg="P[, options]"/>
<Description>
The group of automorphisms of <A>P</A>, with its size set.
<Example><![CDATA[
gap> Size(StabgenAutomorphismGroup(ExtraspecialGroup(3^7, "+")));
13370885498880
]]></Example>
</Description>
</ManSection>
<ManSection>
<Func Name="StabgenIsomorphism" Arg="P, Q[, options]"/>
<Func Name="StabgenStandardGroup" Arg="P[, options]"/>
<Description>
An isomorphism from <A>P</A> to <A>Q</A>, or <K>fail</K>; and a pc group whose presentation is the same for
two groups exactly when they are isomorphic. Its <Ref Attr="StabgenAnswer"/> has the <C>isomorphism</C> from
<A>P</A>, and a <C>hash</C> of the presentation.
<Example><![CDATA[
gap> IsBijective(StabgenIsomorphism(QuaternionGroup(8), SylowSubgroup(SL(2, 3), 2)));
true
gap> StabgenIsomorphism(QuaternionGroup(8), DihedralGroup(8));
fail
gap> Range(StabgenAnswer(StabgenStandardGroup(Group((1,2,3,4), (1,3)))).isomorphism);
<pc group of size 8 with 3 generators>
]]></Example>
</Description>
</ManSection>
<ManSection>
<Func Name="StabgenPQuotient" Arg="G, p[, options]"/>
<Description>
The largest <A>p</A>-quotient of the finitely presented group <A>G</A>, as a pc group. The options
<C>class</C> and <C>exponent</C> bound it. Its <Ref Attr="StabgenAnswer"/> has the <C>epimorphism</C> from <A>G</A>.
<Example><![CDATA[
gap> Size(StabgenPQuotient(FreeGroup(2), 2, rec(exponent := 4)));
4096
]]></Example>
</Description>
</ManSection>
<ManSection>
<Func Name="StabgenDescendants" Arg="P[, options]"/>
<Func Name="StabgenPGroups" Arg="order[, options]"/>
<Description>
The immediate descendants of <A>P</A>, perhaps of one <C>step</C>; and the groups of a prime power order, perhaps
of one <C>rank</C>, <C>class</C>, <C>exponent</C> or <C>ancestor</C>. Each is a list of pc groups up to isomorphism,
whose <Ref Attr="StabgenAnswer"/> has <C>aut_order</C> and <C>capable</C>; with <C>count := true</C>, their number.
<Example><![CDATA[
gap> SortedList(List(StabgenDescendants(DihedralGroup(8)), Size));
[ 16, 16, 16 ]
gap> StabgenPGroups(3^5, rec(count := true));
67
]]></Example>
</Description>
</ManSection>
<ManSection>
<Func Name="StabgenInstallMethods" Arg="[options]"/>
<Description>
For the rest of the session, GAP's own <C>AutomorphismGroup</C> and <C>IsomorphismGroups</C> ask the
program about pc groups and permutation groups of prime power order. Any other group, and any that the
program refuses, goes to GAP's methods as before.
</Description>
</ManSection>
</Section>

<Section><Heading>Tensor products of polynomials</Heading>
<ManSection>
<Func Name="StabgenTensorProduct" Arg="F, f, g[, options]"/>
<Func Name="StabgenTensorFactors" Arg="F, h, degrees[, options]"/>
<Func Name="StabgenTensorIdeal" Arg="degrees[, options]"/>
<Description>
The tensor product of two monic polynomials over <A>F</A>, which is <C>Rationals</C> or a finite
field; two factors of <A>h</A> over <A>F</A> with the given degrees, or <K>fail</K>; and a record
with the <C>generators</C> of the ideal of conditions, and whether they are <C>complete</C>.
<Example><![CDATA[
gap> x := Indeterminate(Rationals, "x" : old);;
gap> StabgenTensorProduct(Rationals, x^2 - 3, x^3 - 5);
x^6-675
gap> StabgenTensorFactors(Rationals, x^4 - 2, [2, 2]);
fail
]]></Example>
</Description>
</ManSection>
</Section>

<Section><Heading>Any command</Heading>
<ManSection>
<Func Name="StabgenRun" Arg="command, problem"/>
<Description>
The program's answer, as a record, to the problem whose keys are in the record <A>problem</A>.
<Example><![CDATA[
gap> StabgenRun("lattice smith", rec(matrix := [[2, 4], [6, 8]])).invariants;
[ 2, 4 ]
]]></Example>
</Description>
</ManSection>
</Section>
</Chapter>
</Body>
<TheIndex/>
</Book>
