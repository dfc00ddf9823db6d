ReadPackage("stabgen", "lib/json.gi");
ReadPackage("stabgen", "lib/program.gi");
ReadPackage("stabgen", "lib/arithmetic.gi");
ReadPackage("stabgen", "lib/finite.gi");
ReadPackage("stabgen", "lib/aut.gi");
ReadPackage("stabgen", "lib/tensor.gi");
