# Builds the help pages. Run `gap makedoc.g` in this folder.
LoadPackage("GAPDoc");
CallFuncList(function()
  local tree, text;
  tree := ParseTreeXMLFile("doc/stabgen.xml");
  CheckAndCleanGapDocTree(tree);
  text := GAPDoc2Text(tree, "doc");
  GAPDoc2TextPrintTextFiles(text, "doc");
  PrintSixFile("doc/manual.six", tree, "stabgen");
  GAPDoc2HTMLPrintHTMLFiles(GAPDoc2HTML(tree, "doc"), "doc");
  CopyHTMLStyleFiles("doc");
end, []);
QuitGap();
