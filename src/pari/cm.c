/* The units of a CM field K, from those of its real subfield.
 *
 * The real units and the roots of unity have index 1 or 2 in all units (Hasse), and the index is 2
 * exactly when a product of distinct generators of theirs is a square in K. */

#include "fields.h"

/* The complex conjugate of y, or NULL. In a CM field the form Tr(x conj(x')) is integral, and
 * rounding it gives the conjugation. The caller proves that the fixed field is totally real. */
static GEN conjugation(GEN nf) {
  GEN f = nf_get_pol(nf), y = pol_x(1);
  if (poliscyclo(f)) return QXQ_inv(y, f);
  long error;
  GEN form = grndtoi(gram_matrix(nf_get_G(nf)), &error);
  if (error > -16) return NULL;
  GEN image = nf_to_scalar_or_alg(nf, RgM_RgC_mul(QM_gauss(nf_get_Tr(nf), form), algtobasis(nf, y)));
  return typ(image) == t_POL && gequal0(RgX_RgXQ_eval(f, image, f)) ? image : NULL;
}

/* The polynomial of a generator of the real subfield, which is put in *generator; or NULL. */
static GEN real_subfield(GEN nf, GEN *generator) {
  GEN f = nf_get_pol(nf), y = pol_x(1), conjugate = conjugation(nf);
  if (!conjugate) return NULL;
  GEN trace = RgX_add(y, conjugate), norm = RgXQ_mul(y, conjugate, f);
  /* Each pair of embeddings of Q(trace, norm) agrees on trace + k norm for one k at most. */
  for (long k = 0; k < degpol(f) * degpol(f); k++) {
    *generator = gadd(trace, gmulsg(k, norm));
    if (typ(*generator) != t_POL) continue;
    GEN g = ZX_radical(QXQ_charpoly(*generator, f, 1));
    if (2 * degpol(g) >= degpol(f))
      return 2 * degpol(g) == degpol(f) && ZX_sturm_irred(g) == degpol(g) ? g : NULL;
  }
  return NULL;
}

/* The coefficients of an element as a polynomial in y. */
static GEN in_powers(GEN nf, GEN x) { return Rg_to_RgC(nf_to_scalar_or_alg(nf, x), nf_get_degree(nf)); }

/* Keeps of the columns of `products` those combinations, modulo 2, that are squares modulo the
 * primes of degree 1 over p. Returns how many such primes there are. */
static long keep_squares(GEN *products, GEN units, GEN f, ulong p) {
  GEN roots = Flx_roots(ZX_to_Flx(f, p), p), symbols = cgetg(lg(units), t_MAT);
  if (lg(roots) == 1) return 0;
  FOR_EACH(k, units) {
    GEN unit = RgX_to_Flx(gel(units, k), p);
    gel(symbols, k) = cgetg(lg(roots), t_VECSMALL);
    FOR_EACH(i, roots) coeff(symbols, i, k) = krouu(Flx_eval(unit, roots[i], p), p) < 0;
  }
  *products = Flm_mul(*products, Flm_ker(Flm_mul(symbols, *products, 2), 2), 2);
  return lg(roots) - 1;
}

/* Replaces one of the units, whose last is the root of unity, by a square root if there is one. */
static void take_square_root(GEN field, GEN units) {
  /* A unit that is no square passes this many tests with a chance near one in a million. */
  enum { CONVINCING = 20 };
  GEN nf = NF(field), f = nf_get_pol(nf), polynomials = cgetg(lg(units), t_VEC);
  GEN products = matid_Flm(lg(units) - 1);
  FOR_EACH(k, units) gel(polynomials, k) = RgV_to_RgX(in_powers(nf, gel(units, k)), 1);
  ulong w = itou(TORSION(field));
  for (ulong p = w + 1, passed = 0; lg(products) > 1; p += w) {
    if (!uisprime(p) || !umodiu(nf_get_index(nf), p)) continue;
    long before = lg(products), tests = keep_squares(&products, polynomials, f, p);
    passed = lg(products) < before ? 0 : passed + tests;
    if (lg(products) != 2 || passed < CONVINCING) continue;
    GEN square = nf_to_scalar_or_alg(nf, nffactorback(nf, units, zc_to_ZC(gel(products, 1))));
    GEN roots = nfroots(nf, mkpoln(3, gen_1, gen_0, gneg(square)));
    if (lg(roots) > 1) {
      /* The root of unity is no square by itself, so the first factor is another unit. */
      long first = 1;
      while (!coeff(products, first, 1)) first++;
      gel(units, first) = algtobasis(nf, gel(roots, 1));
      return;
    }
    passed = 0;
  }
}

/* The fundamental units, and in *bnf what they rest on. NULL unless K is CM, with small units. */
GEN units_from_real_subfield(GEN field, GEN *bnf) {
  GEN nf = NF(field), generator, g = nf_get_r1(nf) ? NULL : real_subfield(nf, &generator);
  if (!g) return NULL;
  /* In small degree PARI's own factor base can be too small to give relations: for the 13th roots of
   * unity it takes 14 times as long. From degree 14 on, it is the better one. */
  enum { RELATIONS_PER_IDEAL = 4 }; /* the default */
  double bach = degpol(g) <= 12 ? 0.2 : 0;
  GEN real = Buchall_param(maximal_order(g), bach, bach, RELATIONS_PER_IDEAL, nf_FORCE, FIELD_PRECISION);
  GEN small = bnf_build_cheapfu(real);
  if (!small) return NULL;
  GEN powers = QXQ_powers(generator, degpol(g) - 1, nf_get_pol(nf));
  settyp(powers, t_MAT);
  FOR_EACH(m, powers) gel(powers, m) = algtobasis(nf, gel(powers, m));
  GEN units = cgetg(lg(small) + 1, t_VEC);
  FOR_EACH(k, small)
    gel(units, k) = RgM_RgC_mul(powers, in_powers(bnf_get_nf(real), gel(small, k)));
  gel(units, lg(small)) = ROOT_OF_UNITY(field);
  take_square_root(field, units);
  *bnf = real;
  return vec_shorten(units, lg(small) - 1);
}
