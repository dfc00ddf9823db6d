//! The command line, which is built from the library's table of commands.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches, ValueHint, value_parser};
use clap_complete::Shell;
use stabgen::Limits;
use stabgen::format::{Command, Format, Key, Kind};

use crate::program::failure::Failure;
use crate::program::guide;

const ABOUT: &str = "Writes down generators of stabilisers in matrix groups";
const AFTER_HELP: &str = "\
A problem may be JSON, or pasted from GAP, Magma, Sage, OSCAR, gp, Singular or a spreadsheet.

Examples:
  stabgen example                                  list the built-in problems
  stabgen example paper | stabgen arithmetic -     solve one
  stabgen normaliser spaces.g --format gap -o n.g  from GAP, and back to GAP

Exit status:
  0 answered; 2 bad input or usage; 3 a limit was reached, or a needed program is missing;
  1 a self-check failed, so the answer was withheld";
/// What the commands that share a first word have in common.
const GROUPS: [(&str, &str); 3] = [
    ("pgroup", "Quotients, isomorphism and classification of finite p-groups"),
    ("tensor", "Tensor products of polynomials: products, factors and their ideal"),
    ("lattice", "Lattices and the normal forms of integer matrices"),
];
/// A number of threads that no machine needs, and that would only exhaust this one.
pub(crate) const MOST_THREADS: u64 = 4096;

pub(crate) enum Task {
    Solve(Box<Job>),
    Serve,
    Examples,
    Example { name: String, size: Option<usize> },
    Completions(Shell),
    Man,
}

/// A command to run, with all its settings.
pub(crate) struct Job {
    pub(crate) command: &'static Command,
    pub(crate) file: Option<PathBuf>,
    /// The keys that flags give, each with a literal or an `@path`.
    pub(crate) keys: Vec<(&'static str, String)>,
    pub(crate) options: Options,
}

#[derive(Args)]
#[command(next_help_heading = "Settings", about = None, long_about = None)]
pub(crate) struct Options {
    /// The form of the answer [default: text]
    #[arg(long, ignore_case = true, value_parser = formats())]
    pub(crate) format: Option<Format>,
    /// Write the answer to PATH, which is replaced only by a whole answer
    #[arg(short, long, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    /// Read one JSON problem a line, and write one JSON answer a line
    #[arg(long)]
    pub(crate) batch: bool,
    /// The number of threads [default: all]
    #[arg(long, value_name = "N", value_parser = threads())]
    pub(crate) threads: Option<NonZeroUsize>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
    /// Give up after this long; with --batch, on each line
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Show no progress and no warnings
    #[arg(short, long)]
    pub(crate) quiet: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Limits (N may end in K, M or G)", about = None, long_about = None)]
struct LimitFlags {
    /// Rows or columns in a matrix, and the degree of a polynomial
    #[arg(long, value_name = "N", value_parser = size, hide_short_help = true, default_value_t = Limits::default().dimension as u64)]
    max_dimension: u64,
    /// Digits in one entry of an answer
    #[arg(long, value_name = "N", value_parser = size, hide_short_help = true, default_value_t = Limits::default().digits)]
    max_digits: u64,
    /// Generators in a pc presentation
    #[arg(long, value_name = "N", value_parser = size, hide_short_help = true, default_value_t = Limits::default().pc_length as u64)]
    max_pc_length: u64,
    /// Bytes for one orbit, table or linear system
    #[arg(long, value_name = "N", value_parser = size, hide_short_help = true, default_value_t = Limits::default().memory)]
    max_memory: u64,
    /// Bytes in the text of a problem
    #[arg(long, value_name = "N", value_parser = size, hide_short_help = true, default_value_t = Limits::default().input_bytes)]
    max_input_bytes: u64,
    /// Digits in one number of a problem
    #[arg(long, value_name = "N", value_parser = size, hide_short_help = true, default_value_t = Limits::default().input_digits)]
    max_input_digits: u64,
    /// Entries that names, ranges, powers and sparse matrices may stand for
    #[arg(long, value_name = "N", value_parser = size, hide_short_help = true, default_value_t = Limits::default().growth)]
    max_growth: u64,
}

impl Options {
    pub(crate) fn limits(&self) -> Limits {
        let (flags, mut limits) = (&self.limits, Limits::default());
        limits.dimension = flags.max_dimension.try_into().unwrap_or(usize::MAX);
        limits.digits = flags.max_digits;
        limits.pc_length = flags.max_pc_length.try_into().unwrap_or(usize::MAX);
        limits.memory = flags.max_memory;
        limits.input_bytes = flags.max_input_bytes;
        limits.input_digits = flags.max_input_digits;
        limits.growth = flags.max_growth;
        limits
    }
}

/// The task that the program's arguments ask for.
pub(crate) fn parse(arguments: impl IntoIterator<Item = OsString>) -> Result<Task, Failure> {
    let arguments: Vec<_> = arguments.into_iter().map(plain_flag).collect();
    let is_mentioned = |word: &str| arguments.iter().any(|argument| argument == word);
    if arguments.get(1).is_some_and(|word| word == "stabiliser" || word == "stabilizer") {
        return Err(Failure::Usage(guide::stabilisers()));
    }
    let serve = clap::Command::new("serve").hide(true);
    let version = format!("{}\nkernel: {}", env!("CARGO_PKG_VERSION"), stabgen::kernel()?);
    let root = command_line(&is_mentioned).long_version(version).subcommand(serve);
    let matches = root.try_get_matches_from(&arguments);
    let matches = matches.map_err(Failure::Arguments)?;
    let (mut name, mut matches) = (String::new(), &matches);
    while let Some((word, inner)) = matches.subcommand() {
        (name, matches) = (format!("{name} {word}"), inner);
    }
    Ok(match name.trim_start() {
        "example" => match matches.get_one::<String>("name") {
            Some(name) => {
                Task::Example { name: name.clone(), size: matches.get_one("size").copied() }
            }
            None => Task::Examples,
        },
        "completions" => Task::Completions(*matches.get_one("shell").expect("it is required")),
        "serve" => Task::Serve,
        "man" => Task::Man,
        name => Task::Solve(Box::new(job(Command::named(name)?, matches)?)),
    })
}

/// Spells `--Lie_Algebra` as `--lie-algebra`, since case and `_` do not matter in a key.
fn plain_flag(argument: OsString) -> OsString {
    let Some(flag) = argument.to_str().filter(|text| text.starts_with("--")) else {
        return argument;
    };
    let (name, value) = flag.split_at(flag.find('=').unwrap_or(flag.len()));
    (name.to_ascii_lowercase().replace('_', "-") + value).into()
}

fn job(command: &'static Command, matches: &ArgMatches) -> Result<Job, Failure> {
    let mut keys = Vec::new();
    for key in command.keys() {
        let id = key_id(key);
        if key.kind() == Kind::Switch {
            keys.extend(matches.get_flag(&id).then(|| (key.name(), "true".to_owned())));
        } else {
            let values = matches.get_many::<String>(&id).into_iter().flatten();
            keys.extend(values.map(|value| (key.name(), value.clone())));
        }
    }
    let options = Options::from_arg_matches(matches).map_err(Failure::Arguments)?;
    Ok(Job { command, file: matches.get_one("file").cloned(), keys, options })
}

/// The command line. To start quickly, only the commands whose last word `is_needed` get flags.
pub(crate) fn command_line(is_needed: &dyn Fn(&str) -> bool) -> clap::Command {
    let group =
        |name| clap::Command::new(name).subcommand_required(true).arg_required_else_help(true);
    let mut root = group("stabgen")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .before_help(guide::all())
        .help_template(
            "{about-with-newline}\n{before-help}{usage-heading} {usage}\n\n{all-args}{after-help}",
        )
        .after_help(AFTER_HELP)
        .max_term_width(100);
    for command in Command::all() {
        let Some((first, second)) = command.name().split_once(' ') else {
            root = root.subcommand(solver(command.name(), command, is_needed));
            continue;
        };
        if root.find_subcommand(first).is_none() {
            let about = GROUPS.iter().find(|(name, _)| *name == first).map(|(_, about)| *about);
            root = root.subcommand(group(first).about(about.unwrap_or_default()));
        }
        let parent = root.find_subcommand_mut(first).expect("it has been added");
        *parent = std::mem::take(parent).subcommand(solver(second, command, is_needed));
    }
    root.subcommands([
        clap::Command::new("example")
            .about("List the built-in problems, or print one as JSON")
            .arg(Arg::new("name").value_name("NAME").help("Which problem to print"))
            .arg(
                Arg::new("size")
                    .value_name("N")
                    .value_parser(value_parser!(usize))
                    .help("Its size, in a family"),
            ),
        clap::Command::new("completions").about("Print a shell's completion script").arg(
            Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell)),
        ),
        clap::Command::new("man").about("Print the manual page"),
    ])
}

fn solver(
    word: &'static str,
    command: &Command,
    is_needed: &dyn Fn(&str) -> bool,
) -> clap::Command {
    let aliases = command.aliases().iter().filter_map(|alias| alias.rsplit(' ').next());
    let solver = clap::Command::new(word).visible_aliases(aliases.clone()).about(command.about());
    if !is_needed(word) && !aliases.into_iter().any(is_needed) {
        return solver;
    }
    let file = Arg::new("file")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("A file, - for standard input, or the problem itself. Flags may stand in for it");
    let solver = solver.arg(file).args(command.keys().iter().map(flag));
    Options::augment_args(solver)
        .about(command.about())
        .after_help(command.help())
        .arg_required_else_help(true)
}

fn key_id(key: &Key) -> String {
    format!("key:{}", key.name())
}

fn flag(key: &Key) -> Arg {
    let flag = Arg::new(key_id(key))
        .long(key.name().replace('_', "-"))
        .help(key.help())
        .help_heading("Keys of the problem (a value is a literal, or @PATH)");
    let value_name = match key.kind() {
        Kind::Switch => return flag.action(ArgAction::SetTrue),
        Kind::Choice(words) => {
            let flag = flag.value_parser(PossibleValuesParser::new(words)).ignore_case(true);
            return flag.value_name("WORD").action(ArgAction::Append);
        }
        Kind::Integer => "N",
        Kind::Integers => "LIST",
        Kind::Field => "Q",
        Kind::Vector => "VECTOR",
        Kind::Matrix => "MATRIX",
        Kind::Matrices => "MATRICES",
        Kind::Polynomial => "POLYNOMIAL",
        Kind::Polynomials => "POLYNOMIALS",
        Kind::Pc => "RELATIONS",
        _ => "TEXT",
    };
    flag.value_name(value_name)
        .value_hint(ValueHint::Other)
        .allow_hyphen_values(true)
        .action(ArgAction::Append)
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let names = PossibleValuesParser::new(
        Format::ALL.iter().chain(&[Format::Dot]).map(|format| format.name()),
    );
    names.try_map(|name| name.to_ascii_lowercase().parse::<Format>())
}

fn threads() -> impl TypedValueParser<Value = NonZeroUsize> {
    value_parser!(u64)
        .range(1..=MOST_THREADS)
        .try_map(|count| NonZeroUsize::try_from(count as usize))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("write a positive number of seconds")
}

/// A number, perhaps times 2^10, 2^20 or 2^30.
fn size(text: &str) -> Result<u64, &'static str> {
    let scaled = |(unit, shift)| Some((text.strip_suffix(unit)?, shift));
    let (digits, shift) =
        [('K', 10), ('M', 20), ('G', 30)].into_iter().find_map(scaled).unwrap_or((text, 0));
    let size = digits.parse::<u64>().ok().and_then(|number| number.checked_mul(1 << shift));
    size.ok_or("write a whole number, such as 5000 or 2G")
}
