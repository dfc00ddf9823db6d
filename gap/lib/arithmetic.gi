# Stabilisers of lattices, as matrix groups that ask the program for membership and a presentation.

BindGlobal("StabgenArithmeticGroup", function(group, options...)
  local problem, answer;
  if IsRecord(group) then
    problem := group;
  elif IsGroup(group) then
    problem := rec(closure_of := GeneratorsOfGroup(group), degree := DimensionOfMatrixGroup(group));
  elif IsLieAlgebra(group) then
    problem := rec(lie_algebra := GeneratorsOfAlgebra(group), degree := Length(Zero(group)));
  else
    problem := rec(lie_algebra := group);
  fi;
  problem := STABGEN.WithOptions(problem, options);
  answer := StabgenRun("arithmetic", problem);
  if not IsBound(answer.group) then
    ErrorNoReturn("stabgen: a summary has no group; use StabgenRun for it");
  fi;
  answer.problem := Immutable(problem);
  SetIsSolvableGroup(answer.group, true);
  SetIsPolycyclicGroup(answer.group, true);
  SetHirschLength(answer.group, answer.hirsch_length);
  return STABGEN.GroupOf(answer);
end);

# The same problem again, with other extras.
STABGEN.Again := {G, extras} -> StabgenRun("arithmetic",
  STABGEN.WithOptions(StabgenAnswer(G).problem, [rec(certify := false, presentation := false), extras]));

STABGEN.Exponents := function(G, g)
  if DimensionsMat(g) <> DimensionsMat(One(G)) or not ForAll(g, row -> ForAll(row, IsRat)) then
    return fail;
  fi;
  return STABGEN.Again(G, rec(elements := [g])).exponents[1];
end;

# The integers in some text, so that "g3^2*g4^-1" gives [3, 2, 4, -1].
STABGEN.Integers := text -> List(SplitString(text, "", "g^[], "), Int);

STABGEN.Word := function(text)
  if not 'g' in text then
    return [];
  fi;
  return Concatenation(List(SplitString(text, "*"), s -> Concatenation(STABGEN.Integers(s), [1]){[1, 2]}));
end;

STABGEN.PcpGroup := function(count, relations)
  local collector, relation, sides, left, word;
  collector := FromTheLeftCollector(count);
  for relation in relations do
    sides := SplitString(relation, "=");
    left := STABGEN.Integers(sides[1]);
    word := STABGEN.Word(sides[2]);
    if '[' in sides[1] then
      SetConjugate(collector, left[1], left[2], Concatenation([left[1], 1], word));
    elif Number(sides[1], c -> c = 'g') = 2 then
      SetConjugate(collector, left[1], left[2], word);
    else
      SetRelativeOrder(collector, left[1], left[2]);
      SetPower(collector, left[1], word);
    fi;
  od;
  UpdatePolycyclicCollector(collector);
  return PcpGroupByCollectorNC(collector);
end;

InstallMethod(IsomorphismPcpGroup, "for an arithmetic group from stabgen",
  [IsCyclotomicMatrixGroup and HasStabgenAnswer], SUM_FLAGS,
function(G)
  local generators, P;
  generators := StabgenAnswer(G).generators;
  P := STABGEN.PcpGroup(Length(generators), STABGEN.Again(G, rec(presentation := true)).relations);
  return GroupHomomorphismByFunction(G, P,
    g -> PcpElementByExponents(Collector(P), STABGEN.Exponents(G, g)),
    x -> Product(ListN(generators, Exponents(x), \^), One(G)));
end);

InstallMethod(\in, "for a matrix and an arithmetic group from stabgen",
  IsElmsColls, [IsMatrix, IsCyclotomicMatrixGroup and HasStabgenAnswer], SUM_FLAGS,
  {g, G} -> STABGEN.Exponents(G, g) <> fail);
