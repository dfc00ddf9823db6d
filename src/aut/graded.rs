//! The graded algebra L of a p-group: the sum of the layers L_k = P_k/P_(k+1).
//!
//! Commutators give bilinear maps L_k × L_1 → L_(k+1), and p-th powers give maps L_k → L_(k+1),
//! which are linear except on L_1 for p = 2. Under these V = L_1 generates L. A matrix on V extends
//! to an automorphism of L exactly when it stabilises each allowable subgroup within the nucleus.
//! In class 2 that is all that it takes to lift to P.

use crate::pc::linear::{Basis, Digit, Echelon, Prime, Vector, identity, transpose};
use crate::pc::{Relator, Weighted};

/// The maps from one layer to the next.
pub(super) struct Layer {
    /// The dimension of the next layer.
    pub(super) next: usize,
    /// `brackets[j][i]` is the commutator of the j-th basis vector with the i-th of V.
    pub(super) brackets: Vec<Vec<Vector>>,
    pub(super) powers: Vec<Vector>,
}

impl Layer {
    /// The matrix of the k-th coordinate of the bracket.
    pub(super) fn form(&self, k: usize) -> Vec<Vector> {
        self.brackets.iter().map(|row| row.iter().map(|value| value[k]).collect()).collect()
    }

    /// A basis of the span of the [`Self::form`]s.
    pub(super) fn independent_forms(&self, prime: Prime) -> Vec<Vec<Vector>> {
        Echelon::spanned(prime, self.brackets.iter().flatten())
            .pivots()
            .map(|k| self.form(k))
            .collect()
    }
}

pub(super) struct Graded {
    pub(super) prime: Prime,
    /// The dimension d of V.
    pub(super) rank: usize,
    /// Each layer but the last. Here they count from 0.
    pub(super) layers: Vec<Layer>,
    /// Whether this is a [`dual`](Self::dual), in which powers are always linear.
    pub(super) is_dual: bool,
}

impl Graded {
    pub(super) fn new(weighted: &Weighted) -> Self {
        let (prime, rank) = (weighted.prime(), weighted.rank());
        let layer = |weight| {
            let (this, next) = (weighted.layer(weight), weighted.layer(weight + 1));
            let value = |relator| {
                let mut vector = Vector::zero(next.len());
                for letter in weighted.value(relator).iter().take_while(|l| l.index() < next.end) {
                    vector[letter.index() - next.start] = letter.exponent;
                }
                vector
            };
            let bracket = |j: usize, i: usize| match j.cmp(&i) {
                std::cmp::Ordering::Greater => value(Relator::Commutator(j, i)),
                std::cmp::Ordering::Equal => Vector::zero(next.len()),
                std::cmp::Ordering::Less => {
                    value(Relator::Commutator(i, j)).iter().map(|&e| prime.negate(e)).collect()
                }
            };
            let brackets = this.clone().map(|j| (0..rank).map(|i| bracket(j, i)).collect());
            let powers = this.map(|j| value(Relator::Power(j))).collect();
            Layer { next: next.len(), brackets: brackets.collect(), powers }
        };
        Self { prime, rank, layers: (1..weighted.class()).map(layer).collect(), is_dual: false }
    }

    /// The algebra of class 2 on the dual space V* whose second layer is dual to the relations among
    /// the powers and commutators of V. Its automorphisms are the transposes of those of L_1 + L_2,
    /// and few relations here are many there. For p = 2 its bracket is symmetric, with [a, a] = a².
    pub(super) fn dual(&self) -> Option<Self> {
        let (layer, prime, rank) = (self.layers.first()?, self.prime, self.rank);
        let pairs = || (0..rank).flat_map(|j| (0..j).map(move |i| (j, i)));
        let brackets = pairs().map(|(j, i)| &layer.brackets[j][i]);
        let values: Vec<_> = layer.powers.iter().chain(brackets).cloned().collect();
        let relations = prime.kernel(&values);
        let mut powers = transpose(&relations, values.len());
        let mut brackets = vec![vec![Vector::zero(relations.len()); rank]; rank];
        for ((j, i), value) in pairs().zip(powers.split_off(rank)) {
            prime.add_multiple(&mut brackets[i][j], &value, prime.negate(1));
            brackets[j][i] = value;
        }
        if prime.get() == 2 {
            (0..rank).for_each(|j| brackets[j][j] = powers[j].clone());
        }
        let layers = vec![Layer { next: relations.len(), brackets, powers }];
        (!relations.is_empty()).then_some(Self { prime, rank, layers, is_dual: true })
    }

    /// The matrix of the map a ↦ [a, v] on layer k.
    pub(super) fn adjoint(&self, k: usize, v: &[Digit]) -> Vec<Vector> {
        let layer = &self.layers[k];
        layer.brackets.iter().map(|row| self.prime.combine(v, row, layer.next)).collect()
    }

    /// The p-th power of a vector in layer k.
    pub(super) fn power(&self, k: usize, a: &[Digit]) -> Vector {
        let layer = &self.layers[k];
        let mut power = self.prime.combine(a, &layer.powers, layer.next);
        if k == 0 && self.prime.get() == 2 && !self.is_dual {
            for j in (0..a.len()).filter(|&j| a[j] != 0) {
                (0..j)
                    .for_each(|i| self.prime.add_multiple(&mut power, &layer.brackets[j][i], a[i]));
            }
        }
        power
    }

    /// Whether each of `matrices` extends to an automorphism.
    pub(super) fn is_preserved_by(&self, matrices: &[Vec<Vector>]) -> bool {
        let mut subalgebra = Subalgebra::new(self);
        let basis = identity(self.rank);
        let traces: Vec<_> =
            basis.iter().enumerate().map(|(i, v)| subalgebra.trace(i, v)).collect();
        let preserves = |matrix: &Vec<Vector>| {
            matrix.iter().zip(&traces).enumerate().all(|(i, (v, t))| subalgebra.follows(i, v, t))
        };
        matrices.iter().all(preserves)
    }

    /// Bases of some characteristic subspaces of V: the centralisers of the layers, and the kernels
    /// of repeated powers, in L and in its largest abelian quotient.
    pub(super) fn characteristic_subspaces(&self) -> Vec<Vec<Vector>> {
        let (prime, rank) = (self.prime, self.rank);
        let mut subspaces: Vec<Vec<Vector>> = Vec::new();
        for layer in &self.layers {
            let column =
                |i: usize| layer.brackets.iter().flat_map(|row| row[i].iter()).copied().collect();
            subspaces.push(prime.kernel(&(0..rank).map(column).collect::<Vec<_>>()));
        }
        if self.layers.is_empty() {
            return subspaces;
        }
        // Squaring is linear only on the centre of the class 2 quotient.
        let domain = if prime.get() == 2 { subspaces[0].clone() } else { identity(rank) };
        let (mut powers, mut abelian_powers) = (domain.clone(), identity(rank));
        let mut derived = Vec::new();
        for (k, layer) in self.layers.iter().enumerate() {
            powers.iter_mut().for_each(|a| *a = self.power(k, a));
            let kernel = prime.kernel(&powers);
            subspaces.push(kernel.iter().map(|c| prime.combine(c, &domain, rank)).collect());

            let mut span = Echelon::new(prime);
            let old = derived.iter().map(|a: &Vector| self.power(k, a));
            let spanning = old.chain(layer.brackets.iter().flatten().cloned());
            derived = spanning.filter(|a| span.insert(a.clone())).collect();
            abelian_powers.iter_mut().for_each(|a| *a = span.reduce(self.power(k, a)));
            subspaces.push(prime.kernel(&abelian_powers));
            if powers.iter().chain(&abelian_powers).all(|a| a.is_zero()) {
                break;
            }
        }
        subspaces.retain(|basis| (1..rank).contains(&basis.len()));
        subspaces.sort_unstable();
        subspaces.dedup();
        subspaces
    }

    /// Dimensions that depend only on the line of `v`: ranks of its adjoint maps and their
    /// products, and of those of its powers.
    pub(super) fn point_profile(&self, v: &[Digit]) -> Vec<usize> {
        let (prime, mut profile) = (self.prime, Vec::new());
        let (mut product, mut power) = (identity(self.rank), Vector::from(v));
        for (k, layer) in self.layers.iter().enumerate() {
            let adjoint = self.adjoint(k, v);
            let of_power = |i: usize| {
                let column: Vec<_> = layer.brackets.iter().map(|row| row[i].clone()).collect();
                prime.combine(&power, &column, layer.next)
            };
            let mut of_power: Vec<_> = (0..self.rank).map(of_power).collect();
            product.iter_mut().for_each(|a| *a = prime.combine(a, &adjoint, layer.next));
            power = self.power(k, &power);
            profile.extend(
                [&adjoint, &product, &of_power].map(|rows| Echelon::spanned(prime, rows).rank()),
            );
            of_power.push(power.clone());
            profile
                .extend([Echelon::spanned(prime, &of_power).rank(), usize::from(!power.is_zero())]);
        }
        profile
    }

    /// Dimensions that depend only on the kernel H of a linear form on V: those of [A, H], and of
    /// it together with the powers of A, where A runs through the layers and through the terms of
    /// the series that repeated commutators with H make from H and from V.
    pub(super) fn hyperplane_profile(&self, form: &Vector) -> Vec<usize> {
        let (prime, mut profile) = (self.prime, Vec::new());
        let hyperplane = prime.annihilator(std::slice::from_ref(form), self.rank);
        let mut terms = [hyperplane.clone(), identity(self.rank)];
        for (k, layer) in self.layers.iter().enumerate() {
            let adjoints: Vec<_> = hyperplane.iter().map(|v| self.adjoint(k, v)).collect();
            let mut next_term = |term: &[Vector]| {
                let images = |a| adjoints.iter().map(move |map| prime.combine(a, map, layer.next));
                let mut span = Echelon::new(prime);
                let brackets = term.iter().flat_map(|a| images(a));
                let next: Vec<_> =
                    brackets.filter(|bracket| span.insert(bracket.clone())).collect();
                term.iter().for_each(|a| _ = span.insert(self.power(k, a)));
                profile.extend([next.len(), span.rank()]);
                next
            };
            if k > 0 {
                next_term(&identity(layer.powers.len()));
            }
            terms = terms.each_ref().map(|term| next_term(term));
        }
        profile
    }
}

/// How each new commutator and power of a subalgebra depends on the earlier ones.
pub(super) type Trace = Vec<Option<Vector>>;

/// The subalgebra that v_0, v_1, ... generate, with a basis made in a fixed order.
///
/// Two sequences have the same traces exactly when the map from one to the other extends to an
/// isomorphism of their subalgebras.
pub(super) struct Subalgebra<'a> {
    graded: &'a Graded,
    /// For each layer, a basis of the subalgebra's part, as vectors and for elimination.
    elements: Vec<Vec<Vector>>,
    bases: Vec<Basis>,
    /// For each v_i in turn, the dimension of each layer's part before v_i came.
    dimensions: Vec<usize>,
    /// For each v_i, its adjoint map on each layer.
    adjoints: Vec<Vec<Vec<Vector>>>,
}

impl<'a> Subalgebra<'a> {
    pub(super) fn new(graded: &'a Graded) -> Self {
        let sizes = [graded.rank].into_iter().chain(graded.layers.iter().map(|layer| layer.next));
        let bases: Vec<_> = sizes.map(|size| Basis::new(graded.prime, size)).collect();
        let (elements, dimensions) = (vec![Vec::new(); bases.len()], vec![0; bases.len()]);
        Self { graded, elements, bases, dimensions, adjoints: Vec::new() }
    }

    /// Sets v_i, drops those after it, and tells what that adds.
    pub(super) fn trace(&mut self, i: usize, v: &[Digit]) -> Trace {
        let mut trace = Trace::new();
        self.extend(i, v, |step| {
            trace.push(step);
            true
        });
        trace
    }

    /// Sets v_i, and tells whether that adds the given trace. If not, v_i is left unset.
    pub(super) fn follows(&mut self, i: usize, v: &[Digit], trace: &Trace) -> bool {
        let mut expected = trace.iter();
        self.extend(i, v, |step| expected.next() == Some(&step))
    }

    fn extend(
        &mut self,
        i: usize,
        v: &[Digit],
        mut go: impl FnMut(Option<Vector>) -> bool,
    ) -> bool {
        let Self { graded, elements, bases, dimensions, adjoints } = self;
        dimensions.truncate((i + 1) * bases.len());
        let before = &dimensions[i * bases.len()..];
        for ((elements, basis), &dimension) in elements.iter_mut().zip(&mut *bases).zip(before) {
            elements.truncate(dimension);
            basis.truncate(dimension);
        }
        adjoints.truncate(i);
        adjoints.push(Vec::with_capacity(graded.layers.len()));

        let mut place = |elements: &mut Vec<Vec<Vector>>, k: usize, a: Vector| {
            let step = bases[k].express_or_add(&a);
            if step.is_none() {
                elements[k].push(a);
            }
            go(step)
        };
        if !place(elements, 0, v.into()) {
            return false;
        }
        for (k, layer) in graded.layers.iter().enumerate() {
            adjoints[i].push(graded.adjoint(k, v));
            for number in 0..elements[k].len() {
                let (a, is_new) = (elements[k][number].clone(), number >= before[k]);
                if is_new && !place(elements, k + 1, graded.power(k, &a)) {
                    return false;
                }
                let partners = match (is_new, k) {
                    (false, _) => i..i + 1,
                    (true, 0) => 0..0,
                    (true, _) => 0..i + 1,
                };
                for adjoint in &adjoints[partners] {
                    if !place(elements, k + 1, graded.prime.combine(&a, &adjoint[k], layer.next)) {
                        return false;
                    }
                }
            }
        }
        dimensions.extend(elements.iter().map(Vec::len));
        true
    }
}
