//! A p-group as its caller gives it, and the presentations that are made of it.

use malachite::Natural;

use super::code::decode;
use super::collector::Group;
use super::concrete::{self, Elements};
use super::element::{Element, exponents};
use super::presentation::PcPresentation;
use super::quotient::p_quotient;
use super::series::{Translation, weigh};
use super::weighted::Weighted;
use super::word::FinitePresentation;
use crate::error::internal;
use crate::finite::Matrix;
use crate::{Context, Result};

/// A finite p-group, given in one of five ways.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Given {
    /// See [`Self::from_code`].
    #[non_exhaustive]
    Code {
        /// The value of GAP's `CodePcGroup`.
        code: Natural,
        /// The order of the group.
        order: Natural,
    },
    /// See [`Self::from_pc`].
    Pc(PcPresentation),
    /// See [`Self::from_presentation`].
    #[non_exhaustive]
    Quotient {
        /// The group whose quotient is taken.
        presentation: FinitePresentation,
        /// The prime p.
        prime: u64,
        /// The greatest exponent-p class, if there is a bound.
        class: Option<usize>,
    },
    /// See [`Self::from_permutations`] and [`Self::from_matrices`].
    Generated(Elements),
}

impl Given {
    /// The group that GAP calls `PcGroupCode(code, order)`.
    pub fn from_code(code: Natural, order: Natural) -> Self {
        Self::Code { code, order }
    }

    /// The group with a consistent pc presentation, weighted or not.
    pub fn from_pc(presentation: PcPresentation) -> Self {
        Self::Pc(presentation)
    }

    /// The largest p-quotient of a finitely presented group that has at most the given class.
    pub fn from_presentation(
        presentation: FinitePresentation,
        prime: u64,
        class: Option<usize>,
    ) -> Self {
        Self::Quotient { presentation, prime, class }
    }

    /// The group that permutations generate. Each lists the images of 0, 1, ..., n - 1.
    pub fn from_permutations(generators: Vec<Vec<u32>>) -> Self {
        Self::Generated(Elements::Permutations(generators))
    }

    /// The group that matrices over a finite field generate. Its characteristic need not be p.
    pub fn from_matrices(generators: Vec<Matrix>) -> Self {
        Self::Generated(Elements::Matrices(generators))
    }

    pub(crate) fn load(&self, context: &Context) -> Result<Loaded> {
        let given = match self {
            Self::Code { code, order } => decode(code, order, context)?,
            Self::Pc(presentation) => presentation.group(context)?,
            Self::Quotient { presentation, prime, class } => {
                let (weighted, images) = p_quotient(presentation, *prime, *class, None, context)?;
                return Ok(Loaded { epimorphism: Some(images), ..Loaded::of(weighted) });
            }
            Self::Generated(generators) => {
                let (weighted, elements) = concrete::present(generators, context)?;
                return Ok(Loaded { pc_generators: Some(elements), ..Loaded::of(weighted) });
            }
        };
        let (weighted, translation) = weigh(&given, context)?;
        let translated = translation.map(|translation| (given, translation));
        Ok(Loaded { translated, ..Loaded::of(weighted) })
    }
}

/// A group that is ready for use. Answers refer to the generators of [`Self::given`].
pub(crate) struct Loaded {
    pub(crate) weighted: Weighted,
    /// The caller's own presentation, unless that is the weighted one.
    translated: Option<(Group, Translation)>,
    /// The images of the generators of a finite presentation.
    pub(crate) epimorphism: Option<Vec<Element>>,
    /// The pc generators as permutations or matrices.
    pub(crate) pc_generators: Option<Elements>,
}

/// The pc presentation that an answer refers to, and its tie to the group as it was given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// For a code or a pc presentation it is on the caller's own generators.
    pub pc: PcPresentation,
    /// For a finite presentation, the exponents in `pc` of the image of each of its generators.
    pub epimorphism: Option<Vec<Vec<u32>>>,
    /// For permutations or matrices, the generators of `pc` as elements of the caller's group.
    pub pc_generators: Option<Elements>,
}

impl Loaded {
    pub(crate) fn of(weighted: Weighted) -> Self {
        Self { weighted, translated: None, epimorphism: None, pc_generators: None }
    }

    pub(crate) fn given(&self) -> &Group {
        self.translated.as_ref().map_or(&self.weighted.group, |(given, _)| given)
    }

    pub(crate) fn translation(&self) -> Option<&Translation> {
        self.translated.as_ref().map(|(_, translation)| translation)
    }

    pub(crate) fn source(&self) -> Source {
        Source {
            pc: PcPresentation::of(self.given()),
            epimorphism: self.epimorphism.as_deref().map(exponents),
            pc_generators: self.pc_generators.clone(),
        }
    }

    /// An element of the weighted group, in the given generators.
    pub(crate) fn in_given(&self, x: Element) -> Element {
        match self.translation() {
            Some(translation) => self.given().image(&x, &translation.to_given),
            None => x,
        }
    }

    /// The images in `target` of the given generators, from those of the weighted ones.
    pub(crate) fn map_from_given(&self, target: &Group, images: Vec<Element>) -> Vec<Element> {
        match self.translation() {
            Some(translation) => {
                translation.to_weighted.iter().map(|x| target.image(x, &images)).collect()
            }
            None => images,
        }
    }

    /// The self-check, that `images` in the given generators are an isomorphism from `source`.
    pub(crate) fn check_isomorphism(
        &self,
        source: &Group,
        images: &[Element],
        context: &Context,
    ) -> Result<()> {
        let weighted = &self.weighted;
        if source.order() != weighted.group.order()
            || !source.maps_into(self.given(), images, context)?
        {
            return Err(internal!("the isomorphism does not keep the relations"));
        }
        let rank = weighted.rank();
        let top = |x: &Element| match self.translation() {
            Some(translation) => {
                let tops = translation.to_weighted.iter().map(|y| Element::from(&y[..rank]));
                weighted.prime().combine(x, &tops.collect::<Vec<_>>(), rank)
            }
            None => x.clone(),
        };
        if !weighted.is_generated_by(weighted.prime(), &images.iter().map(top).collect::<Vec<_>>())
        {
            return Err(internal!("the isomorphism is not onto"));
        }
        Ok(())
    }
}
