# Tensor products of polynomials, in the user's own indeterminate.

# Runs `tensor command` with polynomials over F under `key`.
STABGEN.Tensor := function(command, F, key, polynomials, options)
  local problem;
  problem := rec();
  if F <> Rationals then
    problem.field := F;
  fi;
  problem.(key) := List(polynomials, f -> STABGEN.PolynomialInX(f, STABGEN.FieldSize(problem)));
  if key = "polynomial" then
    problem.(key) := problem.(key)[1];
  fi;
  return StabgenRun(Concatenation("tensor ", command), STABGEN.WithOptions(problem, options));
end;

BindGlobal("StabgenTensorProduct", function(F, f, g, options...)
  return STABGEN.InVariableOf(f, F, STABGEN.Tensor("product", F, "factors", [f, g], options).polynomial);
end);

BindGlobal("StabgenTensorFactors", function(F, h, degrees, options...)
  local factors;
  Add(options, rec(degrees := degrees));
  factors := STABGEN.Tensor("factor", F, "polynomial", [h], options).factors;
  if factors = fail then
    return fail;
  fi;
  return List(factors, f -> STABGEN.InVariableOf(h, F, f));
end);

BindGlobal("StabgenTensorIdeal", function(degrees, options...)
  return StabgenRun("tensor ideal", STABGEN.WithOptions(rec(degrees := degrees), options));
end);
