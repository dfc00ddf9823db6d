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
<C>seed</C>, <C>timeout</C> and limits such as <C>max_digits</C>. A refusal is an error with the
program's message.

<Section><Heading>Arithmetic groups</Heading>
<ManSection>
<Func Name="StabgenArithmeticGroup" Arg="G[, options]"/>
<Description>
The matrix group of the elements of a connected solvable algebraic group that stabilise
<A>options</A><C>.lattice</C>, by default the integer vectors. <A>G</A> is a list of matrices or a
matrix Lie algebra, standing for its algebraic hull; a unipotent matrix group, standing for its
Zariski closure; or a record with <C>equations</C>, as strings, and <C>degree</C>.
The result supports <K>in</K>, <C>Size</C>, <C>HirschLength</C> and <C>IsomorphismPcpGroup</C>.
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
<Attr Name="StabgenAnswer" Arg="G"/>
<Description>
The program's whole answer, for a group that this package returned. For an arithmetic group its
<C>proof</C> is <C>"grh"</C> if completeness rests on the generalised Riemann hypothesis.
<Example><![CDATA[
gap> StabgenAnswer(StabgenArithmeticGroup([[[0, 1], [2, 0]]], rec(certify := true))).proof;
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
each subspace to its image, or <K>fail</K> if there is none.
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
</Section>

<Section><Heading>Automorphisms</Heading>
<ManSection>
<Func Name="StabgenAutomorphismGroup" Arg="P[, options]"/>
<Description>
The group of automorphisms of the finite <M>p</M>-group <A>P</A>, with its size set. <A>P</A> is any
group that has a <C>Pcgs</C>, such as a pc group or a permutation group.
<Example><![CDATA[
gap> Size(StabgenAutomorphismGroup(ExtraspecialGroup(3^7, "+")));
13370885498880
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
