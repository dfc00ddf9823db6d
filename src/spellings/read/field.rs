//! Elements of finite fields, and which field a problem is over.
//!
//! Conway polynomials make the fields of one characteristic nest: Z(p^k) is a fixed power of
//! Z(p^km). So each element is kept in the least field that holds it, and is embedded in the
//! problem's field when that is known.

use std::cell::RefCell;

use malachite::base::num::arithmetic::traits::Lcm;
use rustc_hash::FxHashMap;

use super::fault::{Fault, Place, Reading, refuse, too_large};
use super::formula::refuse_formula;
use super::reader::Reader;
use super::text::excerpt;
use super::value::{Element, Value};
use crate::finite::Field;
use crate::spellings::{Key, Kind};

impl Reader<'_> {
    pub(super) fn field_of_order(&self, place: Place, order: u64) -> Reading<Field> {
        if let Some(field) =
            self.fields.recent.get().filter(|field| order == u64::from(field.order()))
        {
            return Ok(field);
        }
        let field = Field::new(order).map_err(|error| Fault::at(place, error))?;
        self.fields.recent.set(Some(field));
        Ok(field)
    }

    /// The field that `value` names: a ring, or its number of elements.
    pub(super) fn field_from(&self, value: &Value) -> Reading<Field> {
        let place = value.place();
        match value {
            Value::Ring(_, Some(order)) => self.field_of_order(place, (*order).into()),
            Value::Ring(_, None) => refuse!(place, "the field must be finite, such as GF(5)"),
            _ => match self.rational(value).map(|size| (u64::try_from(&size), size)) {
                Ok((Ok(order), _)) => self.field_of_order(place, order),
                Ok((_, size)) if size > 0 && *size.denominator_ref() == 1 => {
                    too_large!(place, "the field is too large: the limit is 2^31 elements")
                }
                _ => refuse!(place, "the size of a field is a prime power, as in 5 or GF(2^3)"),
            },
        }
    }

    /// Notes the field if `key` states it, for the sake of the text that is still to be read.
    pub(super) fn note_key(&self, key: &Key, value: &Value) {
        if key.kind() == Kind::Field {
            self.fields.stated.set(self.field_from(value).ok());
        }
    }

    /// Notes that a wrapper or heading names `field`.
    pub(super) fn name_field(&self, place: Place, field: Field) {
        note(&self.fields.named, place, field);
    }

    pub(super) fn mention_field(&self, place: Place, field: Field) {
        note(&self.fields.mentioned, place, field);
    }

    /// The least field that contains both.
    pub(super) fn compositum(&self, place: Place, first: Field, second: Field) -> Reading<Field> {
        let prime = u64::from(first.characteristic());
        if first.contains(second) {
            Ok(first)
        } else if first.characteristic() != second.characteristic() {
            refuse!(place, "{second} and {first} differ in characteristic; use one field")
        } else {
            let degree = first.degree().lcm(second.degree()) as u32;
            match prime.checked_pow(degree) {
                Some(order) => self.field_of_order(place, order),
                None => too_large!(place, "the field that holds {first} and {second} is too large"),
            }
        }
    }

    /// The problem's field: the one `given`, or else the least that holds all of `values` and all
    /// the fields that the text names.
    pub(super) fn problem_field<'v>(
        &self,
        given: Option<Field>,
        values: impl Iterator<Item = &'v Value>,
    ) -> Reading<Option<Field>> {
        let mut least = given;
        for &(place, field) in self.fields.named.borrow().iter() {
            if let Some(given) = given.filter(|given| !given.contains(field)) {
                return refuse!(place, "{field} is not inside the problem's field, {given}");
            }
            least = Some(self.compositum(place, least.unwrap_or(field), field)?);
        }
        // Entries outside a field that is named are refused as they are read.
        if least.is_none() {
            for &(place, field) in self.fields.mentioned.borrow().iter() {
                least = Some(self.compositum(place, least.unwrap_or(field), field)?);
            }
            values.into_iter().try_for_each(|value| self.enlarge(&mut least, value))?;
        }
        Ok(least)
    }

    fn enlarge(&self, least: &mut Option<Field>, value: &Value) -> Reading<()> {
        match value {
            Value::Element(place, element) => {
                let field = self.field_of_order(*place, element.order.into())?;
                *least = Some(self.compositum(*place, least.unwrap_or(field), field)?);
                Ok(())
            }
            Value::Formula(_, formula) => {
                formula.term.operands().iter().try_for_each(|inner| self.enlarge(least, inner))
            }
            Value::Text(place, text)
                if ["Z(", "Mod(", "GF(", "Obj("].iter().any(|call| text.contains(call)) =>
            {
                self.enlarge(least, &self.unquote(*place, text)?)
            }
            _ => value.children().try_for_each(|child| self.enlarge(least, child)),
        }
    }

    /// Z(q), for the one unassigned name that a problem may have.
    pub(super) fn generator_named(&self, place: Place, name: &str, field: Field) -> Reading<u32> {
        let mut generator = self.fields.generator.borrow_mut();
        match generator.as_deref() {
            Some(known) if known == name => {}
            Some(known) => {
                let (name, known) = (excerpt(name), excerpt(known));
                return refuse!(
                    place,
                    "neither `{known}` nor `{name}` has a value, and only one name can stand for \
                     the field's generator; assign it first, or write a literal such as Z({})",
                    field.order()
                );
            }
            None => {
                let (shown, order) = (excerpt(name), field.order());
                self.warn(place, format_args!("`{shown}` is taken for Z({order})"));
                *generator = Some(name.to_owned());
            }
        }
        Ok(field.generator())
    }

    /// The element of `field` with this number, as a value.
    pub(super) fn element(&self, place: Place, field: Field, number: u32) -> Reading<Value> {
        let prime = field.characteristic();
        if number < prime {
            return Ok(Value::Element(place, Element { order: prime, number }));
        }
        let mut lowered = self.fields.lowered.borrow_mut();
        let between = match lowered.get(&field.order()) {
            Some(between) => between,
            None => {
                let between = self.elements_between(place, field)?;
                &*lowered.entry(field.order()).or_insert(between)
            }
        };
        let unmoved = Element { order: field.order(), number };
        Ok(Value::Element(place, between.get(&number).copied().unwrap_or(unmoved)))
    }

    /// The elements of the proper subfields other than GF(p), by their numbers in `field`.
    fn elements_between(&self, place: Place, field: Field) -> Reading<FxHashMap<u32, Element>> {
        let mut elements = FxHashMap::default();
        // A smaller subfield comes later, and so has the last word.
        for degree in (2..field.degree()).rev().filter(|d| field.degree().is_multiple_of(*d)) {
            let order = field.characteristic().pow(degree as u32);
            let subfield = self.field_of_order(place, order.into())?;
            elements.extend(
                (0..order).map(|number| (field.embed(subfield, number), Element { order, number })),
            );
        }
        Ok(elements)
    }

    /// The element of `field` that a scalar stands for, if a rational number is reduced mod p.
    pub(super) fn reduce(&self, value: &Value, field: Field) -> Reading<u32> {
        match *value {
            Value::Small(_, integer) | Value::Scaled(_, integer) => Ok(field.integer(integer)),
            Value::Element(place, Element { order, number }) => {
                if order == field.order() || order == field.characteristic() {
                    return Ok(number);
                }
                match self.field_of_order(place, order.into())? {
                    own if field.contains(own) => Ok(field.embed(own, number)),
                    own => refuse!(place, "this element of {own} is not in the field {field}"),
                }
            }
            Value::Rational(place, _) | Value::Text(place, _) => match field
                .residue(&self.rational(value)?)
            {
                Some(element) => Ok(element),
                None => refuse!(place, "this fraction's denominator is zero in the field {field}"),
            },
            _ => refuse_formula(value),
        }
    }

    pub(super) fn power(
        &self,
        place: Place,
        field: Field,
        base: u32,
        exponent: i64,
    ) -> Reading<u32> {
        match (base, exponent) {
            (0, ..0) => refuse!(place, "division by zero in the field {field}"),
            (_, ..0) => Ok(field.pow(field.inv(base), exponent.unsigned_abs())),
            _ => Ok(field.pow(base, exponent.unsigned_abs())),
        }
    }

    /// The element of `field` that an entry stands for, where an integer is an element's number.
    #[inline]
    pub(super) fn entry_in(&self, value: &Value, field: Field) -> Reading<u32> {
        match *value {
            Value::Small(_, number) if (0..field.order().into()).contains(&number) => {
                Ok(number as u32)
            }
            Value::Small(..) | Value::Rational(..) | Value::Text(..) if field.degree() > 1 => {
                let number = u32::try_from(&self.rational(value)?).ok();
                match number.filter(|&number| number < field.order()) {
                    Some(number) => Ok(number),
                    None => refuse!(
                        value.place(),
                        "the elements of the field {field} are numbered 0..{}; to reduce this \
                         number mod {}, multiply it by One({field})",
                        field.order() - 1,
                        field.characteristic()
                    ),
                }
            }
            _ => self.evaluate(value, field),
        }
    }
}

fn note(fields: &RefCell<Vec<(Place, Field)>>, place: Place, field: Field) {
    let mut fields = fields.borrow_mut();
    if fields.iter().all(|&(_, known)| known != field) {
        fields.push((place, field));
    }
}
