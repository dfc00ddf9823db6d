/* Operations for orders over the integers of a field. ideals.rs documents each. */

#include "fields.h"

static GEN nf_of(GEN arguments) { return NF(gel(arguments, 1)); }

/* Element j, from 1, of a vector over the field whose coordinates are listed one after another. */
static GEN component(GEN nf, GEN coordinates, long j) {
  long degree = nf_get_degree(nf);
  return as_column(vecslice(coordinates, (j - 1) * degree + 1, j * degree));
}

/* The matrix over the field that has such vectors as its columns. */
static GEN over_field(GEN nf, GEN vectors) {
  GEN matrix = cgetg(lg(vectors), t_MAT);
  FOR_EACH(i, vectors) {
    GEN column = gel(matrix, i) = cgetg((lg(gel(vectors, i)) - 1) / nf_get_degree(nf) + 1, t_COL);
    FOR_EACH(j, column) gel(column, j) = component(nf, gel(vectors, i), j);
  }
  return matrix;
}

GEN stabgen_pseudo_basis(GEN arguments) {
  GEN nf = nf_of(arguments), vectors = over_field(nf, gel(arguments, 2)), denominator;
  GEN form = nfhnf(nf, mkvec2(vectors, const_vec(lg(vectors) - 1, gen_1)));
  GEN rows = vectrunc_init(nbrows(vectors) * nf_get_degree(nf) + 1);
  FOR_EACH(j, gel(form, 1)) {
    GEN line = gmael(form, 1, j), ideal = idealhnf(nf, gmael(form, 2, j));
    FOR_EACH(a, ideal) {
      GEN parts = cgetg(lg(line), t_VEC);
      FOR_EACH(i, line) gel(parts, i) = algtobasis(nf, nfmul(nf, gel(ideal, a), gel(line, i)));
      vectrunc_append(rows, shallowconcat1(parts));
    }
  }
  rows = Q_remove_denom(rows, &denominator);
  return mkvec2(rows, denominator ? denominator : gen_1);
}

GEN stabgen_determinants(GEN arguments) {
  GEN nf = nf_of(arguments), matrices = gel(arguments, 2), values = cgetg(lg(matrices), t_VEC);
  FOR_EACH(i, matrices) {
    pari_sp scratch = avma;
    GEN x = gel(matrices, i);
    GEN value = nf_get_degree(nf) == 1 ? integer_determinant(as_matrix(x))
                                       : det(matbasistoalg(nf, over_field(nf, x)));
    gel(values, i) = gerepilecopy(scratch, algtobasis(nf, value));
  }
  return values;
}

GEN stabgen_residue_group(GEN arguments) {
  return Idealstar(nf_of(arguments), gel(arguments, 2), nf_INIT);
}

GEN stabgen_residue_logs(GEN arguments) {
  GEN nf = nf_of(arguments), bid = gel(arguments, 2), elements = as_matrix(gel(arguments, 3));
  GEN orders = bid_get_cyc(bid), logs = cgetg(lg(elements), t_VEC);
  FOR_EACH(i, elements)
    gel(logs, i) = lg(orders) == 1 ? orders : ideallog(nf, gel(elements, i), bid);
  return mkvec2(orders, logs);
}

GEN stabgen_short_vectors(GEN arguments) {
  GEN gram = as_matrix(gel(arguments, 1)), bound = gel(arguments, 2), found = cgetg(1, t_VEC);
  if (!qfgaussred_positive(RgM_gtofp(gram, nbits2prec(128 + 2 * lg(gram) * gexpo(gram)))))
    return found;
  GEN basis = lllgramint(gram);
  gram = qf_apply_ZM(gram, basis);
  /* The values are integers, so the slack covers rounding; the exact test removes it again. */
  GEN vectors = gel(qfminim0(gram, gadd(bound, ghalf), NULL, 2, nbits2prec(128 + gexpo(gram))), 3);
  found = vectrunc_init(lg(vectors));
  FOR_EACH(i, vectors)
    if (cmpii(qfeval(gram, gel(vectors, i)), bound) <= 0)
      vectrunc_append(found, ZM_ZC_mul(basis, gel(vectors, i)));
  return found;
}

GEN stabgen_quaternion_kind(GEN arguments) {
  GEN nf = nf_of(arguments), pair = as_matrix(gel(arguments, 2));
  GEN a = nfsign(nf, gel(pair, 1)), b = nfsign(nf, gel(pair, 2));
  long ramified = 0;
  FOR_EACH(i, a) ramified += a[i] && b[i];
  return mkvec2s(ramified, !ramified && nfhilbert(nf, gel(pair, 1), gel(pair, 2)) == 1);
}

GEN stabgen_conic_point(GEN arguments) {
  GEN nf = nf_of(arguments), pair = as_matrix(gel(arguments, 2)), point;
  GEN a = nf_to_scalar_or_alg(nf, gel(pair, 1)), b = nf_to_scalar_or_alg(nf, gel(pair, 2));
  GEN f = deg2pol_shallow(gen_1, gen_0, gneg(a), 0), roots = nfroots(nf, f);
  if (lg(roots) > 1) point = mkvec3(gel(roots, 1), gen_1, gen_0);
  else if (nf_get_degree(nf) == 1) point = qfsolve(diagonal(mkvec3(gen_1, gneg(a), gneg(b))));
  else {
    GEN solution = rnfisnorm(rnfisnorminit(nf_get_pol(nf), f, 1), b, 0);
    if (!gequal1(gel(solution, 2))) return cgetg(1, t_VEC);
    GEN x = liftpol_shallow(gel(solution, 1));
    point = mkvec3(polcoef_i(x, 0, 0), polcoef_i(x, 1, 0), gen_1);
  }
  return Q_primpart(matalgtobasis(nf, point));
}

GEN stabgen_mennicke_matrix(GEN arguments) {
  GEN nf = nf_of(arguments), level = gel(arguments, 2), w = gel(arguments, 3), a, p;
  long degree = nf_get_degree(nf);
  /* The digits of the counter, in a base that grows with it, are the coordinates of (a - 1)/level. */
  pari_sp scratch = avma;
  for (ulong counter = 1;; counter++, set_avma(scratch)) {
    ulong rest = counter, base = 3 + expu(counter);
    a = cgetg(degree + 1, t_COL);
    for (long i = degree; i; i--, rest /= base) gel(a, i) = muliu(level, rest % base);
    gel(a, 1) = addiu(gel(a, 1), 1);
    p = nfnorm(nf, a);
    if (dvdii(subiu(p, 1), w) && isprime(p)) break;
  }
  GEN primes = gel(Z_factor(w), 1), b = gen_0;
  for (int generates = 0; !generates;) {
    b = addii(b, level), generates = !dvdii(b, p);
    FOR_EACH(i, primes)
      if (equali1(Fp_pow(b, diviiexact(subiu(p, 1), gel(primes, i)), p))) generates = 0;
  }
  GEN modulus = mulii(level, b), inverse = algtobasis(nf, nfdiv(nf, p, a));
  GEN d = centermod(ZC_Z_mul(inverse, Fp_inv(p, modulus)), modulus);
  GEN c = nfdiv(nf, nfsub(nf, nfmul(nf, a, d), gen_1), b);
  return matalgtobasis(nf, mkvec4(a, b, c, d));
}
