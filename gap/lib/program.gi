# Running the program. The problem goes in a file, so no text of the user's meets a shell.

STABGEN.Program := function()
  local program;
  program := UserPreference("stabgen", "Program");
  if IsEmpty(program) then
    program := Filename(DirectoriesSystemPrograms(), "stabgen");
  fi;
  if program = fail or IsExecutableFile(program) <> true then
    ErrorNoReturn("stabgen: the program was not found; put it on the PATH, or give its path by ",
                  "SetUserPreference(\"stabgen\", \"Program\", path)");
  fi;
  return program;
end;

STABGEN.Folder := function()
  if not IsBound(STABGEN.folder) or not IsDirectoryPath(Filename(STABGEN.folder, "")) then
    STABGEN.folder := DirectoryTemporary();
  fi;
  return STABGEN.folder;
end;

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

BindGlobal("StabgenRun", function(command, problem)
  local keys, flags, key, input, errors, output, status;
  keys := ShallowCopy(problem);
  flags := [];
  for key in Filtered(RecNames(problem), STABGEN.IsFlag) do
    Add(flags, StringFormatted("--{}={}", ReplacedString(key, "_", "-"), problem.(key)));
    Unbind(keys.(key));
  od;
  input := Filename(STABGEN.Folder(), "problem.json");
  errors := Filename(STABGEN.Folder(), "errors.txt");
  if FileString(input, STABGEN.Json(keys, STABGEN.FieldSize(problem))) = fail then
    ErrorNoReturn("stabgen: cannot write ", input);
  fi;

  # The shell is only there because Process cannot catch standard error.
  output := "";
  status := Process(DirectoryCurrent(), "/bin/sh", InputTextNone(), OutputTextString(output, true),
    Concatenation(["-c", "exec \"$@\" 2>\"$0\"", errors, STABGEN.Program()],
                  SplitString(command, " "), [input, "--format=gap"], flags));
  if status <> 0 then
    ErrorNoReturn("stabgen: ", Chomp(ReplacedString(StringFile(errors), "error: ", "")));
  fi;
  return ReadAsFunction(InputTextString(Concatenation("local answer;\n", output, "return answer;")))();
end);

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
