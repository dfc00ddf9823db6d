# Runs the .tst files and the manual's examples, and exits with the result.
LoadPackage("stabgen", false);
LoadPackage("GAPDoc", false);
QuitGap(CallFuncList(function()
  local options, examples;
  options := rec(compareFunction := "uptowhitespace");
  examples := ExtractExamples(DirectoriesPackageLibrary("stabgen", "doc")[1], "stabgen.xml", [], "Single");
  return TestDirectory(DirectoriesPackageLibrary("stabgen", "tst"), rec(testOptions := options))
    and Length(examples) > 0 and RunExamples(examples, options);
end, []));
