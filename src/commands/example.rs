//! Built-in problems, alone or in families with a size.

use std::ops::RangeInclusive;

use super::EXAMPLES;
use crate::Result;
use crate::error::{invalid, limit};
use crate::spellings::{Record, nearest, write};

/// A built-in problem, or a family of them.
#[derive(Debug)]
pub struct Example {
    pub(crate) name: &'static str,
    pub(crate) command: &'static str,
    pub(crate) about: &'static str,
    pub(crate) family: Option<Family>,
    /// The keys of the problem of a given size, which is 0 if there is no family.
    pub(crate) build: fn(usize) -> Result<Record<'static>>,
}

/// The sizes that a family of examples comes in.
#[derive(Debug)]
pub(crate) struct Family {
    pub(crate) sizes: RangeInclusive<usize>,
    pub(crate) default: usize,
}

impl Example {
    /// Every example.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        EXAMPLES.iter().copied().flatten()
    }

    /// The example with this name, in any letter case.
    pub fn named(name: &str) -> Result<&'static Self> {
        Self::all().find(|known| known.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let nearest = nearest(name, Self::all().map(Self::name)).unwrap_or_default();
            invalid!("there is no example `{name}`; the nearest is `{nearest}`")
        })
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name of the command that solves it.
    pub fn command(&self) -> &'static str {
        self.command
    }

    /// What it is, in one line.
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// For a family, the size that is taken when none is given.
    pub fn default_size(&self) -> Option<usize> {
        self.family.as_ref().map(|family| family.default)
    }

    /// The problem as JSON.
    pub fn to_json(&self, size: Option<usize>) -> Result<String> {
        Ok(write::problem_json(&(self.build)(self.checked(size)?)?))
    }

    fn checked(&self, size: Option<usize>) -> Result<usize> {
        let name = self.name;
        let Some(Family { sizes, default }) = &self.family else {
            return size.map_or(Ok(0), |_| Err(invalid!("the example `{name}` takes no size")));
        };
        match (size.unwrap_or(*default), sizes.start(), sizes.end()) {
            (size, least, _) if size < *least => Err(invalid!("`{name}` starts at size {least}")),
            (size, _, most) if size > *most => Err(limit!("`{name}` is limited to size {most}")),
            (size, ..) => Ok(size),
        }
    }
}
