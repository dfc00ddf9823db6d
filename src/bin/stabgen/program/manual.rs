//! What the program prints about itself: its examples, its completions and its manual page.

use std::io::{self, Write};

use clap_complete::Shell;
use clap_mangen::Man;
use stabgen::format::Example;

use crate::program::arguments::command_line;
use crate::program::failure::Failure;
use crate::program::guide;
use crate::program::output::Output;

pub(crate) fn examples() -> Result<(), Failure> {
    let usage = |example: &Example| match example.default_size() {
        Some(size) => format!("{} [N={size}]", example.name()),
        None => example.name().to_owned(),
    };
    let first = Example::all().map(|example| usage(example).len()).max().unwrap_or(0);
    let second = Example::all().map(|example| example.command().len()).max().unwrap_or(0);
    print(|out| {
        writeln!(out, "{:first$}  {:second$}  PROBLEM", "NAME", "COMMAND")?;
        for example in Example::all() {
            writeln!(
                out,
                "{:first$}  {:second$}  {}",
                usage(example),
                example.command(),
                example.about()
            )?;
        }
        writeln!(out, "\nTo solve one: stabgen example NAME [N] | stabgen COMMAND -")
    })
}

pub(crate) fn example(name: &str, size: Option<usize>) -> Result<(), Failure> {
    let json = Example::named(name)?.to_json(size)?;
    print(|out| out.write_all(json.as_bytes()))
}

pub(crate) fn completions(shell: Shell) -> Result<(), Failure> {
    print(|out| {
        clap_complete::generate(shell, &mut command_line(&|_| true), "stabgen", out);
        Ok(())
    })
}

/// One page for the whole program: a section for each command, and their shared options once.
pub(crate) fn man_page() -> Result<(), Failure> {
    let mut root = command_line(&|_| true).disable_help_subcommand(true);
    root.build();
    print(|out| {
        let page = Man::new(root.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        out.write_all(b".SH SYNOPSIS\n.B stabgen\n.I COMMAND\n[\\fIFILE\\fR] [\\fIOPTIONS\\fR]\n")?;
        out.write_all(b".SH DESCRIPTION\n")?;
        writeln!(out, ".nf\n{}\n.fi", roff(&guide::all()))?;
        verbatim(out, &root)?;
        out.write_all(b".SH COMMANDS\n")?;
        let commands = root.get_subcommands().flat_map(|command| {
            command.get_subcommands().chain((!command.has_subcommands()).then_some(command))
        });
        let commands: Vec<_> = commands.collect();
        commands.iter().try_for_each(|command| command_section(out, command))?;
        out.write_all(b".SH OPTIONS\n")?;
        commands[0].get_arguments().filter(|a| is_shared(a)).try_for_each(|a| entry(out, a))
    })
}

fn command_section(out: &mut Vec<u8>, command: &clap::Command) -> io::Result<()> {
    writeln!(out, ".SS \"{}\"", command.get_bin_name().unwrap_or(command.get_name()))?;
    writeln!(out, "{}.", roff(&command.get_about().unwrap_or_default().to_string()))?;
    command
        .get_arguments()
        .filter(|a| !is_shared(a) && a.get_id() != "help")
        .try_for_each(|a| entry(out, a))?;
    verbatim(out, command)
}

/// Whether every command that solves a problem has this argument.
fn is_shared(argument: &clap::Arg) -> bool {
    argument.get_id() == "file"
        || argument.get_help_heading().is_some_and(|heading| !heading.starts_with("Keys"))
}

fn entry(out: &mut Vec<u8>, argument: &clap::Arg) -> io::Result<()> {
    let words: Vec<_> =
        argument.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
    let mut help = argument.get_help().unwrap_or_default().to_string();
    if !words.is_empty() && argument.get_action().takes_values() {
        help = format!("{help} ({})", words.join(", "));
    }
    if let ([default], true) = (argument.get_default_values(), argument.get_action().takes_values())
    {
        help = format!("{help} [default: {}]", default.to_string_lossy());
    }
    writeln!(out, ".TP\n\\fB{}\\fR\n{}", roff(&argument.to_string()), roff(&help))
}

/// Writes a command's further help, with its lines as they are.
fn verbatim(out: &mut Vec<u8>, command: &clap::Command) -> io::Result<()> {
    let help = command.get_after_help().unwrap_or_default().to_string();
    writeln!(out, ".PP\n.nf\n{}\n.fi", roff(&help))
}

/// `text`, with nothing in it that roff would act on.
fn roff(text: &str) -> String {
    let escaped = text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    format!("\\&{}", escaped.replace('\n', "\n\\&"))
}

fn print(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<(), Failure> {
    let mut text = Vec::new();
    Output::Standard.write(|sink| write(&mut text).and_then(|()| sink.write_all(&text)))
}
