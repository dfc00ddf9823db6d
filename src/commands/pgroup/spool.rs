//! A list of groups that waits in a temporary file until it is whole.
//!
//! So memory stays flat, and a run that fails leaves no part of an answer. A group of order 2^8 takes
//! about 70 bytes: it is a run of numbers, each written seven bits to a byte.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::sync::{Mutex, PoisonError};

use malachite::Natural;
use tempfile::SpooledTempFile;

use crate::error::limit;
use crate::pc::{LeftSide, PcPresentation};
use crate::pgroup::Member;
use crate::spellings::{Item, Out, Record, Stream};
use crate::{Error, Result};

/// So many bytes are held in memory before a file is made.
const IN_MEMORY: usize = 1 << 24;

#[derive(Debug)]
pub(super) struct Spool {
    file: Mutex<SpooledTempFile>,
    length: usize,
}

impl Spool {
    /// The groups that `find` passes to its argument.
    pub(super) fn of(
        find: impl FnOnce(&mut dyn FnMut(Member) -> Result<()>) -> Result<Natural>,
    ) -> Result<Self> {
        let no_room = |cause: io::Error| -> Error {
            limit!(
                "the list does not fit in a temporary file ({cause}); set TMPDIR to a folder with room"
            )
        };
        let (mut file, mut length) = (BufWriter::new(SpooledTempFile::new(IN_MEMORY)), 0);
        find(&mut |member| {
            length += 1;
            file.write_all(&encode(&member)).map_err(no_room)
        })?;
        let file = file.into_inner().map_err(|error| no_room(error.into_error()))?;
        Ok(Self { file: Mutex::new(file), length })
    }

    /// Passes each group to `write`, with its number from 0.
    pub(super) fn members(
        &self,
        out: &mut Out<'_>,
        mut write: impl FnMut(&mut Out<'_>, usize, Member),
    ) {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.rewind().unwrap_or_else(|error| out.fail(error));
        let mut reader = BufReader::new(&mut *file);
        for number in 0..self.length {
            match decode(&mut reader) {
                _ if out.has_failed() => return,
                Ok(member) => write(out, number, member),
                Err(error) => out.fail(error),
            }
        }
    }
}

impl Stream for Spool {
    fn len(&self) -> usize {
        self.length
    }

    fn each(&self, out: &mut Out<'_>, write: &mut dyn FnMut(&mut Out<'_>, usize, &Item<'_>)) {
        self.members(out, |out, number, member| {
            let order = member.order();
            let record = Record::new()
                .with("order", Item::order(&order))
                .with("pc", &member.pc)
                .with("layers", Item::list(&member.layers))
                .with("aut_order", Item::order(&member.aut_order))
                .with("capable", member.capable);
            write(out, number, &record.into());
        });
    }
}

fn encode(Member { pc, layers, aut_order, capable }: &Member) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(1 << 7);
    let mut put = |mut number: u64| {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    };
    let limbs = aut_order.to_limbs_asc();
    [pc.prime, u64::from(*capable), limbs.len() as u64].into_iter().chain(limbs).for_each(&mut put);
    [layers.len()]
        .iter()
        .chain(layers)
        .chain(&[pc.relations.len()])
        .for_each(|&number| put(number as u64));
    for (left, word) in &pc.relations {
        let (j, i) = left.generators();
        let letters = word.iter().flat_map(|&(k, exponent)| [k as u64, exponent as u64]);
        [j as u64, i as u64, word.len() as u64].into_iter().chain(letters).for_each(&mut put);
    }
    bytes
}

fn decode(reader: &mut impl Read) -> io::Result<Member> {
    fn list<R: Read, T>(
        reader: &mut R,
        item: impl Fn(&mut R) -> io::Result<T>,
    ) -> io::Result<Vec<T>> {
        (0..number(reader)?).map(|_| item(reader)).collect()
    }
    let (prime, capable) = (number(reader)?, number(reader)? == 1);
    let aut_order = Natural::from_owned_limbs_asc(list(reader, number)?);
    let layers = list(reader, |reader| Ok(number(reader)? as usize))?;
    let relations = list(reader, |reader| {
        let (j, i) = (number(reader)? as usize, number(reader)? as usize);
        let word = list(reader, |reader| Ok((number(reader)? as usize, number(reader)? as i64)))?;
        Ok((if i == j { LeftSide::Power(i) } else { LeftSide::Commutator(j, i) }, word))
    })?;
    Ok(Member {
        pc: PcPresentation::new(prime, layers.iter().sum(), relations),
        layers,
        aut_order,
        capable,
    })
}

fn number(reader: &mut impl Read) -> io::Result<u64> {
    let (mut number, mut byte) = (0, [0x80]);
    for shift in (0..u64::BITS).step_by(7) {
        reader.read_exact(&mut byte)?;
        number |= u64::from(byte[0] & 0x7f) << shift;
        if byte[0] < 0x80 {
            break;
        }
    }
    Ok(number)
}
