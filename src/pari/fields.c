/* Operations on number fields and their units. field.rs and units.rs document each.
 *
 * An element is a column of coordinates in the integral basis. A field's own polynomial is in y,
 * and polynomials over it are in x. */

#include "binding.h"

/* A field is [nf, a root of the polynomial that it was made from, w, a primitive w-th root of 1]. */
#define NF(field) gel(field, 1)
#define ROOT(field) gel(field, 2)
#define TORSION(field) gel(field, 3)
#define ROOT_OF_UNITY(field) gel(field, 4)

/* Its units are [field, bnf or 0, generators in factored form with the root of unity last]. */
#define FIELD(units) gel(units, 1)
#define BNF(units) gel(units, 2)
#define GENERATORS(units) gel(units, 3)

static GEN in_variable(GEN f, long variable) {
  f = shallowcopy(f);
  setvarn(f, variable);
  return f;
}

GEN stabgen_field(GEN arguments) {
  GEN f = in_variable(as_polynomial(gel(arguments, 1)), 1), root = pol_x(1);
  if (degpol(f) > 1 && !poliscyclo(f)) {
    GEN reduced = polredbest(f, 1);
    f = gel(reduced, 1), root = lift_shallow(gel(reduced, 2));
  }
  GEN nf = nfinit(f, nbits2prec(128)), torsion = nfrootsof1(nf);
  return mkvec4(nf, algtobasis(nf, root), gel(torsion, 1), algtobasis(nf, gel(torsion, 2)));
}

GEN stabgen_describe(GEN arguments) {
  GEN field = gel(arguments, 1), nf = NF(field);
  return mkvec4(ROOT(field), stoi(nf_get_r2(nf)), TORSION(field), nf_get_disc(nf));
}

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
  return matalgtobasis(NF(field), roots ? roots : nfroots(NF(field), f));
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
  else factors = liftpol_shallow(gel(nffactor(base, f), 1));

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

static GEN factored(GEN x) { return typ(x) == t_MAT ? x : to_famat_shallow(x, gen_1); }

/* [log|σx|, arg(σx)/2π] over the embeddings σ, times 2^bits and rounded, for each product x. */
static GEN logarithms(GEN nf, GEN products, long bits) {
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

GEN stabgen_element_logs(GEN arguments) {
  GEN products = as_matrix(gel(arguments, 2));
  settyp(products, t_VEC);
  FOR_EACH(k, products) gel(products, k) = factored(gel(products, k));
  return logarithms(NF(gel(arguments, 1)), products, itos(gel(arguments, 3)));
}

GEN stabgen_norm_modulo(GEN arguments) {
  GEN p = gel(arguments, 3), x = FpC_red(as_column(gel(arguments, 2)), p);
  return FpM_det(FpM_red(zk_multable(NF(gel(arguments, 1)), x), p), p);
}

GEN stabgen_units(GEN arguments) {
  GEN field = gel(arguments, 1), nf = NF(field);
  long rank = nf_get_r1(nf) + nf_get_r2(nf) - 1;
  GEN bnf = rank ? Buchall(nf, nf_FORCE, nbits2prec(128)) : gen_0;
  GEN generators = rank ? shallowcopy(gel(bnfunits(bnf, NULL), 1)) : cgetg(2, t_VEC);
  gel(generators, rank + 1) = ROOT_OF_UNITY(field);
  FOR_EACH(k, generators) gel(generators, k) = factored(gel(generators, k));
  return mkvec3(field, bnf, generators);
}

GEN stabgen_certify(GEN arguments) { return stoi(bnfcertify(BNF(gel(arguments, 1)))); }

GEN stabgen_unit_logs(GEN arguments) {
  GEN units = gel(arguments, 1);
  return logarithms(NF(FIELD(units)), GENERATORS(units), itos(gel(arguments, 2)));
}

/* Generator k multiplied out, or only modulo the modulus if that is not 0. */
static GEN unit(GEN units, long k, GEN modulus, GEN *bid) {
  GEN nf = NF(FIELD(units)), product = gel(GENERATORS(units), k);
  if (k == lg(GENERATORS(units)) - 1) return ROOT_OF_UNITY(FIELD(units));
  if (nbrows(product) <= 16 && gexpo(gel(product, 2)) <= 4) return nffactorback(nf, product, NULL);
  GEN small = signe(modulus) ? bnf_build_cheapfu(BNF(units)) : NULL;
  if (small) return gel(small, k);
  if (!signe(modulus)) return gel(bnf_build_units(BNF(units)), k + 1); /* after the torsion */
  if (!*bid) *bid = Idealstar(nf, modulus, nf_INIT);
  return famat_to_nf_moddivisor(nf, gel(product, 1), gel(product, 2), *bid);
}

GEN stabgen_unit_products(GEN arguments) {
  GEN units = gel(arguments, 1), exponents = gel(arguments, 2), modulus = gel(arguments, 3);
  GEN nf = NF(FIELD(units)), ideal = scalarmat(modulus, nf_get_degree(nf)), bid = NULL;
  GEN products = const_vec(lg(exponents) - 1, col_ei(nf_get_degree(nf), 1));
  FOR_EACH(k, GENERATORS(units)) {
    GEN base = NULL;
    FOR_EACH(i, exponents) {
      GEN e = gmael(exponents, i, k);
      if (!signe(e)) continue;
      if (!base) base = algtobasis(nf, unit(units, k, modulus, &bid));
      pari_sp scratch = avma;
      GEN power = signe(modulus) ? nfpowmodideal(nf, base, e, ideal) : nfpow(nf, base, e);
      GEN product = algtobasis(nf, nfmul(nf, gel(products, i), power));
      gel(products, i) = gerepilecopy(scratch, signe(modulus) ? FpC_red(product, modulus) : product);
    }
  }
  return products;
}

/* The power of the prime in the largest ideal on which x -> Tr(dx) is integral for each d in duals. */
static long conductor_exponent(GEN nf, GEN prime, GEN duals) {
  long exponent = 0, different = idealval(nf, nf_get_diff(nf), prime);
  FOR_EACH(j, duals)
    if (!gequal0(gel(duals, j)))
      exponent = maxss(exponent, -nfval(nf, gel(duals, j), prime) - different);
  return exponent;
}

GEN stabgen_local_logs(GEN arguments) {
  GEN units = gel(arguments, 1), nf = NF(FIELD(units)), p = gel(arguments, 2);
  GEN duals = gdiv(QM_gauss(nf_get_Tr(nf), as_matrix(gel(arguments, 3))), gel(arguments, 4));
  GEN elements = as_matrix(gel(arguments, 5)), primes = idealprimedec(nf, p);
  GEN result = vectrunc_init(lg(primes));
  FOR_EACH(i, primes) {
    pari_sp scratch = avma;
    GEN prime = gel(primes, i);
    long exponent = conductor_exponent(nf, prime, duals);
    if (!exponent) continue;
    GEN bid = Idealstarprk(nf, prime, exponent, nf_INIT), orders = bid_get_cyc(bid);
    GEN unit_logs = cgetg(lg(GENERATORS(units)), t_VEC), logs = cgetg(lg(elements), t_VEC);
    FOR_EACH(k, unit_logs) gel(unit_logs, k) = ideallog(nf, gel(GENERATORS(units), k), bid);
    FOR_EACH(k, logs) {
      GEN x = gel(elements, k);
      gel(logs, k) = ZC_prdvd(x, prime) ? zerocol(lg(orders) - 1) : ideallog(nf, x, bid);
    }
    vectrunc_append(result, gerepilecopy(scratch, mkvec4(pr_hnf(nf, prime), orders, unit_logs, logs)));
  }
  return result;
}
