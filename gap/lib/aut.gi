# Automorphism groups of the user's own p-groups, in any representation that has a pcgs.
#
# On a small group the program is far quicker than GAP is at making maps. So the presentation is
# written with few calls, and the automorphisms are made only when they are wanted.

STABGEN.generatorNames := [];

# The value of the key `pc` for a pcgs of a p-group.
STABGEN.PcPresentation := function(pcgs, p)
  local n, names, one, syllables, json, finish, power, g, x, i, j;
  n := Length(pcgs);
  names := STABGEN.generatorNames;
  for i in [Length(names) + 1 .. n] do
    names[i] := Concatenation("g", String(i));
  od;
  one := OneOfPcgs(pcgs);
  if HasIsFamilyPcgs(pcgs) and IsFamilyPcgs(pcgs) then
    syllables := ExtRepOfObj;
  else
    syllables := function(x)
      local e;
      e := ExponentsOfPcElement(pcgs, x);
      return Concatenation(List(PositionsProperty(e, IsPosInt), k -> [k, e[k]]));
    end;
  fi;
  json := Concatenation("{\"prime\":", String(p), ",\"length\":", String(n), ",\"relations\":[");
  finish := function(word)
    local k;
    for k in [2, 4 .. Length(word)] do
      Append(json, names[word[k - 1]]);
      if word[k] > 1 then
        Add(json, '^');
        Append(json, String(word[k]));
      fi;
      Add(json, '*');
    od;
    json[Length(json)] := '"';
    Add(json, ',');
  end;
  power := Concatenation("^", String(p), "=");
  g := AsPlist(pcgs);
  for j in [1 .. n] do
    x := g[j]^p;
    if x <> one then
      Add(json, '"'); Append(json, names[j]); Append(json, power);
      finish(syllables(x));
    fi;
    for i in [1 .. j - 1] do
      x := Comm(g[j], g[i]);
      if x <> one then
        Append(json, "\"["); Append(json, names[j]); Add(json, ','); Append(json, names[i]); Append(json, "]=");
        finish(syllables(x));
      fi;
    od;
  od;
  if Last(json) = ',' then
    Remove(json);
  fi;
  Append(json, "]}");
  return STABGEN.Verbatim(json);
end;

# The isomorphism from P to Q that takes `pcgs` to the elements with these exponents on `target`.
STABGEN.Isomorphism := function(P, Q, pcgs, target, exponents)
  local map;
  map := GroupHomomorphismByImagesNC(P, Q, pcgs, List(exponents, e -> PcElementByExponentsNC(target, e)));
  SetIsBijective(map, true);
  return map;
end;

# Many of GAP's methods apply only to a group that has its generators. So this one says that it has,
# and keeps out the immediate methods, which would ask for them at once.
STABGEN.AutomorphismGroupFilter := IsGroup and IsAttributeStoringRep and IsStabgenAutomorphismGroup
  and IsFinite and IsFinitelyGeneratedGroup and IsGroupOfAutomorphismsFiniteGroup and IsAutomorphismGroup
  and HasGeneratorsOfMagmaWithInverses and IsNoImmediateMethodsObject;

# The group of an answer in JSON, for a presentation of P on `pcgs`.
STABGEN.AutomorphismGroup := function(P, pcgs, json)
  local elements, family;
  elements := ElementsFamily(FamilyObj(P));
  family := CollectionsFamily(GeneralMappingsFamily(elements, elements));
  return ObjectifyWithAttributes(rec(pcgs := pcgs, json := json), NewType(family, STABGEN.AutomorphismGroupFilter),
    AutomorphismDomain, P, Size, STABGEN.Member(json, "order"));
end;

# This outranks the method that fetches a stored value.
InstallMethod(GeneratorsOfMagmaWithInverses, "for automorphisms from stabgen",
  [STABGEN.AutomorphismGroupFilter], GETTER_FLAGS + SUM_FLAGS,
function(A)
  local P;
  if not IsBound(A!.maps) then
    P := AutomorphismDomain(A);
    A!.maps := MakeImmutable(List(STABGEN.Member(A!.json, "generators"),
      images -> STABGEN.Isomorphism(P, P, A!.pcgs, A!.pcgs, images)));
  fi;
  return A!.maps;
end);

InstallOtherMethod(One, "for automorphisms from stabgen", [IsGroup and IsStabgenAutomorphismGroup], SUM_FLAGS,
  A -> IdentityMapping(AutomorphismDomain(A)));

InstallMethod(StabgenAnswer, "for automorphisms from stabgen", [IsGroup and IsStabgenAutomorphismGroup],
function(A)
  local answer, key;
  answer := rec(pc := PcGroupWithPcgs(A!.pcgs));
  for key in ["order", "group_order", "inner_order", "frattini_action_order", "layers"] do
    answer.(key) := STABGEN.Member(A!.json, key);
  od;
  answer.group := STABGEN.AutomorphismGroup(answer.pc, FamilyPcgs(answer.pc), A!.json);
  answer.generators := GeneratorsOfGroup(answer.group);
  return answer;
end);

STABGEN.AskAut := {P, options} -> STABGEN.Ask("aut", STABGEN.WithOptions(STABGEN.PGroupKeys(P), options), "json");

BindGlobal("StabgenAutomorphismGroup", function(P, options...)
  local json;
  if IsTrivial(P) then
    return Group(IdentityMapping(P));
  fi;
  json := STABGEN.Answered(STABGEN.AskAut(P, options));
  return STABGEN.AutomorphismGroup(P, Pcgs(P), json);
end);
