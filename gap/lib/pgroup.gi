# Quotients, standard forms, isomorphisms and lists of p-groups, as pc groups and GAP's maps.

# The keys that give a finite p-group, on its Pcgs.
STABGEN.PGroupKeys := function(P)
  if not IsGroup(P) or not IsFinite(P) or not IsPrimePowerInt(Size(P)) and Size(P) > 1 then
    ErrorNoReturn("stabgen: the group is not a finite p-group");
  elif Size(P) = 1 then
    return rec(pc := rec(prime := 2, length := 0, relations := []));
  fi;
  return rec(pc := STABGEN.PcPresentation(Pcgs(P), RelativeOrders(Pcgs(P))[1]));
end;

STABGEN.Presentation := function(G)
  local word;
  word := function(relator)
    local syllables;
    syllables := ExtRepOfObj(relator);
    return JoinStringsWithSeparator(List([2, 4 .. Length(syllables)],
      k -> StringFormatted("f{}^{}", syllables[k - 1], syllables[k])), "*");
  end;
  return StringFormatted("<{} | {}>",
    JoinStringsWithSeparator(List([1 .. Length(FreeGeneratorsOfFpGroup(G))], k -> StringFormatted("f{}", k))),
    JoinStringsWithSeparator(List(Filtered(RelatorsOfFpGroup(G), relator -> not IsOne(relator)), word)));
end;

# The pc group of an answer, which remembers that answer.
STABGEN.PcGroupOf := function(answer)
  SetStabgenAnswer(answer.pc, answer);
  return answer.pc;
end;

BindGlobal("StabgenPQuotient", function(G, p, options...)
  local answer;
  if not IsFpGroup(G) then
    ErrorNoReturn("stabgen: the group is not finitely presented; IsomorphismFpGroup gives one that is");
  fi;
  answer := StabgenRun("pgroup quotient",
    STABGEN.WithOptions(rec(presentation := STABGEN.Presentation(G), prime := p), options));
  answer.epimorphism := GroupHomomorphismByImagesNC(G, answer.pc, GeneratorsOfGroup(G),
    List(answer.epimorphism, e -> PcElementByExponentsNC(FamilyPcgs(answer.pc), e)));
  SetIsSurjective(answer.epimorphism, true);
  return STABGEN.PcGroupOf(answer);
end);

BindGlobal("StabgenStandardGroup", function(P, options...)
  local answer;
  answer := StabgenRun("pgroup standard", STABGEN.WithOptions(STABGEN.PGroupKeys(P), options));
  answer.source := P;
  answer.isomorphism := STABGEN.Isomorphism(P, answer.pc, Pcgs(P), FamilyPcgs(answer.pc), answer.isomorphism);
  return STABGEN.PcGroupOf(answer);
end);

STABGEN.AskIsomorphic := {P, Q, options} -> STABGEN.Ask("pgroup isomorphic",
  STABGEN.WithOptions(rec(groups := List([P, Q], STABGEN.PGroupKeys)), options), "json");

# The map of an answer in JSON, or `fail`.
STABGEN.IsomorphismIn := function(P, Q, json)
  local images;
  images := STABGEN.Member(json, "isomorphism");
  if images = fail then
    return fail;
  fi;
  return STABGEN.Isomorphism(P, Q, Pcgs(P), Pcgs(Q), images);
end;

BindGlobal("StabgenIsomorphism", function(P, Q, options...)
  return STABGEN.IsomorphismIn(P, Q, STABGEN.Answered(STABGEN.AskIsomorphic(P, Q, options)));
end);

# The groups of a list, or their number if only that was asked for.
STABGEN.PGroups := function(command, problem)
  local answer;
  answer := StabgenRun(command, problem);
  if IsBound(answer.groups) then
    return List(answer.groups, STABGEN.PcGroupOf);
  fi;
  return answer.count;
end;

BindGlobal("StabgenDescendants", function(P, options...)
  return STABGEN.PGroups("pgroup descendants", STABGEN.WithOptions(STABGEN.PGroupKeys(P), options));
end);

BindGlobal("StabgenPGroups", function(order, options...)
  local problem;
  problem := STABGEN.WithOptions(rec(order := order), options);
  if IsBound(problem.ancestor) and IsGroup(problem.ancestor) then
    problem.ancestor := STABGEN.PGroupKeys(problem.ancestor).pc;
  fi;
  return STABGEN.PGroups("pgroup list", problem);
end);
