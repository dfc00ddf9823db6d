# What the package offers. doc/stabgen.xml describes each name.

DeclareGlobalName("StabgenRun");
DeclareGlobalName("StabgenArithmeticGroup");
DeclareGlobalName("StabgenUnits");
DeclareGlobalName("StabgenCentraliser");
DeclareGlobalName("StabgenConjugator");
DeclareGlobalName("StabgenNormaliser");
DeclareGlobalName("StabgenTransporter");
DeclareGlobalName("StabgenCanonicalForm");
DeclareGlobalName("StabgenOrbits");
DeclareGlobalName("StabgenStabiliser");
DeclareGlobalName("StabgenRepresentativeAction");
DeclareGlobalName("StabgenAutomorphismGroup");
DeclareGlobalName("StabgenIsomorphism");
DeclareGlobalName("StabgenStandardGroup");
DeclareGlobalName("StabgenPQuotient");
DeclareGlobalName("StabgenDescendants");
DeclareGlobalName("StabgenPGroups");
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
