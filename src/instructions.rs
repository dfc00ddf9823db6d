//! The vector instructions that the kernels use: the widest here, or those of `STABGEN_KERNEL`.

use std::env;
use std::sync::LazyLock;

use crate::Result;
use crate::error::invalid;

const VARIABLE: &str = "STABGEN_KERNEL";
const NAMES: [&str; 3] = ["portable", "avx2", "avx512"];

/// A set of vector instructions. A value proves that this processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instructions {
    Portable,
    /// AVX2 and FMA, and the instructions on bits that came with them.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// Those, AVX-512 with its BW, VL, VBMI and VNNI parts, and GFNI.
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// The name of the kernels in use: `portable`, `avx2` or `avx512`.
///
/// They are the fastest that the processor can run, unless the environment variable
/// `STABGEN_KERNEL` names others. All give the same answers.
///
/// # Errors
/// If the variable names kernels that are unknown, or that this processor cannot run.
pub fn kernel() -> Result<&'static str> {
    Instructions::selected().map(Instructions::name)
}

impl Instructions {
    pub(crate) fn selected() -> Result<Self> {
        static SELECTED: LazyLock<Result<Instructions>> = LazyLock::new(|| {
            let wanted = env::var_os(VARIABLE).unwrap_or_default();
            Instructions::select(&wanted.to_string_lossy(), &Instructions::available())
        });
        SELECTED.clone()
    }

    fn select(wanted: &str, available: &[Self]) -> Result<Self> {
        let found = available.iter().rfind(|set| wanted.is_empty() || set.name() == wanted);
        found.copied().ok_or_else(|| {
            let usable = available.iter().map(|set| set.name()).collect::<Vec<_>>().join(", ");
            let cause =
                if NAMES.contains(&wanted) { "this processor lacks" } else { "is no kernel" };
            invalid!("{VARIABLE} is {wanted:?}, which {cause}; choose from {usable}")
        })
    }

    fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    /// The sets that this processor has, slowest first.
    fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let has_avx2 = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        let sets = [
            (Self::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Self::Avx2, has_avx2),
            #[cfg(target_arch = "x86_64")]
            (
                Self::Avx512,
                has_avx2
                    && is_x86_feature_detected!("avx512bw")
                    && is_x86_feature_detected!("avx512vl")
                    && is_x86_feature_detected!("avx512vbmi")
                    && is_x86_feature_detected!("avx512vnni")
                    && is_x86_feature_detected!("gfni"),
            ),
        ];
        sets.into_iter().filter_map(|(set, present)| present.then_some(set)).collect()
    }

    /// The sets that a test of `what` can run. It names the others on the terminal.
    #[cfg(test)]
    pub(crate) fn testable(what: &str) -> Vec<Self> {
        use std::io::{Write, stderr};

        let sets = Self::available();
        for name in NAMES.into_iter().filter(|&name| sets.iter().all(|set| set.name() != name)) {
            // The test harness hides what `eprintln!` writes.
            writeln!(stderr(), "NOT TESTED: {what} with {name}, which this processor lacks")
                .unwrap();
        }
        sets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_available_kernel_is_selected() {
        let all = Instructions::available();
        assert_eq!(Instructions::select("", &all), Ok(all[all.len() - 1]));
        assert_eq!(Instructions::select("portable", &all), Ok(Instructions::Portable));
        let refusal = |name| Instructions::select(name, &all[..1]).unwrap_err().to_string();
        assert!(refusal("avx2").ends_with("this processor lacks; choose from portable"));
        assert!(refusal("sse").contains("is no kernel"));
    }
}
