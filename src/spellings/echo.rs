//! Commands that answer with their own problem, so that tests and fuzzers can see what was read.
//!
//! Their keys are those of the real commands. This module is in no ordinary build.

use super::{Entry, Format, Item, Key, Keys, Kind, Out, Record, Report};
use crate::commands::{Command, Request};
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
                .with_some("action", keys.choice("action")?),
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

pub(super) static GROUP: Command = echo(
    &[
        key("pc", Kind::Pc),
        key("code", Kind::Integer),
        key("order", Kind::Integer),
        key("presentation", Kind::Text).bare(),
    ],
    |keys, _| {
        let text = |entry: Entry<'_>| entry.text().map(str::to_owned);
        let pc = keys.optional("pc", |pc| {
            let [prime, length, relations] = pc.record(["prime", "length", "relations"])?;
            let counts =
                (prime.map(Entry::count).transpose()?, length.map(Entry::count).transpose()?);
            Ok((counts, relations.map(|list| list.list(text)).transpose()?))
        })?;
        let pc = pc.map(|((prime, length), relations)| {
            let record = Record::new().with_some("prime", prime).with_some("length", length);
            record.with_some("relations", relations)
        });
        report(
            Record::new()
                .with_some("pc", pc)
                .with_some("code", keys.optional("code", Entry::natural)?)
                .with_some("order", keys.optional("order", Entry::natural)?)
                .with_some("presentation", keys.optional("presentation", text)?),
        )
    },
);

fn polynomials(list: Entry<'_>, field: Option<crate::Field>) -> Result<Vec<String>> {
    list.list(|entry| Ok(entry.polynomial(field)?.to_string()))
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
    let commands = [&RATIONAL, &SUBSPACES, &GENERATORS, &POLYNOMIALS, &GROUP];
    let (command, way) = (commands[usize::from(choice) % 5], usize::from(choice) / 5 % 8);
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
