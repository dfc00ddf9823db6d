//! `stabgen aut`.

use std::fmt::Write as _;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::DivisibleBy;

use crate::aut::{self, Answer, Automorphism, LeftSide, PcPresentation, Problem};
use crate::commands::{Command, Example, Family};
use crate::error::invalid;
use crate::spellings::{Entry, Item, Key, Keys, Kind, Out, PcGroup, PcRelation, Record, Report};
use crate::{Context, Result, pari};

pub(super) const COMMANDS: &[Command] = &[Command {
    name: "aut",
    aliases: &[],
    about: "The automorphism group of a finite p-group",
    help: "\
Give the group in one of three ways: GAP's pc code and the order, a consistent pc presentation,
or a finite presentation with a prime. The answer has the exact order, and generators as images
of the pc generators.

Examples:
  stabgen aut --code 2343 --order 8
  stabgen aut --presentation '<a, b | a^4, b^4, [a,b,b]>' --prime 2 --class 4
  echo 'g1^2 = g3, g2^2 = g3, [g2,g1] = g3' | stabgen aut - --format gap
  stabgen aut groups.jsonl --batch",
    keys: &[
        Key::new("code", Kind::Integer, "GAP's CodePcGroup of the group; needs the order"),
        Key::new("order", Kind::Integer, "The order of the group that the code stands for"),
        Key::new("pc", Kind::Pc, "A consistent pc presentation: its prime, length and relations"),
        Key::new(
            "presentation",
            Kind::Text,
            "A finite presentation, such as <a, b | a^4, [a,b,b]>",
        )
        .bare(),
        Key::new("prime", Kind::Integer, "The p of the presentation's largest p-quotient"),
        Key::new("class", Kind::Integer, "A bound on the exponent-p class of that quotient"),
    ],
    solve,
}];

pub(super) const EXAMPLES: &[Example] = &[
    Example {
        name: "dihedral",
        command: "aut",
        about: "The dihedral group of order 2^N",
        family: Some(Family { sizes: 2..=120, default: 4 }),
        build: |n| Ok(two_quotient("<a, b | a^2, b^2>", n - 1)),
    },
    Example {
        name: "free-2-group",
        command: "aut",
        about: "The largest 2-group on two generators that has exponent-2 class N",
        family: Some(Family { sizes: 1..=8, default: 2 }),
        build: |n| Ok(two_quotient("<a, b | >", n)),
    },
    Example {
        name: "extraspecial",
        command: "aut",
        about: "The extraspecial group of order 3^(2N+1) and exponent 3",
        family: Some(Family { sizes: 1..=6, default: 1 }),
        build: |n| {
            let relation = |i| PcRelation::Commutator(2 * i + 1, 2 * i, vec![(2 * n, 1)]);
            let relations = (0..n).map(relation).collect();
            Ok(Record::new().with("pc", PcGroup { prime: 3, length: 2 * n + 1, relations }))
        },
    },
];

fn two_quotient(presentation: &'static str, class: usize) -> Record<'static> {
    Record::new().with("presentation", presentation).with("prime", 2u32).with("class", class)
}

fn solve(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let way = keys.one_of(&["code", "pc", "presentation"])?;
    for (key, belongs_to) in
        [("order", "code"), ("prime", "presentation"), ("class", "presentation")]
    {
        if way != belongs_to && keys.has(key) {
            return Err(invalid!("the key `{key}` goes with `{belongs_to}`, not with `{way}`"));
        }
    }
    let mut names = Vec::new();
    let problem = match way {
        "code" => Problem::from_code(
            keys.required("code", Entry::natural)?,
            keys.required("order", Entry::natural)?,
        ),
        "pc" => Problem::from_pc(keys.required("pc", read_pc)?),
        _ => {
            let presentation: aut::FinitePresentation = keys.required("presentation", |entry| {
                entry.text()?.parse().map_err(|error| entry.locate(error))
            })?;
            names.clone_from(&presentation.generators);
            let prime = keys.required("prime", Entry::count)? as u64;
            Problem::from_presentation(presentation, prime, keys.optional("class", Entry::count)?)
        }
    };
    Ok(Box::new(Automorphisms { answer: aut::solve(&problem, context)?, names }))
}

fn read_pc(entry: Entry<'_>) -> Result<PcPresentation> {
    let [prime, length, relations] = entry.record(["prime", "length", "relations"])?;
    let prime = prime.map(Entry::count).transpose()?.map(|prime| prime as u64);
    let length = length.map(Entry::count).transpose()?;
    let texts = relations.map(|relations| relations.list(Entry::text)).transpose()?;
    PcPresentation::parse(prime, length, texts.unwrap_or_default())
        .map_err(|error| relations.unwrap_or(entry).locate(error))
}

struct Automorphisms {
    answer: Answer,
    /// The generators of a finite presentation.
    names: Vec<String>,
}

impl Automorphisms {
    /// Each order with its name in text and in LaTeX, as `24 = 2^3*3`.
    fn orders(&self) -> [(&'static str, &'static str, String); 4] {
        let Answer { order, group_order, inner_order, frattini_action_order, pc, .. } =
            &self.answer;
        let mut primes = prime_divisors(frattini_action_order);
        primes.push(pc.prime.into());
        primes.sort_unstable();
        primes.dedup();
        [
            ("Order of P", "|P|", group_order),
            ("Order of Aut(P)", r"|\mathrm{Aut}(P)|", order),
            ("Inner automorphisms", r"|\mathrm{Inn}(P)|", inner_order),
            ("Induced on P/Phi(P)", r"|\mathrm{Aut}(P)^{P/\Phi(P)}|", frattini_action_order),
        ]
        .map(|(label, symbol, order)| (label, symbol, factored(order, &primes)))
    }

    /// The generators of a finite presentation, each with the word for its image.
    fn epimorphism(&self) -> impl Iterator<Item = (&String, String)> {
        self.names
            .iter()
            .zip(self.answer.wide_epimorphism.iter().flatten().map(|image| word(image)))
    }
}

impl Report for Automorphisms {
    fn record(&self) -> Record<'_> {
        let answer = &self.answer;
        let length = answer.pc.length;
        let mut exponents = Vec::with_capacity(answer.generators.len() * length * length);
        for image in answer.generators.iter().flat_map(Automorphism::wide_images) {
            exponents.extend_from_slice(image);
        }
        let vector = |image: &Vec<u32>| Item::list(image.iter().copied());
        let epimorphism =
            answer.wide_epimorphism.as_ref().map(|images| Item::list(images.iter().map(vector)));
        Record::new()
            .with("order", Item::order(&answer.order))
            .with("group_order", Item::order(&answer.group_order))
            .with("inner_order", Item::order(&answer.inner_order))
            .with("frattini_action_order", Item::order(&answer.frattini_action_order))
            .with("layers", Item::list(&answer.layers))
            .with("pc", pc_group(&answer.pc))
            .with_some("epimorphism", epimorphism)
            .with("generators", Item::automorphisms(length, exponents, &answer.order))
    }

    fn text(&self, out: &mut Out<'_>) {
        let Answer { layers, pc, generators, .. } = &self.answer;
        let [group, whole, inner, top] = self.orders();
        let layers = if layers.is_empty() { "none".into() } else { format!("{layers:?}") };
        out.facts(&[
            (group.0, &group.2),
            ("Ranks of p-central layers", &layers.trim_matches(['[', ']'])),
            (whole.0, &whole.2),
            (inner.0, &inner.2),
            (top.0, &top.2),
        ]);
        if !pc.relations.is_empty() {
            writeln!(out, "\nRelations in g1 to g{}, apart from the trivial ones:", pc.length);
            pc.relation_texts().for_each(|relation| writeln!(out, "  {relation}"));
        }
        if !self.names.is_empty() {
            out.push("\nImages of the presentation's generators:\n");
            self.epimorphism().for_each(|(name, image)| writeln!(out, "  {name} -> {image}"));
        }
        if !generators.is_empty() {
            out.push("\nGenerators of Aut(P), with the pc generators that they move:\n");
        }
        let width = generators.len().to_string().len();
        for (number, generator) in (1..).zip(generators) {
            write!(out, "  {number:width$}: ");
            out.join(", ", moves(generator), |out, (i, image)| write!(out, "g{i} -> {image}"));
            out.push("\n");
        }
    }

    fn latex(&self, out: &mut Out<'_>) {
        let Answer { pc, generators, .. } = &self.answer;
        for (_, symbol, order) in self.orders() {
            write!(out, "${symbol} = ");
            out.latex_math(order.replace('*', " * "));
            out.push("$\n\n");
        }
        if !pc.relations.is_empty() {
            out.push("The nontrivial relations of $P$ are\n");
            out.join(",\n", pc.relation_texts(), |out, relation| {
                out.push("$");
                out.latex_math(relation);
                out.push("$");
            });
            out.push(".\n\n");
        }
        for (number, generator) in (1..).zip(generators) {
            write!(out, "$\\alpha_{{{number}}}\\colon$ ");
            out.join(",\n", moves(generator), |out, (i, image)| {
                write!(out, "$g_{{{i}}} \\mapsto ");
                out.latex_math(image);
                out.push("$");
            });
            out.push("\n\n");
        }
    }
}

/// The answer's presentation, which has only powers and commutators, with normal words.
fn pc_group(pc: &PcPresentation) -> PcGroup {
    let relation = |(left, right): &(LeftSide, aut::Syllables)| {
        let word = right.iter().map(|&(i, exponent)| (i, exponent.unsigned_abs())).collect();
        match left.generators() {
            (j, i) if i == j => PcRelation::Power(i, word),
            (j, i) => PcRelation::Commutator(j, i, word),
        }
    };
    PcGroup {
        prime: pc.prime,
        length: pc.length,
        relations: pc.relations.iter().map(relation).collect(),
    }
}

/// The pc generators that are moved, counted from 1, with the words for their images.
fn moves(automorphism: &Automorphism) -> impl Iterator<Item = (usize, String)> {
    let words = (1..).zip(automorphism.wide_images().map(word));
    words.filter(|(i, image)| *image != format!("g{i}"))
}

/// The normal word with these exponents.
fn word(exponents: &[u32]) -> String {
    let letters = (1..).zip(exponents).filter(|(_, exponent)| **exponent != 0);
    product(letters.map(|(i, &exponent)| (format!("g{i}"), exponent as usize)))
}

/// A product of powers, such as `2^3*3`.
fn product(powers: impl Iterator<Item = (String, usize)>) -> String {
    let mut text = String::new();
    for (base, exponent) in powers {
        text.extend([if text.is_empty() { "" } else { "*" }, &base]);
        if exponent > 1 {
            _ = write!(text, "^{exponent}");
        }
    }
    if text.is_empty() { "1".into() } else { text }
}

/// `n`, and after it its factors. What `primes` leave of it stands last.
fn factored(n: &Natural, primes: &[Natural]) -> String {
    let mut rest = n.clone();
    let mut powers: Vec<_> =
        primes.iter().map(|p| (p.to_string(), divide_out(&mut rest, p))).collect();
    powers.push((rest.to_string(), usize::from(rest > 1)));
    let (n, factors) = (n.to_string(), product(powers.into_iter().filter(|(_, e)| *e > 0)));
    if factors == n { n } else { format!("{n} = {factors}") }
}

/// Divides `n` by `p` as often as possible, and tells how often.
fn divide_out(n: &mut Natural, p: &Natural) -> usize {
    std::iter::from_fn(|| (&*n).divisible_by(p).then(|| *n /= p)).count()
}

/// The prime divisors that are easily found. PARI is started only if large ones remain.
fn prime_divisors(n: &Natural) -> Vec<Natural> {
    const TRIAL_BOUND: u32 = 1 << 10;
    let mut rest = n.clone();
    let small = (2..TRIAL_BOUND).map(Natural::from).filter(|p| divide_out(&mut rest, p) > 0);
    let mut primes: Vec<_> = small.collect();
    if rest >= TRIAL_BOUND * TRIAL_BOUND {
        let large = pari::session(&Context::default(), |pari| pari.easy_prime_divisors(&rest));
        primes.extend(large.unwrap_or_default());
    } else if rest > 1 {
        primes.push(rest);
    }
    primes
}
