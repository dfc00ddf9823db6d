/* Operations on number fields. field.rs documents each. */

#include "fields.h"

static GEN in_variable(GEN f, long variable) {
  f = shallowcopy(f);
  setvarn(f, variable);
  return f;
}

/* Round 4 makes an order maximal at each factor of the discriminant that is in fact prime. */
static int is_proved_maximal(GEN nf) {
  GEN primes = nf_get_ramified_primes(nf), rest = nf_get_disc(nf);
  FOR_EACH(i, primes) {
    if (!isprime(gel(primes, i))) return 0;
    Z_pvalrem(rest, gel(primes, i), &rest);
  }
  return is_pm1(rest);
}

/* The index of the polynomial seldom has to be factored, so that is tried first. */
GEN maximal_order(GEN f) {
  GEN nf = nfinit(mkvec2(f, utoipos(TRIAL_BOUND)), FIELD_PRECISION);
  if (is_proved_maximal(nf)) return nf;
  nf = nfinit(f, FIELD_PRECISION);
  if (!is_proved_maximal(nf)) pari_err_PRIME("nfinit", nf_get_disc(nf));
  return nf;
}

GEN make_field(GEN nf, GEN root, int is_maximal) {
  GEN torsion = is_maximal ? nfrootsof1(nf) : mkvec2(gen_2, gen_m1);
  return mkvec5(nf, algtobasis(nf, root), gel(torsion, 1), algtobasis(nf, gel(torsion, 2)),
                stoi(is_maximal));
}

GEN stabgen_field(GEN arguments) {
  GEN f = in_variable(as_polynomial(gel(arguments, 1)), 1), root = pol_x(1);
  GEN order = RgM_to_RgXV(gdiv(as_matrix(gel(arguments, 2)), gel(arguments, 3)), 1);
  if (!ZX_is_irred(f)) pari_err_IRREDPOL("field", f);
  if (degpol(f) == 2) return quadratic_field(f, order, gel(arguments, 4));
  if (degpol(f) > 1 && !poliscyclo(f)) {
    GEN reduced = polredbest(lg(order) > 1 ? mkvec2(f, order) : f, 1);
    f = gel(reduced, 1), root = lift_shallow(gel(reduced, 2));
  }
  return make_field(maximal_order(f), root, 1);
}

GEN stabgen_describe(GEN arguments) {
  GEN field = gel(arguments, 1), nf = NF(field);
  return mkvec5(ROOT(field), stoi(nf_get_r2(nf)), TORSION(field), nf_get_disc(nf),
                stoi(IS_MAXIMAL(field)));
}

/* What nffactor and nfroots may be given: they miss factors over an order that is not maximal. */
static GEN for_factoring(GEN field) { return IS_MAXIMAL(field) ? NF(field) : nf_get_pol(NF(field)); }

GEN stabgen_multiplication(GEN arguments) {
  return zk_multable(NF(gel(arguments, 1)), as_column(gel(arguments, 2)));
}

/* The roots of f if they are roots of unity of the field, else NULL. This is far quicker than
 * factoring, and covers the fields of group rings. */
static GEN roots_of_unity(GEN field, GEN f) {
  long order = poliscyclo(f), w = itos(TORSION(field));
  if (!order || w % order) return NULL;
  GEN roots = vectrunc_init(order + 1);
  for (long k = 1; k <= order; k++)
    if (ugcd(k, order) == 1)
      vectrunc_append(roots, nfpow_u(NF(field), ROOT_OF_UNITY(field), k * (w / order)));
  return roots;
}

GEN stabgen_roots(GEN arguments) {
  GEN field = gel(arguments, 1), f = as_polynomial(gel(arguments, 2));
  GEN roots = roots_of_unity(field, f);
  roots = matalgtobasis(NF(field), roots ? roots : nfroots(for_factoring(field), f));
  return is_pm1(Q_denom(roots)) ? roots : cgetg(1, t_VEC);
}

/* Newton's method from nf's own root, so that the embeddings keep their order at every precision. */
static GEN refine(GEN f, GEN z, long bits) {
  GEN derivative = ZX_deriv(f);
  long guard = 64 + gexpo(f) + degpol(f) * (maxss(gexpo(z), 0) + 1) +
               maxss(-gexpo(poleval(derivative, z)), 0);
  for (long round = 0, good = 32; round < 100; round++) {
    good = minss(2 * good, bits);
    z = gprec_w(z, nbits2prec(good + guard));
    GEN step = gdiv(poleval(f, z), poleval(derivative, z));
    z = gsub(z, step);
    if (good == bits && gexpo(step) < -bits) return z;
  }
  pari_err_PREC("refine");
  return NULL;
}

/* The images of y, good to 2^-bits: the real ones, one of each complex pair, then the others. */
static GEN embeddings(GEN nf, long bits) {
  GEN known = nf_get_roots(nf), roots = cgetg(nf_get_degree(nf) + 1, t_VEC);
  FOR_EACH(i, known) {
    gel(roots, i) = refine(nf_get_pol(nf), gel(known, i), bits);
    if (i > nf_get_r1(nf)) gel(roots, i + nf_get_r2(nf)) = conj_i(gel(roots, i));
  }
  return roots;
}

/* A bound on the bits that evaluating a polynomial of this degree at a root of nf may cost. */
static long growth(GEN nf, long degree) {
  return 16 + degree * (maxss(gexpo(nf_get_roots(nf)), 0) + 2);
}

static GEN integral_basis(GEN nf) { return RgV_to_RgM(nf_get_zk(nf), nf_get_degree(nf)); }

/* For each embedding of `base` and each root of the polynomial of `other`, the factor that vanishes
 * there, counted from 0; NULL unless this precision leaves just one that can. */
static GEN vanishing_factors(GEN base, GEN other, GEN factors, long bits) {
  long loss = maxss(gexpo(factors), 0) + growth(base, nf_get_degree(base)) +
              growth(other, nf_get_degree(other));
  GEN sigma = embeddings(base, bits + loss), tau = embeddings(other, bits + loss);
  GEN labels = cgetg(lg(sigma), t_VEC);
  FOR_EACH(i, sigma) {
    GEN row = gel(labels, i) = const_vec(lg(tau) - 1, NULL);
    FOR_EACH(k, factors) {
      GEN image = gsubst(gel(factors, k), 1, gel(sigma, i));
      FOR_EACH(j, tau) {
        pari_sp scratch = avma;
        if (gc_long(scratch, gexpo(poleval(image, gel(tau, j)))) > -bits / 2) continue;
        if (gel(row, j)) return NULL;
        gel(row, j) = stoi(k - 1);
      }
    }
    FOR_EACH(j, row) if (!gel(row, j)) return NULL;
  }
  return labels;
}

GEN stabgen_orbits(GEN arguments) {
  GEN field = gel(arguments, 1), base = NF(field), other = NF(gel(arguments, 2));
  GEN f = in_variable(nf_get_pol(other), 0), factors = roots_of_unity(field, f);
  if (factors)
    FOR_EACH(k, factors)
      gel(factors, k) = deg1pol(gen_1, gneg(nf_to_scalar_or_alg(base, gel(factors, k))), 0);
  else factors = liftpol_shallow(gel(nffactor(for_factoring(field), f), 1));

  GEN traces = cgetg(lg(factors), t_VEC), basis = integral_basis(other), labels = NULL;
  FOR_EACH(k, factors) {
    GEN sums = polsym_gen(gel(factors, k), NULL, degpol(f) - 1, nf_get_pol(base), NULL);
    GEN columns = cgetg(lg(sums), t_MAT);
    FOR_EACH(m, sums) gel(columns, m) = algtobasis(base, gel(sums, m));
    gel(traces, k) = RgM_mul(columns, basis);
  }
  for (long bits = 32; !labels; bits *= 2) labels = vanishing_factors(base, other, factors, bits);
  return mkvec2(traces, labels);
}

/* [log|σx|, arg(σx)/2π] over the embeddings σ, times 2^bits and rounded, for each product x. */
GEN logarithms(GEN nf, GEN products, long bits) {
  long degree = nf_get_degree(nf), r1 = nf_get_r1(nf), r2 = nf_get_r2(nf), height = 0, weight = 0;
  GEN basis = integral_basis(nf), factors = cgetg(lg(products), t_VEC);
  FOR_EACH(k, products) {
    GEN list = gel(factors, k) = shallowcopy(gmael(products, k, 1));
    FOR_EACH(i, list) {
      gel(list, i) = algtobasis(nf, gel(list, i));
      height = maxss(height, gexpo(gel(list, i)) + 2 * expi(Q_denom(gel(list, i))));
    }
    weight = maxss(weight, gexpo(gmael(products, k, 2)) + expu(lg(list)));
  }
  /* The norm of a nonzero integer is at least 1, so no conjugate is below 2^-(degree * height). */
  long evaluation = gexpo(basis) + growth(nf, degree), accuracy = bits + weight + 64;
  height += maxss(gexpo(nf_get_M(nf)), 0) + expu(degree) + 3;
  GEN roots = embeddings(nf, accuracy + evaluation + degree * height);
  long prec = nbits2prec(accuracy + expu(degree * height));

  GEN images = cgetg(r1 + r2 + 1, t_VEC), result = cgetg(lg(products), t_VEC);
  FOR_EACH(s, images) gel(images, s) = RgV_RgM_mul(gpowers(gel(roots, s), degree - 1), basis);
  FOR_EACH(k, products) {
    pari_sp scratch = avma;
    GEN sizes = cgetg(degree + 1, t_VEC), turns = cgetg(degree + 1, t_VEC);
    FOR_EACH(s, images) {
      GEN sum = gen_0;
      FOR_EACH(i, gel(factors, k)) {
        GEN value = gtofp(RgV_dotproduct(gel(images, s), gmael(factors, k, i)), prec);
        sum = gadd(sum, gmul(gmael3(products, k, 2, i), glog(value, prec)));
      }
      gel(sizes, s) = ground(gmul2n(real_i(sum), bits));
      gel(turns, s) = ground(gmul2n(gdiv(imag_i(sum), Pi2n(1, prec)), bits));
      if (s > r1) gel(sizes, s + r2) = gel(sizes, s), gel(turns, s + r2) = negi(gel(turns, s));
    }
    gel(result, k) = gerepilecopy(scratch, mkvec2(sizes, turns));
  }
  return result;
}

/* The integers whose logarithms, as above, are the columns. The trace of such an integer times a
 * member of the integral basis is a rational integer, so it can be rounded. */
GEN from_logarithms(GEN nf, GEN sizes, GEN turns, long bits) {
  long degree = nf_get_degree(nf), prec = nbits2prec(bits + 64), error;
  GEN basis = integral_basis(nf), traces = cgetg(lg(sizes), t_MAT);
  GEN images = embeddings(nf, bits + gexpo(basis) + growth(nf, degree));
  FOR_EACH(s, images) gel(images, s) = RgV_RgM_mul(gpowers(gel(images, s), degree - 1), basis);
  FOR_EACH(k, traces) {
    GEN sum = zerovec(degree);
    FOR_EACH(s, images) {
      GEN log = mkcomplex(itor(gcoeff(sizes, s, k), prec), mulir(gcoeff(turns, s, k), Pi2n(1, prec)));
      sum = gadd(sum, gmul(gexp(gmul2n(log, -bits), prec), gel(images, s)));
    }
    gel(traces, k) = as_column(grndtoi(real_i(sum), &error));
    if (error > -32) pari_err_PREC("from_logarithms");
  }
  GEN elements = QM_gauss(nf_get_Tr(nf), traces);
  if (!RgM_is_ZM(elements)) pari_err_PREC("from_logarithms");
  return elements;
}

GEN stabgen_element_logs(GEN arguments) {
  GEN products = as_matrix(gel(arguments, 2));
  settyp(products, t_VEC);
  FOR_EACH(k, products) gel(products, k) = to_famat_shallow(gel(products, k), gen_1);
  return logarithms(NF(gel(arguments, 1)), products, itos(gel(arguments, 3)));
}

GEN stabgen_norm_modulo(GEN arguments) {
  GEN p = gel(arguments, 3), x = FpC_red(as_column(gel(arguments, 2)), p);
  return FpM_det(FpM_red(zk_multable(NF(gel(arguments, 1)), x), p), p);
}
