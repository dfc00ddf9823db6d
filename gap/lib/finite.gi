# Normalisers of subspaces, and canonical forms under a p-group.

# The problem of some subspaces of the full row space V.
STABGEN.Subspaces := {V, subspaces, options} -> STABGEN.WithOptions(
  rec(field := LeftActingDomain(V), dimension := Length(Zero(V)), subspaces := subspaces), options);

BindGlobal("StabgenNormaliser", function(V, subspaces, options...)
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
