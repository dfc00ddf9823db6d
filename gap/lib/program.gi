# From a problem as a record to its answer. No text of the user's meets a shell.

ReadPackage("stabgen", "lib/connection.gi");

# The components of a problem that are the program's flags.
STABGEN.IsFlag := key -> key in ["seed", "timeout", "threads"] or StartsWith(key, "max_") and key <> "max_weight";

STABGEN.FieldSize := function(problem)
  if not IsBound(problem.field) then
    return 0;
  elif IsInt(problem.field) then
    return problem.field;
  fi;
  return Size(problem.field);
end;

# The program's reply, with the answer in the given format.
STABGEN.Ask := function(command, problem, format)
  local keys, words, key;
  keys := ShallowCopy(problem);
  words := Concatenation(command, " --format=", format);
  for key in RecNames(problem) do
    if key = "quiet" then
      if problem.quiet then
        Append(words, " --quiet");
      fi;
      Unbind(keys.quiet);
    elif STABGEN.IsFlag(key) then
      Append(words, Concatenation(" --", ReplacedString(key, "_", "-"), "=", String(problem.(key))));
      Unbind(keys.(key));
    fi;
  od;
  if not IsSubset(STABGEN.PRINTABLE, words) then
    ErrorNoReturn("stabgen: the command and its options must be plain text on one line");
  fi;
  return STABGEN.Exchange(Concatenation(words, "\t", STABGEN.Json(keys, STABGEN.FieldSize(problem)), "\n"));
end;

# The text of an answer, or an error with the text of a refusal.
STABGEN.Answered := function(reply)
  if reply.status <> 0 then
    ErrorNoReturn("stabgen: ", reply.text);
  fi;
  return reply.text;
end;

BindGlobal("StabgenRun", function(command, problem)
  local text;
  text := STABGEN.Answered(STABGEN.Ask(command, problem, "gap"));
  return ReadAsFunction(InputTextString(Concatenation("local answer;\n", text, "return answer;")))();
end);

# One key of an answer in JSON, where each key starts a line: an order, null, or lists of small integers.
STABGEN.Member := function(json, key)
  local start, stop;
  start := PositionSublist(json, Concatenation("\n  \"", key, "\": ")) + Length(key) + 7;
  if json[start] = '"' then
    return Int(json{[start + 1 .. Position(json, '"', start) - 1]});
  elif json[start] = 'n' then
    return fail;
  fi;
  stop := PositionSublist(json, ",\n  \"", start);
  if stop = fail then
    stop := Length(json) - 2;
  fi;
  return EvalString(json{[start .. stop - 1]});
end;

# The problem with these keys, and those of the options record if the list holds one.
STABGEN.WithOptions := function(keys, options)
  local record, key;
  keys := ShallowCopy(keys);
  for record in options do
    for key in RecNames(record) do
      keys.(key) := record.(key);
    od;
  od;
  return keys;
end;

# The group of an answer, which remembers that answer.
STABGEN.GroupOf := function(answer)
  SetStabgenAnswer(answer.group, answer);
  return answer.group;
end;
