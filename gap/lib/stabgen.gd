# What the package offers. doc/stabgen.xml describes each name.

DeclareGlobalName("StabgenRun");
DeclareGlobalName("StabgenArithmeticGroup");
DeclareGlobalName("StabgenNormaliser");
DeclareGlobalName("StabgenTransporter");
DeclareGlobalName("StabgenCanonicalForm");
DeclareGlobalName("StabgenAutomorphismGroup");
DeclareGlobalName("StabgenInstallMethods");
DeclareGlobalName("StabgenTensorProduct");
DeclareGlobalName("StabgenTensorFactors");
DeclareGlobalName("StabgenTensorIdeal");

DeclareAttribute("StabgenAnswer", IsGroup);

# A group of automorphisms that holds its generators as text until they are wanted.
DeclareFilter("IsStabgenAutomorphismGroup");

DeclareUserPreference(rec(
  package := "stabgen",
  name := "Program",
  description := ["The path of the stabgen program. If it is empty, the PATH is searched."],
  default := ""));

# Private helpers.
BindGlobal("STABGEN", rec());
