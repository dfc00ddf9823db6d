ReadPackage("stabgen", "lib/stabgen.gd");
