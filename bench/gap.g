# Times loops over library groups, from the call to the order of the automorphism group.
LoadPackage("autpgrp");
LoadPackage("stabgen");
SetPrintFormattingStatus("*stdout*", false);

# The orders that `size` gives for new copies of the groups, and the nanoseconds that it takes.
Loop := function(order, numbers, size)
    local groups, start, sizes;
    groups := List(numbers, number -> SmallGroup(order, number));
    CollectGarbage(true);
    start := NanosecondsSinceEpoch();
    sizes := List(groups, size);
    return rec(sizes := sizes, time := NanosecondsSinceEpoch() - start);
end;

WithGenerators := function(G)
    local A;
    A := StabgenAutomorphismGroup(G);
    GeneratorsOfGroup(A);
    return Size(A);
end;

# Prints the nanoseconds of AutPGrp, of stabgen, and of stabgen with its generators made.
Compare := function(order, count)
    local source, numbers, loops;
    source := RandomSource(IsMersenneTwister, 1);
    numbers := List([1 .. count], i -> Random(source, 1, NrSmallGroups(order)));
    loops := List([G -> AutomorphismGroupPGroup(G).size, G -> Size(StabgenAutomorphismGroup(G)), WithGenerators],
        size -> Loop(order, numbers, size));
    if ForAny(loops, loop -> loop.sizes <> loops[1].sizes) then
        Error("the orders differ");
    fi;
    Print(JoinStringsWithSeparator(List(loops, loop -> loop.time), " "), "\n");
end;
