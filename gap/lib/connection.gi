# The one process that answers this GAP's calls. src/bin/stabgen/program/serve.rs has the protocol.
#
# A call takes the idle connection and gives it back with the whole reply read. So a call that is
# interrupted cannot leave its reply for another to find.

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

# Only the package IO can fork GAP, and it tells the processes apart.
STABGEN.ProcessId := function()
  if IsBoundGlobal("IO_getpid") then
    return ValueGlobal("IO_getpid")();
  fi;
  return fail;
end;

# Drops the connections of another GAP process: a saved one, or the one that we were forked from.
STABGEN.Forget := function()
  STABGEN.idle := [];
  STABGEN.busy := [];
  STABGEN.owner := STABGEN.ProcessId();
end;
CallAndInstallPostRestore(STABGEN.Forget);

STABGEN.Connect := function()
  local preference, connection;
  if STABGEN.owner <> STABGEN.ProcessId() then
    STABGEN.Forget();
  fi;
  # An unfinished call can be resumed only from a break loop that is deeper than the call.
  while not IsEmpty(STABGEN.busy) and Last(STABGEN.busy).level >= ErrorLevel do
    CloseStream(Remove(STABGEN.busy).stream);
  od;
  preference := UserPreference("stabgen", "Program");
  while not IsEmpty(STABGEN.idle) do
    connection := Remove(STABGEN.idle);
    if connection.preference = preference and not IsEndOfStream(connection.stream) then
      return connection;
    fi;
    CloseStream(connection.stream);
  od;
  connection := rec(preference := preference,
                    stream := InputOutputLocalProcess(DirectoryCurrent(), STABGEN.Program(), ["serve"]));
  if connection.stream = fail then
    ErrorNoReturn("stabgen: the program cannot be started");
  fi;
  return connection;
end;

# The next reply, as a record of `status` and `text`, or `fail` if the program has ended.
STABGEN.Receive := function(stream)
  local text, more, stop, line;
  text := "";
  repeat
    stop := Position(text, '\n');
    while stop = fail do
      more := ReadAll(stream, 4096);
      if more = fail then
        return fail;
      fi;
      Append(text, more);
      stop := Position(text, '\n');
    od;
    line := text{[1 .. stop - 1]};
    text := text{[stop + 1 .. Length(text)]};
    if IsEmpty(line) and IsEmpty(text) and not IsEndOfStream(stream) then
      WriteAll(stream, "\n");
    elif StartsWith(line, "warning ") then
      Info(InfoWarning, 1, "stabgen: ", line{[9 .. Length(line)]});
    fi;
  until not IsEmpty(line) and IsDigitChar(line[1]);
  line := List(SplitString(line, " "), Int);
  while Length(text) < line[2] do
    more := ReadAll(stream, Minimum(line[2] - Length(text), 65536));
    if more = fail then
      return fail;
    fi;
    Append(text, more);
  od;
  return rec(status := line[1], text := text);
end;

# The reply to one line. Its status is the program's exit status.
STABGEN.Exchange := function(request)
  local connection, reply;
  repeat
    connection := STABGEN.Connect();
    connection.level := ErrorLevel;
    Add(STABGEN.busy, connection);
    WriteAll(connection.stream, request);
    reply := STABGEN.Receive(connection.stream);
    STABGEN.busy := Filtered(STABGEN.busy, other -> not IsIdenticalObj(other, connection));
    if reply = fail then
      reply := rec(status := 3, text := "the program ended without an answer; it may have run out of memory");
    fi;
    # After a limit the process may be about to end, or may hold much memory.
    if reply.status in [0, 2] then
      Add(STABGEN.idle, connection);
    else
      CloseStream(connection.stream);
    fi;
    # If we get here after an interrupt, the user has said `return;`.
  until reply.status <> 130;
  return reply;
end;
