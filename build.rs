//! Compiles the C side of the PARI binding, and links libpari.

use std::path::PathBuf;
use std::process::exit;
use std::{env, fs};

const BINDING: &str = "src/pari";

const MISSING: &str = "stabgen needs the PARI library, 2.15 or later, built with thread support. \
    On Debian or Ubuntu install the package libpari-dev; elsewhere set PARI_DIR to its prefix.";

fn main() {
    println!("cargo::rerun-if-env-changed=PARI_DIR");
    println!("cargo::rerun-if-changed={BINDING}");
    let entries = fs::read_dir(BINDING).expect("the binding's folder is part of the package");
    let mut sources: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
    sources.sort();
    let prefix = env::var_os("PARI_DIR").map(PathBuf::from);
    let mut build = cc::Build::new();
    build.files(sources).includes(prefix.iter().map(|prefix| prefix.join("include")));
    if let Err(error) = build.try_compile("stabgen_pari") {
        println!("cargo::error={MISSING}");
        eprintln!("{error}");
        exit(1);
    }

    // The archive starts sooner and runs faster, but cannot go into a shared object.
    let archive = match &prefix {
        Some(prefix) => Some(prefix.join("lib/libpari.a")),
        None => find(&build, "libpari.a"),
    };
    if let Some(folder) = archive.as_ref().and_then(|archive| archive.parent()) {
        println!("cargo::rustc-link-search=native={}", folder.display());
    }
    if env::var_os("CARGO_FEATURE_STATIC_PARI").is_some() && archive.is_some_and(|a| a.exists()) {
        println!("cargo::rustc-link-lib=static:-bundle=pari");
        println!("cargo::rustc-link-lib=gmp");
    } else {
        println!("cargo::rustc-link-lib=pari");
    }
}

/// Where the C compiler finds a library.
fn find(build: &cc::Build, library: &str) -> Option<PathBuf> {
    let mut compiler = build.get_compiler().to_command();
    let output = compiler.arg(format!("-print-file-name={library}")).output().ok()?;
    let path = PathBuf::from(String::from_utf8(output.stdout).ok()?.trim());
    path.is_absolute().then_some(path)
}
