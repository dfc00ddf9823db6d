//! placeholder
use crate::{arguments::Options, failure::Failure, output::Output, solve::Template};
use stabgen::Context;
use std::path::Path;
pub(crate) fn run(
    _: &Path,
    _: Template,
    _: &Options,
    _: Context,
    _: &Output,
) -> Result<u8, Failure> {
    Err(Failure::Usage("--batch is not built yet".to_owned()))
}
