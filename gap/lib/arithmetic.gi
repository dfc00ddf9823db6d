# Stabilisers of lattices, as matrix groups that ask the program for membership and a presentation;
# and conjugacy over the integers.

STABGEN.AskArithmetic := problem ->
  STABGEN.WithOptions(StabgenRun("arithmetic", problem), [rec(problem := Immutable(problem))]);

# For a result that cannot carry its `proof`.
STABGEN.WarnOfGrh := function(answer, claim)
  if answer.proof <> "proved" then
    Info(InfoWarning, 1, "stabgen: ", claim, " rests on the generalised Riemann hypothesis; see the option `certify`");
  fi;
end;

STABGEN.ArithmeticKeys := function(G)
  if IsRecord(G) then
    return G;
  elif IsGroup(G) then
    return rec(closure_of := GeneratorsOfGroup(G), degree := DimensionOfMatrixGroup(G));
  elif IsLieAlgebra(G) then
    # Whoever has made a Lie algebra needs no hint that an associative one may be meant.
    return rec(lie_algebra := GeneratorsOfAlgebra(G), degree := Length(Zero(G)), quiet := true);
  elif IsAlgebraWithOne(G) then
    return rec(units_of := GeneratorsOfAlgebraWithOne(G), degree := Length(Zero(G)));
  fi;
  return rec(lie_algebra := G);
end;

BindGlobal("StabgenArithmeticGroup", function(G, options...)
  local ring, answer;
  ring := STABGEN.Ring(G);
  if ring = fail then
    answer := STABGEN.AskArithmetic(STABGEN.WithOptions(STABGEN.ArithmeticKeys(G), options));
  else
    answer := STABGEN.AskUnits(ring, options);
  fi;
  if not IsBound(answer.group) then
    ErrorNoReturn("stabgen: a summary or a compact answer has no group; use StabgenRun for it");
  elif answer.kind <> "units" then
    SetIsSolvableGroup(answer.group, true);
    SetIsPolycyclicGroup(answer.group, true);
    SetHirschLength(answer.group, answer.hirsch_length);
  fi;
  return STABGEN.GroupOf(answer);
end);

BindGlobal("StabgenCentraliser", function(matrices, options...)
  if IsGroup(matrices) then
    Add(options, rec(degree := DimensionOfMatrixGroup(matrices)));
  fi;
  return StabgenArithmeticGroup(STABGEN.WithOptions(rec(centraliser_of := matrices), options));
end);

BindGlobal("StabgenConjugator", function(matrices, images, options...)
  local answer;
  if IsDomain(matrices) or IsDomain(images) then
    ErrorNoReturn("stabgen: give matrices with their images; conjugacy of groups is not decided");
  fi;
  answer := StabgenRun("conjugate", STABGEN.WithOptions(rec(matrices := matrices, images := images), options));
  STABGEN.WarnOfGrh(answer, "that there is no conjugator");
  return answer.conjugator;
end);

# The program has neither words nor relations for the kind "units", but GAP has for a finite group.
STABGEN.IsLeftToGap := G -> StabgenAnswer(G).kind = "units" and IsFinite(G);

# The same problem again, with other extras.
STABGEN.Again := {G, extras} -> StabgenRun("arithmetic",
  STABGEN.WithOptions(StabgenAnswer(G).problem, [rec(certify := false, presentation := false, quiet := true), extras]));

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
  if STABGEN.IsLeftToGap(G) then
    TryNextMethod();
  fi;
  generators := StabgenAnswer(G).generators;
  P := STABGEN.PcpGroup(Length(generators), STABGEN.Again(G, rec(presentation := true)).relations);
  return GroupHomomorphismByFunction(G, P,
    g -> PcpElementByExponents(Collector(P), STABGEN.Exponents(G, g)),
    x -> Product(ListN(generators, Exponents(x), \^), One(G)));
end);

InstallMethod(\in, "for a matrix and an arithmetic group from stabgen",
  IsElmsColls, [IsMatrix, IsCyclotomicMatrixGroup and HasStabgenAnswer], SUM_FLAGS,
function(g, G)
  if STABGEN.IsLeftToGap(G) then
    TryNextMethod();
  fi;
  return STABGEN.Exponents(G, g) <> fail;
end);
