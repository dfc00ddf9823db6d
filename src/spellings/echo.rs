//! Commands that answer with their own problem, so that tests and fuzzers can see what was read.
//!
//! Their keys are those of the real commands. This module is in no ordinary build.

use super::{Entry, Format, Item, Key, Keys, Kind, Out, Record, Report};
use crate::commands::{Command, Request};
use crate::pc::Word;
use crate::{Context, Error, Limits, Result};

const fn echo(
    keys: &'static [Key],
    solve: fn(&Keys<'_>, &Context) -> Result<Box<dyn Report>>,
) -> Command {
    Command { name: "echo", aliases: &[], about: "", help: "", keys, solve }
}

const fn key(name: &'static str, kind: Kind) -> Key {
    Key::new(name, kind, "")
}

pub(super) static RATIONAL: Command = echo(
    &[
        key("lie_algebra", Kind::Matrices).bare(),
        key("equations", Kind::Polynomials).bare(),
        key("lattice", Kind::Matrix),
        key("level", Kind::Integer),
        key("certify", Kind::Switch),
        Key::ACTION,
        key("closure_of", Kind::Matrices).bare_groups(),
        key("group_ring", Kind::Permutations).bare_groups(),
        key("polynomial", Kind::Polynomial).bare(),
        key("elements", Kind::Matrices),
    ],
    |keys, _| {
        let equations = keys.optional("equations", |list| polynomials(list, None))?;
        report(
            Record::new()
                .with_some("lie_algebra", keys.optional("lie_algebra", Entry::rational_squares)?)
                .with_some("equations", equations)
                .with_some("lattice", keys.optional("lattice", Entry::rational_matrix)?)
                .with_some("level", keys.optional("level", Entry::integer)?)
                .with_some("certify", keys.switch("certify")?.then_some(true))
                .with_some("action", keys.choice("action")?)
                .with_some("closure_of", keys.optional("closure_of", Entry::rational_squares)?)
                .with_some("group_ring", keys.optional("group_ring", permutations)?)
                .with_some("polynomial", keys.optional("polynomial", |f| polynomial(f, None))?)
                .with_some("elements", keys.optional("elements", group_sums)?),
        )
    },
);

pub(super) static SUBSPACES: Command = echo(
    &[Key::FIELD, key("subspaces", Kind::Matrices).bare(), key("dimension", Kind::Integer)],
    |keys, _| {
        let (field, dimension) = (keys.field()?, keys.optional("dimension", Entry::dimension)?);
        let spaces = keys.required("subspaces", |list| list.finite_subspaces(field, dimension))?;
        report(Record::new().with("field", field.order()).with("subspaces", spaces))
    },
);

pub(super) static GENERATORS: Command = echo(
    &[Key::FIELD, key("generators", Kind::Matrices).bare(), key("vector", Kind::Vector)],
    |keys, _| {
        let field = keys.field()?;
        let generators = keys.required("generators", |list| list.finite_squares(field))?;
        let vector = keys.optional("vector", |vector| vector.finite_vector(field))?;
        let record = Record::new().with("field", field.order()).with("generators", generators);
        report(record.with_some("vector", vector.map(Item::vector)))
    },
);

pub(super) static POLYNOMIALS: Command =
    echo(&[Key::FIELD, key("factors", Kind::Polynomials).bare()], |keys, _| {
        let field = keys.optional_field()?;
        let factors = keys.required("factors", |list| polynomials(list, field))?;
        report(Record::new().with_some("field", field.map(|f| f.order())).with("factors", factors))
    });

pub(super) static PAIRS: Command = echo(
    &[key("matrices", Kind::Matrices).bare(), key("images", Kind::Matrices).bare()],
    |keys, _| {
        let list = |key| keys.required(key, Entry::rational_squares);
        report(Record::new().with("matrices", list("matrices")?).with("images", list("images")?))
    },
);

const GROUP_KEYS: &[Key] = &[
    key("pc", Kind::Pc),
    key("code", Kind::Integer),
    key("order", Kind::Integer),
    key("presentation", Kind::Text).bare(),
    key("permutations", Kind::Permutations).bare(),
];

pub(super) static GROUP: Command = echo(GROUP_KEYS, |keys, _| report(group(keys)?));

pub(super) static GROUPS: Command =
    echo(&[key("groups", Kind::Records(GROUP_KEYS)).bare()], |keys, _| {
        let mut groups = Vec::new();
        keys.required("groups", |list| {
            groups = list.records(group)?;
            Ok(())
        })?;
        report(Record::new().with("groups", Item::list(groups)))
    });

fn group(keys: &Keys<'_>) -> Result<Record<'static>> {
    keys.one_of(&["pc", "code", "presentation", "permutations"])?;
    let pc = keys.optional("pc", Entry::pc)?.map(|pc| {
        let relations: Vec<_> = pc.relation_texts().map(|text| text.to_string()).collect();
        let record =
            Record::new().with("prime", crate::Natural::from(pc.prime)).with("length", pc.length);
        record.with("relations", relations)
    });
    let presentation = keys.optional("presentation", Entry::presentation)?.map(|group| {
        let relators = spell(&group.relators, ",", &group.generators);
        format!("<{}|{relators}>", group.generators.join(","))
    });
    Ok(Record::new()
        .with_some("pc", pc)
        .with_some("code", keys.optional("code", Entry::natural)?)
        .with_some("order", keys.optional("order", Entry::natural)?)
        .with_some("presentation", presentation)
        .with_some("permutations", keys.optional("permutations", permutations)?))
}

/// Words with their nesting shown, which no answer needs.
fn spell(words: &[Word], between: &str, names: &[String]) -> String {
    let one = |word: &Word| spell(std::slice::from_ref(word), "", names);
    let base = |word: &Word| match word {
        Word::Power(..) | Word::Conjugate(..) => format!("({})", one(word)),
        _ if one(word) == "1" => "((1))".to_owned(),
        _ => one(word),
    };
    let texts = words.iter().map(|word| match word {
        Word::Generator(i) => names[*i].clone(),
        Word::Product(factors) => match &factors[..] {
            [] => "1".to_owned(),
            [only] => one(only),
            _ => format!("({})", spell(factors, "*", names)),
        },
        Word::Power(word, exponent) => format!("{}^{exponent}", base(word)),
        Word::Conjugate(word, by) => format!("{}^({})", base(word), base(by)),
        Word::Commutator(entries) => format!("[{}]", spell(entries, ",", names)),
    });
    texts.collect::<Vec<_>>().join(between)
}

fn permutations(list: Entry<'_>) -> Result<Vec<Vec<u32>>> {
    let from_one = |images: Vec<u32>| images.into_iter().map(|image| image + 1).collect();
    Ok(list.permutations()?.into_iter().map(from_one).collect())
}

fn group_sums(list: Entry<'_>) -> Result<Vec<String>> {
    if !list.holds_ring_elements() {
        return list.list(|item| Err(item.refuse("expected a sum of cycles")));
    }
    let term = |(coefficient, images): (crate::Rational, Vec<u32>)| {
        let images: Vec<_> = images.iter().map(|image| image + 1).collect();
        format!("{coefficient}*PermList({images:?})")
    };
    let sums = list.group_sums(3)?.into_iter();
    Ok(sums.map(|sum| sum.into_iter().map(term).collect::<Vec<_>>().join("+")).collect())
}

fn polynomial(entry: Entry<'_>, field: Option<crate::Field>) -> Result<String> {
    Ok(entry.polynomial(field)?.to_string())
}

fn polynomials(list: Entry<'_>, field: Option<crate::Field>) -> Result<Vec<String>> {
    list.list(|entry| polynomial(entry, field))
}

/// The JSON of a record, since a report can only lend its record out.
struct Echo(String);

fn report(record: Record<'_>) -> Result<Box<dyn Report>> {
    Ok(Box::new(Echo(super::write::problem_json(&record))))
}

impl Report for Echo {
    fn record(&self) -> Record<'_> {
        Record::new()
    }

    fn text(&self, out: &mut Out<'_>) {
        out.push(&self.0);
    }

    fn latex(&self, _: &mut Out<'_>) {}
}

/// The problem of `request` as JSON, and the warnings.
pub(super) fn read(request: &Request<'_>, context: &Context) -> Result<(String, Vec<String>)> {
    let (solved, mut json) = (request.solve(context)?, Vec::new());
    solved.write(Format::Text, &mut json).expect("writing to memory cannot fail");
    Ok((String::from_utf8(json).expect("JSON is text"), solved.warnings().to_vec()))
}

/// Reads all but the first of `bytes` in the way that the first chooses: for which command, and as
/// the input or as a flag.
///
/// # Panics
/// Unless the text is refused, or its problem as JSON reads back the same.
pub fn check_round_trip(bytes: &[u8]) {
    let Some((&choice, text)) = bytes.split_first() else { return };
    let commands = [&RATIONAL, &SUBSPACES, &GENERATORS, &POLYNOMIALS, &GROUP, &GROUPS, &PAIRS];
    let (command, way) = (commands[usize::from(choice) % 7], usize::from(choice) / 7 % 12);
    let blank = Request::new(command);
    let request = match command.keys.get(way.wrapping_sub(2)) {
        Some(key) => blank.clone().with_key(key.name(), text),
        None if way == 1 && command.keys[0].kind() == Kind::Field => {
            blank.clone().with_input(text).with_key("field", "9")
        }
        None => blank.clone().with_input(text),
    };
    let limits = Limits { dimension: 40, input_digits: 500, growth: 20_000, ..Limits::default() };
    let context = Context::default().with_limits(limits);
    super::read::id_in_line(text);
    match read(&request, &context) {
        Ok((json, _)) => match read(&blank.with_input(&json), &context) {
            Ok((again, _)) => assert_eq!(again, json),
            Err(error) => assert!(matches!(error, Error::Limit(_)), "{json} is refused: {error}"),
        },
        Err(error) => assert!(matches!(error, Error::Invalid(_) | Error::Limit(_)), "{error}"),
    }
}
