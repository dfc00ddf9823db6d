//! What a command is: a name, its help, its keys, and a function from the keys to a report.

use super::{COMMANDS, pgroup};
use crate::error::invalid;
use crate::spellings::{Format, Key, Keys, Report, nearest};
use crate::{Context, Result};

/// One kind of problem that can be given as text, such as `arithmetic` or `tensor factor`.
#[derive(Debug)]
pub struct Command {
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    pub(crate) about: &'static str,
    pub(crate) help: &'static str,
    pub(crate) keys: &'static [Key],
    pub(crate) solve: fn(&Keys<'_>, &Context) -> Result<Box<dyn Report>>,
}

impl Command {
    /// Every command.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        COMMANDS.iter().copied().flatten()
    }

    /// The command with this name or alias.
    pub fn named(name: &str) -> Result<&'static Self> {
        let found = Self::all().find(|known| known.name == name || known.aliases.contains(&name));
        found.ok_or_else(|| {
            let nearest = nearest(name, Self::all().map(Self::name)).unwrap_or_default();
            invalid!("there is no command `{name}`; the nearest is `{nearest}`")
        })
    }

    /// Its name, of one word or two.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its other names.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// What it does, in one line.
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// Further help, with examples.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// The formats in which its answers can be written.
    pub fn formats(&self) -> &'static [Format] {
        if pgroup::TREES.contains(&self.name) { Format::WITH_TREES } else { Format::ALL }
    }

    /// The keys of its problems.
    pub fn keys(&self) -> &'static [Key] {
        self.keys
    }
}
