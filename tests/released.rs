//! A caller of every public item of commit 77a9158, with the types and traits that it had there.
//!
//! Nothing here runs. If it stops compiling, a released program would too: mend the library.

#![allow(dead_code)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;
use std::time::Duration;

use stabgen::*;

fn is<T>(_: T) {}

macro_rules! implements {
    ($type:ty: $($traits:tt)*) => {{
        fn has<T: $($traits)*>() {}
        has::<$type>();
    }};
}

/// Without `..` the struct was exhaustive, so it can gain no field.
macro_rules! fields {
    ($($path:ident)::+ { $($field:ident: $type:ty),* } $($rest:tt)?) => {
        _ = |$($path)::+ { $($field,)* $($rest)? }| { $(is::<$type>($field);)* };
    };
}

fn root() {
    is::<Action>(Action::Row);
    is::<Action>(Action::Column);
    _ = |a: Action| match a {
        Action::Row | Action::Column => {}
    };
    implements!(Action: Copy + Debug + Default + Eq + Send + Sync);
    _ = |a: Context, b: u64| is::<Context>(Context::with_seed(a, b));
    _ = |a: Context, b: Limits| is::<Context>(Context::with_limits(a, b));
    _ = |a: Context, b: Duration| is::<Context>(Context::with_timeout(a, b));
    _ = |a: Context| is::<Context>(a.with_progress(|_: Progress| {}));
    _ = |a: &Context| is::<StopHandle>(Context::stop_handle(a));
    implements!(Context: Clone + Debug + Default + Send + Sync);
    fields!(Progress { stage: &str, done: usize, total: Option<usize> } ..);
    implements!(Progress: Copy + Debug + Send + Sync);
    is::<fn(&StopHandle)>(StopHandle::stop);
    implements!(StopHandle: Clone + Debug + Default + Send + Sync);
    is::<fn(String) -> Error>(Error::Invalid);
    is::<fn(String) -> Error>(Error::Limit);
    is::<fn(String) -> Error>(Error::MissingProgram);
    is::<Error>(Error::TimedOut);
    is::<Error>(Error::Interrupted);
    is::<fn(String) -> Error>(Error::Internal);
    _ = |a: &Error| is::<u8>(Error::exit_status(a));
    implements!(Error: Clone + Debug + Display + Eq + Send + Sync + std::error::Error);
    _ = |a: Result<u8>| is::<std::result::Result<u8, Error>>(a);
    _ = |a: u64| is::<Result<Field>>(Field::new(a));
    _ = |a: Field| is::<u32>(Field::order(a));
    _ = |a: Field| is::<u32>(Field::characteristic(a));
    _ = |a: Field| is::<usize>(Field::degree(a));
    _ = |a: Field| is::<u32>(Field::generator(a));
    _ = |a: Field, b: u32, c: u32| is::<u32>(Field::add(a, b, c));
    _ = |a: Field, b: u32| is::<u32>(Field::neg(a, b));
    _ = |a: Field, b: u32, c: u32| is::<u32>(Field::sub(a, b, c));
    _ = |a: Field, b: u32, c: u32| is::<u32>(Field::mul(a, b, c));
    _ = |a: Field, b: u32| is::<u32>(Field::inv(a, b));
    _ = |a: Field, b: u32, c: u64| is::<u32>(Field::pow(a, b, c));
    implements!(Field: Copy + Debug + Display + Eq + Hash + Send + Sync);
    _ = |a: &FiniteMatrix| is::<usize>(FiniteMatrix::rank(a));
    _ = |a: &FiniteMatrix| is::<Option<FiniteMatrix>>(FiniteMatrix::inverse(a));
    _ = |a: &FiniteMatrix| is::<Vec<Vec<u32>>>(FiniteMatrix::to_rows(a));
    _ = |a: Field, b: usize, c: usize| is::<FiniteMatrix>(FiniteMatrix::zero(a, b, c));
    _ = |a: Field, b: usize| is::<FiniteMatrix>(FiniteMatrix::identity(a, b));
    _ = |a: Field, b: &[Vec<u32>]| is::<Result<FiniteMatrix>>(FiniteMatrix::from_rows(a, 1, b));
    _ = |a: &FiniteMatrix| is::<Field>(FiniteMatrix::field(a));
    _ = |a: &FiniteMatrix| is::<usize>(FiniteMatrix::rows(a));
    _ = |a: &FiniteMatrix| is::<usize>(FiniteMatrix::columns(a));
    _ = |a: &FiniteMatrix, b: usize, c: usize| is::<u32>(FiniteMatrix::get(a, b, c));
    _ = |a: &FiniteMatrix| is::<FiniteMatrix>(FiniteMatrix::transposed(a));
    implements!(&FiniteMatrix: Mul);
    implements!(&FiniteMatrix: Add);
    implements!(&FiniteMatrix: Sub);
    implements!(FiniteMatrix: Clone + Debug + Eq + Hash + Send + Sync);
    fields!(
        Limits {
            dimension: usize,
            digits: u64,
            pc_length: usize,
            memory: u64,
            input_bytes: u64,
            input_digits: u64,
            growth: u64
        }..
    );
    implements!(Limits: Clone + Debug + Default + Eq + Send + Sync);
    _ = is::<Integer>;
    _ = is::<Natural>;
    _ = is::<Rational>;
    is::<Monomial>(Monomial::new([(Variable::X, 1_u32)]));
    _ = |a: &Monomial| is::<&[(Variable, u32)]>(Monomial::powers(a));
    _ = |a: &Monomial| is::<u64>(Monomial::degree(a));
    implements!(Monomial: Clone + Debug + Default + Hash + Ord + Send + Sync);
    _ = |a: [(Monomial, Rational); 1]| is::<Polynomial>(Polynomial::from_terms(a));
    is::<Polynomial>(Polynomial::from_coefficients([1_i8]));
    _ = |a: &Polynomial| is::<&[(Monomial, Rational)]>(Polynomial::terms(a));
    _ = |a: &Polynomial| is::<u64>(Polynomial::degree(a));
    implements!(Polynomial: From<Rational>);
    implements!(Polynomial: From<Variable>);
    implements!(Polynomial: Sum);
    implements!(Polynomial: Neg);
    implements!(Polynomial: Add);
    implements!(Polynomial: Sub);
    implements!(&Polynomial: Mul);
    implements!(Polynomial: Clone + Debug + Default + Display + Eq + FromStr + Hash + Send + Sync);
    is::<Variable>(Variable::X);
    is::<fn(u16, u16) -> Variable>(Variable::Entry);
    is::<fn(u16) -> Variable>(Variable::Coefficient);
    implements!(Polynomial: From<Variable>);
    implements!(Variable: Copy + Debug + Display + Hash + Ord + Send + Sync);
    is::<Result<RationalMatrix>>(RationalMatrix::from_rows([[1_i8]]));
    _ = |a: [(usize, usize, Rational); 1]| {
        is::<Result<RationalMatrix>>(RationalMatrix::from_entries(1, 1, a))
    };
    _ = |a: &RationalMatrix| is::<usize>(RationalMatrix::rows(a));
    _ = |a: &RationalMatrix| is::<usize>(RationalMatrix::columns(a));
    _ = |a: &RationalMatrix, b: usize, c: usize| is::<Rational>(RationalMatrix::entry(a, b, c));
    _ = |a: &RationalMatrix| a.row_entries(0).for_each(is::<(usize, Rational)>);
    _ = |a: &RationalMatrix| is::<Vec<Vec<Rational>>>(RationalMatrix::to_rows(a));
    implements!(&RationalMatrix: Add);
    implements!(&RationalMatrix: Sub);
    implements!(&RationalMatrix: Neg);
    implements!(&RationalMatrix: Mul);
    implements!(RationalMatrix: Clone + Debug + Eq + Hash + Send + Sync);
}

fn arithmetic() {
    fields!(arithmetic::Answer { kind: arithmetic::Kind, degree: usize, dimension: usize, generators: Vec<RationalMatrix>, relative_orders: Vec<u64>, hirsch_length: usize, proof: arithmetic::Proof, torus: Option<arithmetic::TorusPart>, exponents: Option<Vec<Option<Vec<Integer>>>>, relations: Option<Vec<arithmetic::Relation>> } ..);
    implements!(arithmetic::Answer: Clone + Debug + Eq + Send + Sync);
    is::<arithmetic::Kind>(arithmetic::Kind::Unipotent);
    is::<arithmetic::Kind>(arithmetic::Kind::Torus);
    is::<arithmetic::Kind>(arithmetic::Kind::Solvable);
    implements!(arithmetic::Kind: Copy + Debug + Eq + Send + Sync);
    is::<fn(usize, u64) -> arithmetic::LeftSide>(arithmetic::LeftSide::Power);
    is::<fn(usize, usize) -> arithmetic::LeftSide>(arithmetic::LeftSide::Commutator);
    is::<fn(usize, usize) -> arithmetic::LeftSide>(arithmetic::LeftSide::Conjugate);
    implements!(arithmetic::LeftSide: Copy + Debug + Eq + Send + Sync);
    is::<arithmetic::Proof>(arithmetic::Proof::Proved);
    is::<arithmetic::Proof>(arithmetic::Proof::Grh);
    implements!(arithmetic::Proof: Copy + Debug + Eq + Send + Sync);
    fields!(arithmetic::Relation { left: arithmetic::LeftSide, word: Vec<(usize, Integer)> } ..);
    implements!(arithmetic::Relation: Clone + Debug + Display + Eq + Send + Sync);
    fields!(arithmetic::TorusPart { dimension: usize, torsion: Natural, rank: usize, regulator: String, classical_regulator: Option<String>, index: Natural, digits: Natural } ..);
    implements!(arithmetic::TorusPart: Clone + Debug + Eq + Send + Sync);
    is::<fn(Vec<RationalMatrix>) -> arithmetic::Group>(arithmetic::Group::LieAlgebra);
    is::<fn(Vec<RationalMatrix>) -> arithmetic::Group>(arithmetic::Group::ClosureOf);
    is::<fn(Vec<Polynomial>) -> arithmetic::Group>(arithmetic::Group::Equations);
    implements!(arithmetic::Group: Clone + Debug + Send + Sync);
    is::<arithmetic::Method>(arithmetic::Method::Bands);
    is::<arithmetic::Method>(arithmetic::Method::Derived);
    implements!(arithmetic::Method: Copy + Debug + Default + Eq + Send + Sync);
    fields!(arithmetic::Problem { group: arithmetic::Group, degree: Option<usize>, lattice: Option<RationalMatrix>, level: Natural, action: Action, elements: Option<Vec<RationalMatrix>>, method: arithmetic::Method, presentation: bool, certify: bool, summary: bool, identity_component: bool } ..);
    _ = |a: arithmetic::Group| is::<arithmetic::Problem>(arithmetic::Problem::new(a));
    implements!(arithmetic::Problem: Clone + Debug + Send + Sync);
    _ = |a: &arithmetic::Problem, b: &Context| {
        is::<Result<arithmetic::Answer>>(arithmetic::solve(a, b))
    };
}

fn aut() {
    fields!(aut::FinitePresentation { generators: Vec<String>, relators: Vec<aut::Word> } ..);
    _ = |a: Vec<String>, b: Vec<aut::Word>| {
        is::<aut::FinitePresentation>(aut::FinitePresentation::new(a, b))
    };
    implements!(aut::FinitePresentation: Clone + Debug + Eq + FromStr + Send + Sync);
    is::<fn(usize) -> aut::LeftSide>(aut::LeftSide::Power);
    is::<fn(usize, usize) -> aut::LeftSide>(aut::LeftSide::Commutator);
    is::<fn(usize, usize) -> aut::LeftSide>(aut::LeftSide::Conjugate);
    implements!(aut::LeftSide: Copy + Debug + Eq + Hash + Send + Sync);
    fields!(aut::PcPresentation { prime: u64, length: usize, relations: Vec<(aut::LeftSide, aut::Syllables)> } ..);
    _ = |a: u64, b: usize, c: Vec<(aut::LeftSide, aut::Syllables)>| {
        is::<aut::PcPresentation>(aut::PcPresentation::new(a, b, c))
    };
    _ = |a: &aut::PcPresentation| {
        a.relation_texts().map(|text| text.to_string()).collect::<String>()
    };
    _ = |a: Option<u64>, b: Option<usize>| {
        is::<Result<aut::PcPresentation>>(aut::PcPresentation::parse(a, b, [""]))
    };
    implements!(aut::PcPresentation: Clone + Debug + Eq + Send + Sync);
    _ = |a: aut::Syllables| is::<Vec<(usize, i64)>>(a);
    is::<fn(usize) -> aut::Word>(aut::Word::Generator);
    is::<fn(Vec<aut::Word>) -> aut::Word>(aut::Word::Product);
    is::<fn(Box<aut::Word>, Integer) -> aut::Word>(aut::Word::Power);
    is::<fn(Box<aut::Word>, Box<aut::Word>) -> aut::Word>(aut::Word::Conjugate);
    is::<fn(Vec<aut::Word>) -> aut::Word>(aut::Word::Commutator);
    implements!(aut::Word: Clone + Debug + Eq + Send + Sync);
    _ = |a: aut::Problem| {
        if let aut::Problem::Code { code, order, .. } = a {
            is::<(Natural, Natural)>((code, order))
        }
    };
    is::<fn(aut::PcPresentation) -> aut::Problem>(aut::Problem::Pc);
    _ = |a: aut::Problem| {
        if let aut::Problem::Quotient { presentation, prime, class, .. } = a {
            is::<(aut::FinitePresentation, u64, Option<usize>)>((presentation, prime, class))
        }
    };
    _ = |a: Natural, b: Natural| is::<aut::Problem>(aut::Problem::from_code(a, b));
    _ = |a: aut::PcPresentation| is::<aut::Problem>(aut::Problem::from_pc(a));
    _ = |a: aut::FinitePresentation, b: u64, c: Option<usize>| {
        is::<aut::Problem>(aut::Problem::from_presentation(a, b, c))
    };
    implements!(aut::Problem: Clone + Debug + Eq + Send + Sync);
    _ = |a: &aut::Automorphism| a.images().map(is::<&[u16]>).len();
    implements!(aut::Automorphism: Clone + Debug + Eq + Send + Sync);
    fields!(aut::Answer { order: Natural, group_order: Natural, inner_order: Natural, frattini_action_order: Natural, layers: Vec<usize>, pc: aut::PcPresentation, epimorphism: Option<Vec<Vec<u16>>>, generators: Vec<aut::Automorphism> } ..);
    implements!(aut::Answer: Clone + Debug + Eq + Send + Sync);
    _ = |a: &aut::Problem, b: &Context| is::<Result<aut::Answer>>(aut::solve(a, b));
}

fn canonical() {
    is::<fn(FiniteMatrix) -> canonical::Point>(canonical::Point::Vector);
    is::<fn(FiniteMatrix) -> canonical::Point>(canonical::Point::Subspace);
    _ = |a: canonical::Point| match a {
        canonical::Point::Vector(..) | canonical::Point::Subspace(..) => {}
    };
    _ = |a: &canonical::Point| is::<&FiniteMatrix>(canonical::Point::rows(a));
    implements!(canonical::Point: Clone + Debug + Eq + Hash + Send + Sync);
    fields!(canonical::Problem { generators: Vec<FiniteMatrix>, point: canonical::Point, action: Action } ..);
    _ = |a: Vec<FiniteMatrix>, b: canonical::Point| {
        is::<canonical::Problem>(canonical::Problem::new(a, b))
    };
    implements!(canonical::Problem: Clone + Debug + Send + Sync);
    fields!(canonical::Answer { canonical: canonical::Point, transporter: FiniteMatrix, stabiliser: Vec<FiniteMatrix>, group_order: Natural, stabiliser_order: Natural } ..);
    implements!(canonical::Answer: Clone + Debug + Eq + Send + Sync);
    _ = |a: &canonical::Problem, b: &Context| {
        is::<Result<canonical::Answer>>(canonical::solve(a, b))
    };
    _ = |a: Field, b: usize, c: &[FiniteMatrix], d: Action, e: &Context| {
        is::<Result<canonical::Group>>(canonical::Group::new(a, b, c, d, e))
    };
    _ = |a: &canonical::Group| is::<Natural>(canonical::Group::order(a));
    _ = |a: &canonical::Group, b: &canonical::Point, c: &Context| {
        is::<Result<canonical::Answer>>(canonical::Group::canonical(a, b, c))
    };
    implements!(canonical::Group: Clone + Debug + Send + Sync);
}

fn format() {
    format::Command::all().for_each(is::<&'static format::Command>);
    _ = |a: &str| is::<Result<&'static format::Command>>(format::Command::named(a));
    _ = |a: &format::Command| is::<&'static str>(format::Command::name(a));
    _ = |a: &format::Command| is::<&'static [&'static str]>(format::Command::aliases(a));
    _ = |a: &format::Command| is::<&'static str>(format::Command::about(a));
    _ = |a: &format::Command| is::<&'static str>(format::Command::help(a));
    _ = |a: &format::Command| is::<&'static [format::Key]>(format::Command::keys(a));
    implements!(format::Command: Debug + Send + Sync);
    _ = |a: &format::Key| is::<&'static str>(format::Key::name(a));
    _ = |a: &format::Key| is::<format::Kind>(format::Key::kind(a));
    _ = |a: &format::Key| is::<&'static str>(format::Key::help(a));
    _ = |a: &format::Key| is::<bool>(format::Key::takes_bare_data(a));
    implements!(format::Key: Debug + Send + Sync);
    is::<format::Kind>(format::Kind::Switch);
    is::<fn(&'static [&'static str]) -> format::Kind>(format::Kind::Choice);
    is::<format::Kind>(format::Kind::Integer);
    is::<format::Kind>(format::Kind::Integers);
    is::<format::Kind>(format::Kind::Field);
    is::<format::Kind>(format::Kind::Vector);
    is::<format::Kind>(format::Kind::Matrix);
    is::<format::Kind>(format::Kind::Matrices);
    is::<format::Kind>(format::Kind::Polynomial);
    is::<format::Kind>(format::Kind::Polynomials);
    is::<format::Kind>(format::Kind::Pc);
    is::<format::Kind>(format::Kind::Text);
    implements!(format::Kind: Copy + Debug + Eq + Send + Sync);
    format::Example::all().for_each(is::<&'static format::Example>);
    _ = |a: &str| is::<Result<&'static format::Example>>(format::Example::named(a));
    _ = |a: &format::Example| is::<&'static str>(format::Example::name(a));
    _ = |a: &format::Example| is::<&'static str>(format::Example::command(a));
    _ = |a: &format::Example| is::<&'static str>(format::Example::about(a));
    _ = |a: &format::Example| is::<Option<usize>>(format::Example::default_size(a));
    _ = |a: &format::Example, b: Option<usize>| {
        is::<Result<String>>(format::Example::to_json(a, b))
    };
    implements!(format::Example: Debug + Send + Sync);
    _ = |a: &'static format::Command| is::<format::Request>(format::Request::new(a));
    _ = |a: format::Request| is::<format::Request>(a.with_input("").with_input(b""));
    _ = |a: format::Request, b: usize| {
        is::<format::Request>(format::Request::with_first_line(a, b))
    };
    _ = |a: format::Request| is::<format::Request>(a.with_key("", "").with_key("", b""));
    _ = |a: &format::Request, b: &Context| {
        is::<Result<format::Solved>>(format::Request::solve(a, b))
    };
    _ = |a: &format::Request, b: &Error| is::<io::Result<()>>(a.write_error_line(b, io::sink()));
    implements!(format::Request: Clone + Debug + Send + Sync);
    _ = |a: &format::Solved, b: format::Format| is::<io::Result<()>>(a.write(b, io::sink()));
    _ = |a: &format::Solved| is::<io::Result<()>>(a.write_line(io::sink()));
    _ = |a: &format::Solved| is::<&[String]>(format::Solved::warnings(a));
    implements!(format::Solved: Debug + Send + Sync);
    is::<format::Format>(format::Format::Text);
    is::<format::Format>(format::Format::Json);
    is::<format::Format>(format::Format::Gap);
    is::<format::Format>(format::Format::Magma);
    is::<format::Format>(format::Format::Gp);
    is::<format::Format>(format::Format::Latex);
    format::Format::ALL.iter().copied().for_each(is::<format::Format>);
    _ = |a: format::Format| is::<&'static str>(format::Format::name(a));
    implements!(format::Format: Copy + Debug + Default + Eq + FromStr + Send + Sync);
    is::<u32>(format::VERSION);
}

fn lattice() {
    fields!(lattice::Hermite { form: RationalMatrix, transform: RationalMatrix, rank: usize }..);
    implements!(lattice::Hermite: Clone + Debug + Eq + Send + Sync);
    fields!(lattice::Smith { form: RationalMatrix, invariants: Vec<Integer>, left: RationalMatrix, right: RationalMatrix } ..);
    implements!(lattice::Smith: Clone + Debug + Eq + Send + Sync);
    fields!(lattice::Saturation { basis: RationalMatrix, coordinates: RationalMatrix }..);
    implements!(lattice::Saturation: Clone + Debug + Eq + Send + Sync);
    fields!(lattice::AdaptedBasis { basis: RationalMatrix, ranks: Vec<usize>, transform: RationalMatrix } ..);
    implements!(lattice::AdaptedBasis: Clone + Debug + Eq + Send + Sync);
    fields!(lattice::Relations { basis: RationalMatrix, values: RationalMatrix }..);
    implements!(lattice::Relations: Clone + Debug + Eq + Send + Sync);
    _ = |a: &RationalMatrix, b: &Context| is::<Result<lattice::Hermite>>(lattice::hermite(a, b));
    _ = |a: &RationalMatrix, b: &Context| is::<Result<lattice::Smith>>(lattice::smith(a, b));
    _ = |a: &RationalMatrix, b: &Context| {
        is::<Result<lattice::Saturation>>(lattice::saturate(a, b))
    };
    _ = |a: &RationalMatrix, b: &RationalMatrix, c: &Context| {
        is::<Result<lattice::AdaptedBasis>>(lattice::intersect(a, b, c))
    };
    _ = |a: &RationalMatrix, b: &[RationalMatrix], c: &Context| {
        is::<Result<lattice::AdaptedBasis>>(lattice::complements(a, b, c))
    };
    _ = |a: &RationalMatrix, b: &Context| {
        is::<Result<lattice::Relations>>(lattice::relations(a, b))
    };
}

fn normaliser() {
    fields!(normaliser::Problem { field: Field, dimension: usize, subspaces: Vec<FiniteMatrix>, images: Option<Vec<FiniteMatrix>>, action: Action } ..);
    _ = |a: Field, b: usize, c: Vec<FiniteMatrix>| {
        is::<normaliser::Problem>(normaliser::Problem::new(a, b, c))
    };
    implements!(normaliser::Problem: Clone + Debug + Send + Sync);
    fields!(normaliser::Answer { order: Natural, generators: Vec<FiniteMatrix>, is_generation_proved: bool, unipotent_order: Natural, factors: Vec<normaliser::Factor>, shape: normaliser::Shape, transporter: Option<FiniteMatrix> } ..);
    implements!(normaliser::Answer: Clone + Debug + Eq + Send + Sync);
    fields!(normaliser::Factor { dimension: usize, field: Natural, multiplicity: usize }..);
    _ = |a: &normaliser::Factor| is::<Natural>(normaliser::Factor::order(a));
    implements!(normaliser::Factor: Clone + Debug + Ord + Send + Sync);
    fields!(normaliser::Shape { basis: FiniteMatrix, blocks: Vec<normaliser::Block> } ..);
    implements!(normaliser::Shape: Clone + Debug + Eq + Send + Sync);
    fields!(normaliser::Block { factor: usize, repeats: usize, reaches: Vec<usize> } ..);
    implements!(normaliser::Block: Clone + Debug + Eq + Send + Sync);
    _ = |a: &normaliser::Problem, b: &Context| {
        is::<Result<normaliser::Answer>>(normaliser::solve(a, b))
    };
}

fn tensor_factor() {
    is::<fn(Polynomial, Option<Field>) -> tensor::factor::Subject>(
        tensor::factor::Subject::Polynomial,
    );
    is::<fn(RationalMatrix) -> tensor::factor::Subject>(tensor::factor::Subject::RationalMatrix);
    is::<fn(FiniteMatrix) -> tensor::factor::Subject>(tensor::factor::Subject::FiniteMatrix);
    implements!(tensor::factor::Subject: Clone + Debug + Send + Sync);
    fields!(tensor::factor::Problem { subject: tensor::factor::Subject, degrees: Option<[usize; 2]> } ..);
    _ = |a: tensor::factor::Subject, b: Option<[usize; 2]>| {
        is::<tensor::factor::Problem>(tensor::factor::Problem::new(a, b))
    };
    implements!(tensor::factor::Problem: Clone + Debug + Send + Sync);
    fields!(tensor::factor::Shape { degrees: [usize; 2], factors: Option<[Polynomial; 2]>, over_closure: Option<bool> } ..);
    implements!(tensor::factor::Shape: Clone + Debug + Eq + Send + Sync);
    fields!(tensor::factor::Answer { polynomial: Polynomial, shapes: Vec<tensor::factor::Shape> } ..);
    _ = |a: &tensor::factor::Answer| {
        is::<Option<&[Polynomial; 2]>>(tensor::factor::Answer::factors(a))
    };
    implements!(tensor::factor::Answer: Clone + Debug + Eq + Send + Sync);
    _ = |a: &tensor::factor::Problem, b: &Context| {
        is::<Result<tensor::factor::Answer>>(tensor::factor::solve(a, b))
    };
}

fn tensor_ideal() {
    fields!(tensor::ideal::Problem { degrees: [usize; 2], max_weight: Option<usize> } ..);
    _ = |a: [usize; 2], b: Option<usize>| {
        is::<tensor::ideal::Problem>(tensor::ideal::Problem::new(a, b))
    };
    implements!(tensor::ideal::Problem: Clone + Debug + Send + Sync);
    fields!(tensor::ideal::Generator { weight: usize, polynomial: Polynomial }..);
    implements!(tensor::ideal::Generator: Clone + Debug + Eq + Send + Sync);
    fields!(tensor::ideal::Answer { generators: Vec<tensor::ideal::Generator>, complete: bool } ..);
    implements!(tensor::ideal::Answer: Clone + Debug + Eq + Send + Sync);
    _ = |a: &tensor::ideal::Problem, b: &Context| {
        is::<Result<tensor::ideal::Answer>>(tensor::ideal::solve(a, b))
    };
}

fn tensor_product() {
    fields!(tensor::product::Problem { factors: [Polynomial; 2], field: Option<Field> } ..);
    _ = |a: Polynomial, b: Polynomial, c: Option<Field>| {
        is::<tensor::product::Problem>(tensor::product::Problem::new(a, b, c))
    };
    implements!(tensor::product::Problem: Clone + Debug + Send + Sync);
    fields!(tensor::product::Answer { polynomial: Polynomial }..);
    implements!(tensor::product::Answer: Clone + Debug + Eq + Send + Sync);
    _ = |a: &tensor::product::Problem, b: &Context| {
        is::<Result<tensor::product::Answer>>(tensor::product::solve(a, b))
    };
}
