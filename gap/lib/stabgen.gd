# What the package offers. doc/stabgen.xml describes each name.

DeclareGlobalName("StabgenRun");
DeclareGlobalName("StabgenArithmeticGroup");
DeclareGlobalName("StabgenNormaliser");
DeclareGlobalName("StabgenTransporter");
DeclareGlobalName("StabgenCanonicalForm");
DeclareGlobalName("StabgenAutomorphismGroup");
DeclareGlobalName("StabgenTensorProduct");
DeclareGlobalName("StabgenTensorFactors");
DeclareGlobalName("StabgenTensorIdeal");

DeclareAttribute("StabgenAnswer", IsGroup);

DeclareUserPreference(rec(
  package := "stabgen",
  name := "Program",
  description := ["The path of the stabgen program. If it is empty, the PATH is searched."],
  default := ""));

# Private helpers.
BindGlobal("STABGEN", rec());
