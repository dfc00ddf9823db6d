//! The keys that give a p-group, and the parts that reports on p-groups share.

use std::fmt::Display;

use crate::error::invalid;
use crate::pc::{Elements, Given, Listed};
use crate::spellings::{Entry, Item, Key, Keys, Kind, Out};
use crate::{Result, words};

pub(super) const PRESENTATION: Key =
    Key::new("presentation", Kind::Text, "A finite presentation, such as <a, b | a^4, [a,b,b]>")
        .bare();
pub(super) const PRIME: Key =
    Key::new("prime", Kind::Integer, "The p of the presentation's largest p-quotient");
pub(super) const CLASS: Key =
    Key::new("class", Kind::Integer, "A bound on the exponent-p class of that quotient");

/// The keys that give a group, and then those of the command itself.
macro_rules! group_keys {
    ($($own:expr),* $(,)?) => {{
        use $crate::commands::group::{CLASS, PRESENTATION, PRIME};
        use $crate::spellings::{Key, Kind};
        &[
            Key::new("code", Kind::Integer, "GAP's CodePcGroup of the group; needs the order"),
            Key::new("order", Kind::Integer, "The order of the group that the code stands for"),
            Key::new("pc", Kind::Pc, "A consistent pc presentation: its prime, length and relations"),
            PRESENTATION,
            PRIME,
            CLASS,
            Key::new("permutations", Kind::Permutations, "Generators, as cycles or lists of images").bare(),
            Key::new("matrices", Kind::Matrices, "Generators over any finite field").bare(),
            Key::FIELD,
            $($own),*
        ]
    }};
}
pub(super) use group_keys;

/// The group that the keys of [`group_keys`] give.
pub(super) fn read(keys: &Keys<'_>) -> Result<Given> {
    let way = keys.one_of(&["code", "pc", "presentation", "permutations", "matrices"])?;
    for (key, belongs_to) in [
        ("order", "code"),
        ("prime", "presentation"),
        ("class", "presentation"),
        ("field", "matrices"),
    ] {
        if way != belongs_to && keys.has(key) {
            return Err(invalid!("the key `{key}` goes with `{belongs_to}`, not with `{way}`"));
        }
    }
    Ok(match way {
        "code" => Given::from_code(
            keys.required(way, Entry::natural)?,
            keys.required("order", Entry::natural)?,
        ),
        "pc" => Given::from_pc(keys.required(way, Entry::pc)?),
        "presentation" => Given::from_presentation(
            keys.required(way, Entry::presentation)?,
            keys.required("prime", Entry::count)? as u64,
            keys.optional("class", Entry::count)?,
        ),
        "permutations" => Given::from_permutations(keys.required(way, Entry::permutations)?),
        _ => {
            let field = keys.field()?;
            Given::from_matrices(keys.required(way, |entry| entry.finite_squares(field))?)
        }
    })
}

/// The generators of a finite presentation, if the group is given by one.
pub(super) fn names(group: &Given) -> Vec<String> {
    match group {
        Given::Quotient { presentation, .. } => presentation.generators.clone(),
        _ => Vec::new(),
    }
}

impl<'a> From<&'a Elements> for Item<'a> {
    fn from(elements: &'a Elements) -> Self {
        match elements {
            Elements::Permutations(permutations) => {
                Self::list(permutations.iter().map(|g| Self::Permutation(g)))
            }
            Elements::Matrices(matrices) => Self::list(matrices),
        }
    }
}

/// The normal word with these exponents.
pub(super) fn word(exponents: &[u32]) -> impl Display {
    words::word(exponents.iter().copied().enumerate())
}

/// The order of a presented group, as `8 = 2^3`, or as `2^422` alone if it is long.
pub(super) fn order(pc: &dyn Listed) -> String {
    let power = words::product([(pc.prime(), pc.length())]);
    match pc.prime().checked_pow(pc.length() as u32) {
        Some(order) if pc.length() > 1 => format!("{order} = {power}"),
        _ => power.to_string(),
    }
}

pub(super) fn layers(ranks: &[usize]) -> String {
    let ranks: Vec<_> = ranks.iter().map(usize::to_string).collect();
    if ranks.is_empty() { "none".into() } else { ranks.join(", ") }
}

/// The names g1, g2, ...
pub(super) fn pc_names() -> impl Iterator<Item = String> {
    (1..).map(|number: usize| format!("g{number}"))
}

impl Out<'_> {
    /// Lists the relations after a blank line, under a heading that starts with `title`.
    pub(super) fn relations(&mut self, title: &str, pc: &dyn Listed) {
        if pc.count() > 0 {
            writeln!(self, "\n{title} in g1 to g{}, apart from the trivial ones:", pc.length());
            pc.texts().for_each(|relation| writeln!(self, "  {relation}"));
        }
    }

    /// Lists the images of some generators, if there are any, after a blank line.
    pub(super) fn images(
        &mut self,
        title: &str,
        names: impl IntoIterator<Item: Display>,
        images: &[Vec<u32>],
    ) {
        if !images.is_empty() {
            writeln!(self, "\n{title}:");
        }
        for (name, image) in names.into_iter().zip(images) {
            writeln!(self, "  {name} -> {}", word(image));
        }
    }

    /// Says how the pc generators are tied to the caller's own generators, if those are others.
    pub(super) fn origin(
        &mut self,
        names: &[String],
        epimorphism: Option<&[Vec<u32>]>,
        elements: Option<&Elements>,
    ) {
        self.images(
            "Images of the presentation's generators",
            names,
            epimorphism.unwrap_or_default(),
        );
        match elements {
            Some(Elements::Permutations(permutations)) if !permutations.is_empty() => {
                self.push("\nThe pc generators, as permutations:\n");
                for (name, g) in pc_names().zip(permutations) {
                    writeln!(self, "  {name} = {}", words::cycles(g));
                }
            }
            Some(Elements::Matrices(matrices)) if !matrices.is_empty() => {
                self.push("\nThe pc generators, as matrices:\n");
                self.matrices("g", matrices);
            }
            _ => {}
        }
    }

    /// A paragraph with the relations of the group called `name`.
    pub(super) fn latex_relations(&mut self, name: &str, pc: &dyn Listed) {
        if pc.count() > 0 {
            writeln!(self, "The nontrivial relations of ${name}$ are");
            self.join(",\n", pc.texts(), Self::latex_inline);
            self.push(".\n\n");
        }
    }

    /// A paragraph with the images of some generators, if there are any.
    pub(super) fn latex_images(
        &mut self,
        title: &str,
        names: impl IntoIterator<Item: Display>,
        images: &[Vec<u32>],
    ) {
        if !images.is_empty() {
            writeln!(self, "{title}");
            self.join(",\n", names.into_iter().zip(images), |out, (name, image)| {
                out.latex_inline(name);
                out.push(" $\\mapsto$ ");
                out.latex_inline(word(image));
            });
            self.push(".\n\n");
        }
    }

    /// As [`Self::origin`].
    pub(super) fn latex_origin(
        &mut self,
        names: &[String],
        epimorphism: Option<&[Vec<u32>]>,
        elements: Option<&Elements>,
    ) {
        self.latex_images("The generators map as", names, epimorphism.unwrap_or_default());
        match elements {
            Some(Elements::Permutations(permutations)) => {
                for (number, g) in (1..).zip(permutations) {
                    writeln!(self, "$g_{{{number}}} = {}$\n", words::cycles(g));
                }
            }
            Some(Elements::Matrices(matrices)) => self.latex_matrices("g", matrices),
            None => {}
        }
    }

    /// A paragraph with the order of the group called `name`.
    pub(super) fn latex_order(&mut self, name: &str, pc: &dyn Listed) {
        write!(self, "$|{name}| = ");
        self.latex_math(order(pc));
        self.push("$\n\n");
    }

    fn latex_inline(&mut self, plain: impl Display) {
        self.push("$");
        self.latex_math(plain);
        self.push("$");
    }
}
