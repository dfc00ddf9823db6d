# Prints a line for each group: its problem as JSON, the order of its automorphism group by
# AutPGrp, and the nanoseconds that took.
LoadPackage("autpgrp");
SetPrintFormattingStatus("*stdout*", false);

Show := function(G)
    local code, order, start, answer;
    code := CodePcgs(Pcgs(G));
    order := Size(G);
    Print("{\"code\":\"", code, "\",\"order\":\"", order, "\"}\c");
    G := PcGroupCode(code, order);
    start := NanosecondsSinceEpoch();
    answer := AutomorphismGroupPGroup(G);
    Print(" ", answer.size, " ", NanosecondsSinceEpoch() - start, "\n");
end;

# The library of order 3^7 is not in every GAP. Each such group extends one of order 3^6 centrally.
RandomExtension := function(source, G)
    local p, module, cocycles;
    p := PrimePGroup(G);
    module := GModuleByMats(List(Pcgs(G), g -> IdentityMat(1, GF(p))), GF(p));
    cocycles := TwoCocycles(G, module);
    return Extension(G, module, List(cocycles, c -> Random(source, 0, p - 1)) * cocycles);
end;

Draw := function(source, order)
    if SmallGroupsAvailable(order) then
        return SmallGroup(order, Random(source, 1, NrSmallGroups(order)));
    fi;
    order := order / SmallestRootInt(order);
    return RandomExtension(source, SmallGroup(order, Random(source, 1, NrSmallGroups(order))));
end;

Sample := function(order, count)
    local source, i;
    source := RandomSource(IsMersenneTwister, 1);
    for i in [1 .. count] do
        Show(Draw(source, order));
    od;
end;

Sylow := function(G, p)
    return Image(IsomorphismPcGroup(SylowSubgroup(G, p)));
end;

TwoGeneratorQuotient := function(relators, p, class)
    local F;
    F := FreeGroup(2);
    return Image(EpimorphismPGroup(F / relators(F.1, F.2), p, class));
end;
