# Units of Z[x]/(f) and of group rings, in the user's own elements.
#
# A ring is a record of the `keys` that give it, and of functions that `write` one of its elements for
# the program and `read` one from an answer.

STABGEN.PolynomialRing := f -> rec(
  keys := rec(polynomial := STABGEN.PolynomialInX(f, 0)),
  write := function(u)
    if IsMatrix(u) then
      return u;
    fi;
    return STABGEN.PolynomialInX(u * One(f), 0);
  end,
  read := {answer, u} -> STABGEN.InVariableOf(f, Rationals, u * One(f)));

STABGEN.GroupRing := function(R)
  local H, iso;
  H := UnderlyingMagma(R);
  if not IsFinite(H) or not (IsIntegers(LeftActingDomain(R)) or IsRationals(LeftActingDomain(R))) then
    ErrorNoReturn("stabgen: give the group ring of a finite group over Integers or Rationals");
  fi;
  iso := IsomorphismPermGroup(H);
  return rec(
    keys := rec(group_ring := List(GeneratorsOfGroup(H), h -> Image(iso, h))),
    write := function(u)
      local terms;
      if IsMatrix(u) then
        return u;
      fi;
      terms := CoefficientsAndMagmaElements(u * One(R));
      terms := List([2, 4 .. Length(terms)],
        k -> Concatenation(String(terms[k]), "*", STABGEN.Cycles(Image(iso, terms[k - 1]))));
      return JoinStringsWithSeparator(Concatenation(["0"], terms), " + ");
    end,
    read := function(answer, coefficients)
      local used;
      used := PositionsProperty(coefficients, c -> c <> 0);
      return ElementOfMagmaRing(FamilyObj(Zero(R)), 0, coefficients{used},
        List(answer.basis{used}, images -> PreImagesRepresentative(iso, PermList(images))));
    end);
end;

STABGEN.Ring := function(R)
  if IsPolynomial(R) and IsUnivariatePolynomial(R) then
    return STABGEN.PolynomialRing(R);
  elif IsMagmaRingModuloRelations(R) and IsGroupRing(R) then
    return STABGEN.GroupRing(R);
  fi;
  return fail;
end;

# The answer for a ring, with its `problem`.
STABGEN.AskUnits := function(ring, options)
  local problem, answer, key;
  problem := STABGEN.WithOptions(ring.keys, options);
  if IsBound(problem.elements) then
    problem.elements := List(problem.elements, ring.write);
  fi;
  answer := STABGEN.AskArithmetic(problem);
  for key in Intersection(RecNames(answer), ["units", "ring_bases"]) do
    answer.(key) := List(answer.(key), u -> ring.read(answer, u));
  od;
  return answer;
end;

BindGlobal("StabgenUnits", function(R, options...)
  local ring, answer;
  ring := STABGEN.Ring(R);
  if ring = fail then
    ErrorNoReturn("stabgen: give a polynomial in one variable, or a group ring");
  fi;
  answer := STABGEN.AskUnits(ring, options);
  STABGEN.WarnOfGrh(answer, "that these generate all units");
  if IsBound(answer.powers) then
    return List(answer.powers, powers -> Filtered(ListN(answer.ring_bases, powers, {b, e} -> [b, e]), x -> x[2] <> 0));
  elif not IsBound(answer.units) then
    ErrorNoReturn("stabgen: a summary has no units; use StabgenRun for it");
  fi;
  return answer.units;
end);
