# Automorphism groups of the user's own p-groups, in any representation that has a pcgs.

STABGEN.PcPresentation := function(pcgs, p)
  local relations, relate, i, j;
  relations := [];
  relate := function(left, x)
    local e;
    e := ExponentsOfPcElement(pcgs, x);
    if not IsZero(e) then
      Add(relations, Concatenation(left, " = ", JoinStringsWithSeparator(
        List(PositionsProperty(e, IsPosInt), k -> StringFormatted("g{}^{}", k, e[k])), "*")));
    fi;
  end;
  for j in [1 .. Length(pcgs)] do
    relate(StringFormatted("g{}^{}", j, p), pcgs[j]^p);
    for i in [1 .. j - 1] do
      relate(StringFormatted("[g{},g{}]", j, i), Comm(pcgs[j], pcgs[i]));
    od;
  od;
  return rec(prime := p, length := Length(pcgs), relations := relations);
end;

BindGlobal("StabgenAutomorphismGroup", function(P, options...)
  local pcgs, answer, theirs, transfer, A;
  if not IsFinite(P) or not IsPGroup(P) then
    ErrorNoReturn("stabgen: the group is not a finite p-group");
  elif IsTrivial(P) then
    return Group(IdentityMapping(P));
  fi;
  pcgs := Pcgs(P);
  answer := StabgenRun("aut", STABGEN.WithOptions(rec(pc := STABGEN.PcPresentation(pcgs, PrimePGroup(P))), options));
  theirs := FamilyPcgs(answer.pc);
  transfer := function(map)
    local images;
    images := List(MappingGeneratorsImages(map)[2], x -> PcElementByExponents(pcgs, ExponentsOfPcElement(theirs, x)));
    map := GroupHomomorphismByImagesNC(P, P, pcgs, images);
    SetIsBijective(map, true);
    return map;
  end;
  A := Group(List(answer.generators, transfer), IdentityMapping(P));
  SetIsGroupOfAutomorphismsFiniteGroup(A, true);
  SetIsAutomorphismGroup(A, true);
  SetSize(A, answer.order);
  SetStabgenAnswer(A, answer);
  return A;
end);
