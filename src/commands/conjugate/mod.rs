//! `stabgen conjugate`.

mod examples;

pub(super) use self::examples::EXAMPLES;
use crate::arithmetic::Proof;
use crate::commands::Command;
use crate::conjugate::{self, Answer, Problem, Reason};
use crate::spellings::{Entry, Key, Keys, Kind, Out, Record, Report};
use crate::{Context, Result};

pub(super) const COMMANDS: &[Command] = &[Command {
    name: "conjugate",
    aliases: &[],
    about: "Whether matrices are conjugate in GL(n,Z), and by what",
    help: "The answer is an X in GL(n,Z) with X^-1 A X = B for each matrix A and its image B, or the \
           reason why there is none. Two bare matrices are one of each.\n\n\
           Examples:\n  \
           stabgen conjugate --matrices '[[2,1],[1,1]]' --images '[[0,-1],[1,3]]'\n  \
           stabgen example ideal-classes | stabgen conjugate -",
    keys: &[
        Key::new("matrices", Kind::Matrices, "Rational square matrices of one size").bare(),
        Key::new("images", Kind::Matrices, "As many again, to which they are to be conjugated")
            .bare(),
        Key::new("special", Kind::Switch, "Ask for a conjugator of determinant 1"),
        Key::new(
            "certify",
            Kind::Switch,
            "Prove a \"no\" without the generalised Riemann hypothesis",
        ),
    ],
    solve,
}];

fn solve(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let [matrices, images] =
        ["matrices", "images"].map(|key| keys.required(key, Entry::rational_squares));
    let (special, certify) = (keys.switch("special")?, keys.switch("certify")?);
    let problem = Problem { matrices: matrices?, images: images?, special, certify };
    let (answer, size) = (conjugate::solve(&problem, context)?, problem.matrices[0].rows());
    Ok(Box::new(Solved { answer, group: if special { "SL" } else { "GL" }, size }))
}

struct Solved {
    answer: Answer,
    group: &'static str,
    size: usize,
}

impl Solved {
    /// The verdict, in which `group` and `equation` are spelled for the format.
    fn verdict(&self, out: &mut Out<'_>, group: &str, equation: &str) {
        match (&self.answer.reason, self.answer.proof) {
            (None, _) => writeln!(out, "Conjugate in {group}: {equation}."),
            (Some(reason), Proof::Proved) => {
                writeln!(out, "Not conjugate in {group}: {reason}.\nThis is proved.")
            }
            (Some(reason), Proof::Grh) => writeln!(
                out,
                "Not conjugate in {group}: {reason}.\nThis rests on the generalised Riemann hypothesis."
            ),
        }
    }
}

impl Report for Solved {
    fn record(&self) -> Record<'_> {
        let Answer { conjugator, reason, proof } = &self.answer;
        let (test, prime) = match reason {
            None => (None, None),
            Some(Reason::Rational) => (Some("rational"), None),
            Some(Reason::Prime(p)) => (Some("prime"), Some(p)),
            Some(Reason::IdealClass) => (Some("ideal class"), None),
            Some(Reason::Congruence) => (Some("congruence"), None),
            Some(Reason::Determinant) => (Some("determinant"), None),
        };
        Record::new()
            .with("conjugator", conjugator.as_ref())
            .with("proof", if *proof == Proof::Proved { "proved" } else { "grh" })
            .with_some("reason", reason.as_ref().map(Reason::to_string))
            .with_some("test", test)
            .with_some("prime", prime)
    }

    fn text(&self, out: &mut Out<'_>) {
        self.verdict(out, &format!("{}({},Z)", self.group, self.size), "X^-1 A X = B");
        self.answer.conjugator.iter().for_each(|x| out.matrix("X", x));
    }

    fn latex(&self, out: &mut Out<'_>) {
        let group = format!("$\\mathrm{{{}}}({},\\mathbb{{Z}})$", self.group, self.size);
        self.verdict(out, &group, "$X^{-1}AX = B$");
        self.answer.conjugator.iter().for_each(|x| out.latex_matrix("X", x));
    }
}
