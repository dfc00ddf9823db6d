# GAP's objects as a JSON problem. Where the problem has a finite field of size q, else q = 0.

STABGEN.PRINTABLE := Immutable(Set([32 .. 126], CharInt));

# A value that is given as its JSON, which saves time in a loop.
STABGEN.Verbatim := json -> rec(STABGEN_json := json);

STABGEN.Quoted := function(text)
  local escape;
  if IsSubset(STABGEN.PRINTABLE, text) and not '"' in text and not '\\' in text then
    return Concatenation("\"", text, "\"");
  fi;
  escape := function(c)
    if c in "\"\\" then
      return ['\\', c];
    elif IntChar(c) < 32 then
      return " ";
    elif IntChar(c) = 255 then
      # It is no part of UTF-8, and the terminal between us and the program would act on it.
      return "\\ufffd";
    fi;
    return [c];
  end;
  return Concatenation("\"", Concatenation(List(text, escape)), "\"");
end;

# A rational, or the number whose digits in base p are the coordinates of an element of GF(q).
STABGEN.Scalar := function(x, q)
  local p;
  if IsRat(x) then
    return x;
  elif not IsFFE(x) or q = 0 or not x in GF(q) then
    ErrorNoReturn("stabgen: ", x, " does not lie in the field of the problem");
  elif IsPrimeInt(q) then
    return IntFFE(x);
  fi;
  p := Characteristic(x);
  return ValuePol(List(Coefficients(CanonicalBasis(GF(q)), x), IntFFE), p);
end;

STABGEN.PolynomialInX := function(f, q)
  local c;
  if IsZero(f) then
    return "0";
  fi;
  c := CoefficientsOfUnivariatePolynomial(f);
  return JoinStringsWithSeparator(List([1 .. Length(c)],
    i -> StringFormatted("({})*x^{}", STABGEN.Scalar(c[i], q), i - 1)), " + ");
end;

STABGEN.InVariableOf := {model, F, f} -> UnivariatePolynomial(
  F, CoefficientsOfUnivariatePolynomial(f), IndeterminateNumberOfUnivariateRationalFunction(model));

STABGEN.Cycles := permutation -> Filtered(String(permutation), c -> not c in " \n\\");

STABGEN.Json := function(value, q)
  local enclose;
  enclose := {open, items, close} -> Concatenation(open, JoinStringsWithSeparator(items, ","), close);
  if value = true or value = false then
    return String(value);
  elif IsRecord(value) and IsBound(value.STABGEN_json) then
    return value.STABGEN_json;
  elif IsSmallIntRep(value) and AbsInt(value) < 2^53 then
    return String(value);
  elif IsRat(value) then
    return STABGEN.Quoted(String(value));
  elif IsFFE(value) or IsCyclotomic(value) then
    return String(STABGEN.Scalar(value, q));
  elif IsString(value) and not IsEmpty(value) then
    return STABGEN.Quoted(value);
  elif IsPolynomial(value) then
    return STABGEN.Quoted(String(value));
  elif IsPerm(value) then
    return STABGEN.Quoted(STABGEN.Cycles(value));
  elif IsRecord(value) then
    return enclose("{", List(Set(RecNames(value)),
      key -> Concatenation(STABGEN.Quoted(key), ":", STABGEN.Json(value.(key), q))), "}");
  elif IsList(value) then
    return enclose("[", List([1 .. Length(value)], i -> STABGEN.Json(value[i], q)), "]");
  elif IsMatrixObj(value) or IsVectorObj(value) then
    return STABGEN.Json(Unpack(value), q);
  elif IsField(value) and IsFinite(value) then
    return String(Size(value));
  elif IsGroup(value) then
    return STABGEN.Json(GeneratorsOfGroup(value), q);
  elif IsLeftModule(value) then
    return STABGEN.Json(GeneratorsOfLeftModule(value), q);
  fi;
  ErrorNoReturn("stabgen: cannot pass ", value, " to the program");
end;
