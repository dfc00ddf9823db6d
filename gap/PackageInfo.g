SetPackageInfo(rec(
  PackageName := "stabgen",
  Subtitle := "Generators of stabilisers in matrix groups",
  Version := "0.1.0",
  Date := "21/12/2026",
  License := "GPL-3.0-or-later",
  Status := "dev",
  BannerString := "Loading stabgen: generators of stabilisers in matrix groups\n",
  # The package has no site. GAP's validation insists on these four, but on no more than the scheme.
  PackageWWWHome := "https://",
  README_URL := "https://",
  PackageInfoURL := "https://",
  ArchiveURL := "https://",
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
