SetPackageInfo(rec(
  PackageName := "stabgen",
  Subtitle := "Generators of stabilisers in matrix groups",
  Version := "0.1.0",
  Date := "21/12/2026",
  License := "GPL-3.0-or-later",
  Status := "dev",
  # GAP insists on these addresses. The package has no site of its own, so they are placeholders.
  PackageWWWHome := "https://stabgen.invalid/",
  README_URL := "https://stabgen.invalid/README.md",
  PackageInfoURL := "https://stabgen.invalid/PackageInfo.g",
  ArchiveURL := "https://stabgen.invalid/stabgen-0.1.0",
  ArchiveFormats := ".tar.gz",
  AbstractHTML := Concatenation(
    "Arithmetic subgroups of solvable algebraic groups, normalisers of subspaces, canonical forms, ",
    "automorphism groups of p-groups and tensor products of polynomials, by the stabgen program."),
  PackageDoc := rec(
    BookName := "stabgen",
    ArchiveURLSubset := ["doc"],
    HTMLStart := "doc/chap0.html",
    PDFFile := "doc/manual.pdf",
    SixFile := "doc/manual.six",
    LongTitle := "Generators of stabilisers in matrix groups"),
  Dependencies := rec(
    GAP := ">= 4.12",
    NeededOtherPackages := [["polycyclic", ">= 2.16"]],
    SuggestedOtherPackages := [],
    ExternalConditions := ["the stabgen program"]),
  AvailabilityTest := ReturnTrue,
  TestFile := "tst/testall.g",
  Keywords := ["arithmetic group", "normaliser", "p-group", "automorphism group"]));
