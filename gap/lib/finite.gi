# Normalisers of subspaces, canonical forms under a p-group, and orbits under any finite group.

# The problem of some subspaces of the full row space V.
STABGEN.Subspaces := {V, subspaces, options} -> STABGEN.WithOptions(
  rec(field := LeftActingDomain(V), dimension := Length(Zero(V)), subspaces := subspaces), options);

BindGlobal("StabgenNormaliser", function(V, subspaces, options...)
  if IsIntegers(LeftActingDomain(V)) or IsRationals(LeftActingDomain(V)) then
    return StabgenArithmeticGroup(STABGEN.WithOptions(rec(subspaces := subspaces, degree := Length(Zero(V))), options));
  fi;
  return STABGEN.GroupOf(StabgenRun("normaliser", STABGEN.Subspaces(V, subspaces, options)));
end);

BindGlobal("StabgenTransporter", function(V, subspaces, images, options...)
  Add(options, rec(images := images));
  return StabgenRun("normaliser", STABGEN.Subspaces(V, subspaces, options)).transporter;
end);

BindGlobal("StabgenCanonicalForm", function(V, P, point, options...)
  local problem, answer;
  problem := rec(field := LeftActingDomain(V), dimension := Length(Zero(V)), generators := P);
  if IsList(point) and not IsEmpty(point) and IsFFE(point[1]) then
    problem.vector := point;
  else
    problem.subspace := point;
  fi;
  answer := StabgenRun("canonical", STABGEN.WithOptions(problem, options));
  if IsVectorSpace(point) then
    answer.canonical := Subspace(V, answer.canonical, "basis");
  fi;
  return rec(form := answer.canonical, transporter := answer.transporter, stabiliser := STABGEN.GroupOf(answer));
end);

# Permutations as lists of images, which never form a square, since that would be read as a matrix.
STABGEN.ImageLists := function(G, degree)
  local lists;
  if IsGroup(G) then
    G := GeneratorsOfGroup(G);
  fi;
  degree := Maximum(degree, LargestMovedPoint(G));
  lists := List(Filtered(G, g -> g <> ()), g -> ListPerm(g, degree));
  if Length(lists) = degree then
    Add(lists, [1 .. degree]);
  fi;
  return lists;
end;

# The answer of `orbits` for a group of matrices over V's field, or of permutations of its coordinates.
# Its `element` takes a matrix back to G.
STABGEN.AskOrbits := function(V, G, keys, options)
  local answer;
  keys := STABGEN.WithOptions(rec(field := LeftActingDomain(V), degree := Length(Zero(V)), generators := G),
                              Concatenation([keys], options));
  if IsPermCollection(G) then
    keys.generators := STABGEN.ImageLists(G, keys.degree);
  fi;
  answer := StabgenRun("orbits", keys);
  if not IsPermCollection(G) then
    answer.element := IdFunc;
  elif IsBound(keys.action) and keys.action = "column" then
    answer.element := g -> PermList(List(g, PositionNonZero))^-1;
  else
    answer.element := g -> PermList(List(g, PositionNonZero));
  fi;
  return answer;
end;

# An orbit of an answer, with a subspace of V and a subgroup of G.
STABGEN.Orbit := function(V, answer, orbit)
  local stabiliser;
  stabiliser := Group(List(orbit.stabiliser, answer.element),
                      answer.element(IdentityMat(Length(Zero(V)), LeftActingDomain(V))));
  SetSize(stabiliser, answer.group_order / orbit.length);
  return rec(representative := Subspace(V, orbit.representative, "basis"), length := orbit.length,
             stabiliser := stabiliser);
end;

BindGlobal("StabgenOrbits", function(V, G, k, options...)
  local answer;
  answer := STABGEN.AskOrbits(V, G, rec(dimension := k), options);
  if IsBound(answer.orbits) then
    return List(answer.orbits, orbit -> STABGEN.Orbit(V, answer, orbit));
  fi;
  return answer.count;
end);

BindGlobal("StabgenStabiliser", function(V, G, U, options...)
  local answer;
  answer := STABGEN.AskOrbits(V, G, rec(subspace := U), options);
  return STABGEN.Orbit(V, answer, answer.orbits[1]).stabiliser;
end);

BindGlobal("StabgenRepresentativeAction", function(V, G, U, W, options...)
  local answer;
  answer := STABGEN.AskOrbits(V, G, rec(subspace := U, image := W), options);
  if answer.transporter = fail then
    return fail;
  fi;
  return answer.element(answer.transporter);
end);
