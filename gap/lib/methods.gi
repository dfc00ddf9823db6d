# The opt-in call after which GAP's own AutomorphismGroup and IsomorphismGroups ask us about p-groups.

# Whether G is a p-group that we can present, by tests that are cheap for any group.
STABGEN.Suits := G -> IsGroup(G) and (IsPcGroup(G) or IsPermGroup(G) or CanEasilyComputePcgs(G))
  and IsPrimePowerInt(Size(G));

# Whether the program answered. A refusal leaves the question to GAP, but a failed self-check is to be seen.
STABGEN.HasAnswered := function(reply)
  if reply.status = 1 then
    STABGEN.Answered(reply);
  fi;
  return reply.status = 0;
end;

STABGEN.AutomorphismGroupMethod := function(P)
  local reply;
  if STABGEN.Suits(P) then
    reply := STABGEN.AskAut(P, STABGEN.methodOptions);
    if STABGEN.HasAnswered(reply) then
      return STABGEN.AutomorphismGroup(P, Pcgs(P), reply.text);
    fi;
  fi;
  TryNextMethod();
end;

STABGEN.IsomorphismGroups := function(P, Q)
  local reply;
  if STABGEN.Suits(P) and STABGEN.Suits(Q) and Size(P) = Size(Q) then
    reply := STABGEN.AskIsomorphic(P, Q, STABGEN.methodOptions);
    if STABGEN.HasAnswered(reply) then
      return STABGEN.IsomorphismIn(P, Q, reply.text);
    fi;
  fi;
  return STABGEN.GapsIsomorphismGroups(P, Q);
end;

BindGlobal("StabgenInstallMethods", function(options...)
  # Options that the program refuses would otherwise send every question to GAP, in silence.
  STABGEN.Answered(STABGEN.AskAut(CyclicGroup(2), options));
  STABGEN.methodOptions := options;
  if IsBound(STABGEN.GapsIsomorphismGroups) then
    return;
  fi;
  InstallMethod(AutomorphismGroup, "for a p-group, by stabgen", [IsGroup and IsFinite], SUM_FLAGS,
    STABGEN.AutomorphismGroupMethod);
  # IsomorphismGroups is a plain function, which takes no methods.
  STABGEN.GapsIsomorphismGroups := IsomorphismGroups;
  MakeReadWriteGlobal("IsomorphismGroups");
  UnbindGlobal("IsomorphismGroups");
  BindGlobal("IsomorphismGroups", STABGEN.IsomorphismGroups);
end);
