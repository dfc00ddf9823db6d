# Each function prints a number that stabgen must find too, and the nanoseconds that ANUPQ took.
LoadPackage("anupq");

Timed := function(work)
    local start, number;
    start := NanosecondsSinceEpoch();
    number := work();
    Print("result ", number, " ", NanosecondsSinceEpoch() - start, "\n");
end;

# ANUPQ needs weighted presentations.
Weighted := function(G)
    return Pq(Image(IsomorphismFpGroup(G)) : Prime := PrimePGroup(G), ClassBound := 63);
end;

StandardLength := function(code, order)
    local G;
    G := PcGroupCode(code, order);
    Timed({} -> Length(GeneratorsOfGroup(PqStandardPresentation(G))));
end;

DescendantCount := function(code, order, step)
    local G;
    G := Weighted(PcGroupCode(code, order));
    if step = 0 then
        Timed({} -> Length(PqDescendants(G)));
    else
        Timed({} -> Length(PqDescendants(G : StepSize := step)));
    fi;
end;

GroupCount := function(p, n)
    local below;
    below := G -> Number(PqDescendants(G : OrderBound := n, ClassBound := n), H -> Size(H) = p^n);
    Timed({} -> 1 + Sum([1 .. n - 1], rank -> below(ElementaryAbelianGroup(p^rank))));
end;
