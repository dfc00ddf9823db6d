//! Random matrices, printed as each system would print them, must read back as their JSON.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::super::echo::{RATIONAL, SUBSPACES, check_round_trip};
use super::read;
use crate::context::Random;
use crate::{Field, Rational};

/// Matrices of printed entries.
type Printed = [Vec<Vec<String>>];
type Layout = fn(&Printed) -> String;

/// Joins entries, then rows, then matrices, each by the middle of three marks and inside the others.
fn nest(matrices: &Printed, [list, matrix, row]: [[&str; 3]; 3]) -> String {
    let wrap = |[open, between, close]: [&str; 3], parts: Vec<String>| {
        format!("{open}{}{close}", parts.join(between))
    };
    let rows = |rows: &Vec<Vec<String>>| rows.iter().map(|r| wrap(row, r.clone())).collect();
    wrap(list, matrices.iter().map(|one| wrap(matrix, rows(one))).collect())
}

const BRACKETS: [&str; 3] = ["[", ",", "]"];

fn json(matrices: &Printed) -> String {
    nest(matrices, [BRACKETS, BRACKETS, ["[\"", "\",\"", "\"]"]])
}

fn gap_names(matrices: &Printed) -> String {
    let statement = |(i, one): (usize, &Vec<Vec<String>>)| {
        let rows = nest(std::slice::from_ref(one), [[""; 3], ["[", ",\n> ", "]"], BRACKETS]);
        format!("gap> m{i} := {rows};; # number {i}\n")
    };
    matrices.iter().enumerate().map(statement).collect()
}

fn magma_constructor(matrices: &Printed) -> String {
    let call = |one: &Vec<Vec<String>>| {
        format!("Matrix({}, {}, [{}])", one.len(), one[0].len(), one.concat().join(", "))
    };
    format!("L := [{}];", matrices.iter().map(call).collect::<Vec<_>>().join(",\n"))
}

fn oscar_heading(matrices: &Printed) -> String {
    let lines = nest(matrices, [["", "\n", ""], [" [", "; ", "]"], ["", " ", ""]]);
    format!("julia> L\n{}-element Vector{{MatElem}}:\n{lines}\n\njulia> ", matrices.len())
}

fn sage_side_by_side(matrices: &Printed) -> String {
    let width = matrices.iter().flatten().flatten().map(String::len).max().unwrap();
    let height = matrices.iter().map(Vec::len).max().unwrap();
    let line = |up: usize| {
        let part = |one: &Vec<Vec<String>>| match one.len().checked_sub(up) {
            Some(i) => {
                let cells: Vec<_> = one[i].iter().map(|entry| format!("{entry:>width$}")).collect();
                format!("[{}]", cells.join(" "))
            }
            None => " ".repeat((width + 1) * one[0].len() + 1),
        };
        matrices.iter().map(part).collect::<Vec<_>>().join(if up == 1 { ", " } else { "  " })
    };
    format!("sage: L\n[\n{}\n]", (1..=height).rev().map(line).collect::<Vec<_>>().join("\n"))
}

fn singular(matrices: &Printed) -> String {
    let mut lines = Vec::new();
    for (k, one) in (1..).zip(matrices) {
        lines.push(format!("[{k}]:"));
        for (i, row) in (1..).zip(one) {
            lines.extend((1..).zip(row).map(|(j, entry)| format!("   _[{i},{j}]={entry}")));
        }
    }
    lines.join("\n")
}

fn latex(matrices: &Printed) -> String {
    let matrix = [r"\begin{pmatrix} ", " \\\\\n", r" \end{pmatrix}"];
    nest(matrices, [["$$", r", \quad ", "$$"], matrix, ["", " & ", ""]])
}

fn r_csv(matrices: &Printed) -> String {
    let table = |one: &Vec<Vec<String>>| {
        let header: String = (1..=one[0].len()).map(|j| format!(";\"V{j}\"")).collect();
        let rows = (1..).zip(one).map(|(i, row)| format!("\n\"{i}\";{}", row.join(";")));
        format!("\"\"{header}{}", rows.collect::<String>())
    };
    matrices.iter().map(table).collect::<Vec<_>>().join("\n\n")
}

/// Each assignment with its echo.
fn gap_echoes(matrices: &Printed) -> String {
    let statement = |(i, one): (usize, &Vec<Vec<String>>)| {
        let rows = nest(std::slice::from_ref(one), [[""; 3], BRACKETS, BRACKETS]);
        format!("gap> m{i} := {rows};\n{rows}\n")
    };
    matrices.iter().enumerate().map(statement).collect()
}

pub(super) const LAYOUTS: [Layout; 17] = [
    latex,
    r_csv,
    gap_echoes,
    |all| nest(all, [["return [ ", "\n  , ", " ];"], ["[ ", ", \n  ", " ]"], ["[ ", ", ", " ]"]]),
    |all| nest(all, [["Out[1]= {", ", ", "}"], ["{", ", ", "}"], ["{", ", ", "}"]]),
    |all| nest(all, [["%1 = [", ", ", "]"], ["Mat([", "; ", "])"], ["", ", ", ""]]),
    |all| nest(all, [["[", ",\n ", "]"], ["QQ[", "; ", "]"], ["", " ", ""]]),
    |all| nest(all, [["[", ", ", "]"], ["array([", ",\n       ", "])"], ["[", ", ", "]"]]),
    |all| nest(all, [["> L;\n[\n", ",\n\n", "\n]"], ["", "\n", ""], ["    [", " ", "]"]]),
    |all| nest(all, [["", "\n\n", "\n"], ["", "\n", ""], [" ", "  ", ""]]),
    |all| nest(all, [["\u{feff}", "\r\n,,\r\n", "\r\n"], ["", "\r\n", ""], ["", ",", ""]]),
    |all| nest(all, [["Some matrices\n", "\n\n", ""], ["", "\n", ""], ["", "\t", ""]]),
    gap_names,
    magma_constructor,
    oscar_heading,
    sage_side_by_side,
    singular,
];

/// One to three matrices with `columns` columns, and as many rows if they are to be `square`.
pub(super) fn matrices<T>(
    random: &mut Random,
    square: bool,
    entry: impl Fn(&mut Random) -> T,
) -> Vec<Vec<Vec<T>>> {
    let columns = random.random_range(2..=5);
    let matrix = |random: &mut Random| {
        let rows = if square { columns } else { random.random_range(1..=3) };
        (0..rows).map(|_| (0..columns).map(|_| entry(random)).collect()).collect()
    };
    (0..random.random_range(1..=3)).map(|_| matrix(random)).collect()
}

pub(super) fn print<T>(all: &[Vec<Vec<T>>], spell: impl Fn(&T) -> String) -> Vec<Vec<Vec<String>>> {
    all.iter().map(|one| one.iter().map(|row| row.iter().map(&spell).collect()).collect()).collect()
}

#[test]
fn rational_matrices_read_back_from_every_spelling() {
    let spellings: [fn(&Rational) -> String; 4] = [
        Rational::to_string,
        |x| x.to_string().replace('/', "//").replace('-', "\u{2212}"),
        |x| {
            format!(
                "Fraction({}{}, {})",
                if *x < 0 { "-" } else { "" },
                x.numerator_ref(),
                x.denominator_ref()
            )
        },
        |x| {
            f64::try_from(x)
                .ok()
                .filter(|x| x.abs() < 1e9)
                .map_or(x.to_string(), |x| format!("{x:.18e}"))
        },
    ];
    let (mut random, mut checked) = (Random::seed_from_u64(1), 0);
    for _ in 0..60 {
        let values = matrices(&mut random, true, |random| {
            let size = *[0, 9, 9, 1000, i128::MAX].choose(random).unwrap();
            let denominator = *[1, 1, 1, 2, 3, 64].choose(random).unwrap();
            Rational::from_signeds(random.random_range(-size..=size), denominator)
        });
        let (expected, _) =
            read(&RATIONAL, json(&print(&values, Rational::to_string)), &[]).unwrap();
        let entries = nest(&print(&values, Rational::to_string), [BRACKETS; 3]);
        assert_eq!(expected.replace('"', ""), format!("lie_algebra:{entries}"));
        for (layout, spell) in LAYOUTS.iter().flat_map(|layout| spellings.map(|s| (layout, s))) {
            let text = layout(&print(&values, spell));
            assert_eq!(read(&RATIONAL, &text, &[]).map(|r| r.0).as_ref(), Ok(&expected), "{text}");
            checked += 1;
        }
    }
    assert_eq!(checked, 60 * 17 * 4);
}

/// GAP's name for an element, in the least field that holds it.
fn power_of_z(field: Field, element: u32) -> String {
    let (p, units) = (field.characteristic(), field.order() - 1);
    let is_logarithm = |&n: &u32| field.pow(field.generator(), n.into()) == element;
    let Some(logarithm) = (0..units).find(is_logarithm) else { return format!("0*Z({p})") };
    let index = |k| Some(units / (p.pow(k) - 1)).filter(|i| i * (p.pow(k) - 1) == units);
    let fits = |k| index(k).filter(|i| logarithm % i == 0).map(|i| (k, logarithm / i));
    let (degree, exponent) = (1..).find_map(fits).unwrap();
    format!("Z({p}^{degree})^{exponent}")
}

fn sum_of_powers(field: Field, element: u32) -> String {
    let terms = field.digits(element).enumerate().map(|(i, digit)| format!("{digit}*w^{i}"));
    terms.collect::<Vec<_>>().join(" + ")
}

#[test]
fn subspaces_read_back_from_every_spelling() {
    let spellings: [fn(Field, u32) -> String; 3] =
        [|_, x| x.to_string(), power_of_z, sum_of_powers];
    let (mut random, mut checked) = (Random::seed_from_u64(2), 0);
    for order in [2, 3, 4, 5, 8, 9, 13, 16, 64, 81].repeat(6) {
        let (field, flag) = (Field::new(order).unwrap(), format!("GF({order})"));
        let values = matrices(&mut random, false, |random| field.random(random));
        let numbers = print(&values, u32::to_string);
        let expected = format!("\"field\":{order},\"subspaces\":{}", nest(&numbers, [BRACKETS; 3]));
        let meataxe = |one: &Vec<Vec<String>>| {
            let (rows, columns) = (one.len(), one[0].len());
            let (header, between) = match order {
                ..10 => (format!("1 {order} {rows} {columns}\n"), ""),
                _ => (format!("matrix field={order} rows={rows} cols={columns}\n"), " "),
            };
            nest(
                std::slice::from_ref(one),
                [[&header, "", "\n"], ["", "\n", ""], ["", between, ""]],
            )
        };
        let printed = spellings.map(|spell| print(&values, |&x| spell(field, x)));
        let texts = LAYOUTS.iter().flat_map(|layout| printed.iter().map(|all| layout(all)));
        for text in texts.chain([numbers.iter().map(meataxe).collect()]) {
            let found = read(&SUBSPACES, &text, &[("field", &flag)]);
            assert_eq!(found.map(|r| r.0).as_ref(), Ok(&expected), "{text}");
            checked += 1;
        }
    }
    assert_eq!(checked, 60 * (17 * 3 + 1));
}

#[test]
fn damaged_text_is_refused_or_read_but_never_panics() {
    let mut random = Random::seed_from_u64(3);
    for layout in LAYOUTS.repeat(200) {
        let values = matrices(&mut random, true, |random| random.random_range(-2..=2_i32));
        let mut bytes = layout(&print(&values, i32::to_string)).into_bytes();
        let at = random.random_range(0..bytes.len());
        bytes[at] = *b"[](){},;:=.~^*/\\\"\n -0xZ\xe2".choose(&mut random).unwrap();
        bytes.insert(0, random.random());
        check_round_trip(&bytes);
    }
}
