/* Operations on the units of a number field. units.rs documents each. */

#include "fields.h"

/* The units are [field, the bnf that they rest on or 0, generators in factored form with the root
 * of unity last]. Each factor is integral. */
#define FIELD(units) gel(units, 1)
#define BNF(units) gel(units, 2)
#define GENERATORS(units) gel(units, 3)

/* An element or a product, as a product of integral columns. */
static GEN factored(GEN nf, GEN x) {
  if (typ(x) != t_MAT) x = to_famat_shallow(x, gen_1);
  GEN factors = coltrunc_init(2 * nbrows(x) + 1), exponents = coltrunc_init(2 * nbrows(x) + 1);
  FOR_EACH(i, gel(x, 1)) {
    GEN denominator, e = gcoeff(x, i, 2);
    if (!signe(e)) continue;
    vectrunc_append(factors, Q_remove_denom(algtobasis(nf, gcoeff(x, i, 1)), &denominator));
    vectrunc_append(exponents, e);
    if (!denominator) continue;
    vectrunc_append(factors, algtobasis(nf, denominator));
    vectrunc_append(exponents, negi(e));
  }
  return mkmat2(factors, exponents);
}

static GEN fundamental_units(GEN field, GEN *bnf) {
  GEN nf = NF(field), found;
  if (nf_get_r1(nf) + nf_get_r2(nf) == 1) return cgetg(1, t_VEC);
  if (nf_get_degree(nf) == 2 && (found = quadratic_unit(field))) return mkvec(found);
  if ((found = units_from_real_subfield(field, bnf))) return found;
  *bnf = Buchall(nf, nf_FORCE, FIELD_PRECISION);
  found = gel(bnfunits(*bnf, NULL), 1);
  return vec_shorten(found, lg(found) - 2);
}

GEN stabgen_units(GEN arguments) {
  GEN field = gel(arguments, 1), bnf = gen_0;
  GEN generators = signe(gel(arguments, 2)) ? fundamental_units(field, &bnf) : cgetg(1, t_VEC);
  generators = vec_append(generators, ROOT_OF_UNITY(field));
  FOR_EACH(k, generators) gel(generators, k) = factored(NF(field), gel(generators, k));
  return mkvec3(field, bnf, generators);
}

GEN stabgen_units_with_logs(GEN arguments) {
  GEN field = gel(arguments, 1), sizes = as_matrix(gel(arguments, 2)), turns = as_matrix(gel(arguments, 3));
  GEN generators = from_logarithms(NF(field), sizes, turns, itos(gel(arguments, 4)));
  settyp(generators, t_VEC);
  generators = vec_append(generators, ROOT_OF_UNITY(field));
  FOR_EACH(k, generators) gel(generators, k) = factored(NF(field), gel(generators, k));
  return mkvec3(field, gen_0, generators);
}

GEN hypothesis(GEN bnf) {
  GEN nf = bnf_get_nf(bnf);
  long n = nf_get_degree(nf);
  GEN shape = gmul(gdiv(mpfact(n), powuu(n, n)), gpowgs(divur(4, mppi(DEFAULTPREC)), nf_get_r2(nf)));
  GEN minkowski = gmul(shape, gsqrt(absi(nf_get_disc(nf)), DEFAULTPREC));
  return mkvec3(stoi(n), ceil_safe(minkowski), ceil_safe(bnf_get_reg(bnf)));
}

GEN stabgen_hypothesis(GEN arguments) {
  GEN bnf = BNF(gel(arguments, 1));
  return typ(bnf) == t_INT ? cgetg(1, t_VEC) : mkvec(hypothesis(bnf));
}

GEN stabgen_certify(GEN arguments) { return stoi(bnfcertify(BNF(gel(arguments, 1)))); }

GEN stabgen_unit_factors(GEN arguments) { return GENERATORS(gel(arguments, 1)); }

GEN stabgen_unit_logs(GEN arguments) {
  GEN units = gel(arguments, 1);
  return logarithms(NF(FIELD(units)), GENERATORS(units), itos(gel(arguments, 2)));
}

/* A common multiple of the primes below those that divide some factor. */
static GEN support(GEN nf, GEN factors) {
  GEN multiple = gen_1;
  FOR_EACH(i, factors) multiple = lcmii(multiple, nfnorm(nf, gel(factors, i)));
  return multiple;
}

/* A product that is a unit, modulo m. Its factors need not be units: at the few small primes where
 * they are not, powers of a uniformiser are taken out of them. The rest of m is not factored. */
static GEN product_modulo(GEN nf, GEN factors, GEN exponents, GEN m) {
  GEN coprime = Z_ppo(m, support(nf, factors)), shared = diviiexact(m, coprime);
  GEN ideal = scalarmat(coprime, nf_get_degree(nf)), product = algtobasis(nf, gen_1);
  if (!is_pm1(coprime))
    FOR_EACH(i, factors) {
      pari_sp scratch = avma;
      GEN power = nfpowmodideal(nf, FpC_red(gel(factors, i), coprime), gel(exponents, i), ideal);
      product = gerepilecopy(scratch, FpC_red(algtobasis(nf, nfmul(nf, product, power)), coprime));
    }
  if (is_pm1(shared)) return product;
  GEN primes = idealfactor(nf, shared), residues = cgetg(nbrows(primes) + 1, t_VEC);
  FOR_EACH(i, residues) {
    GEN prime = gcoeff(primes, i, 1), k = gcoeff(primes, i, 2);
    GEN exponent = mulii(subiu(pr_norm(prime), 1), powii(pr_get_p(prime), k));
    gel(residues, i) =
        famat_makecoprime(nf, factors, exponents, prime, idealpow(nf, prime, k), exponent);
  }
  GEN other = algtobasis(nf, idealchinese(nf, primes, residues));
  FOR_EACH(j, other) gel(other, j) = Z_chinese(gel(product, j), gel(other, j), coprime, shared);
  return other;
}

static int is_unit(GEN nf, GEN factors, GEN exponents) {
  GEN primes = gel(idealfactor(nf, support(nf, factors)), 1);
  FOR_EACH(j, primes) {
    GEN sum = gen_0;
    FOR_EACH(i, factors)
      sum = addii(sum, mulis(gel(exponents, i), nfval(nf, gel(factors, i), gel(primes, j))));
    if (signe(sum)) return 0;
  }
  return 1;
}

GEN stabgen_unit_modulo(GEN arguments) {
  GEN nf = NF(gel(arguments, 1));
  GEN product = factored(nf, mkmat2(as_column(as_matrix(gel(arguments, 2))), as_column(gel(arguments, 3))));
  if (!is_unit(nf, gel(product, 1), gel(product, 2))) return cgetg(1, t_VEC);
  return mkvec(product_modulo(nf, gel(product, 1), gel(product, 2), gel(arguments, 4)));
}

/* Generator k multiplied out, or only modulo the modulus if that is not 0. */
static GEN unit(GEN units, long k, GEN modulus) {
  GEN nf = NF(FIELD(units)), product = gel(GENERATORS(units), k);
  /* Up to 16 factors with exponents below 32 cannot swell. Only a bnf gives more than one. */
  if (nbrows(product) <= 16 && gexpo(gel(product, 2)) <= 4) return nffactorback(nf, product, NULL);
  GEN small = signe(modulus) ? bnf_build_cheapfu(BNF(units)) : NULL;
  if (small) return gel(small, k);
  if (!signe(modulus)) return gel(bnf_build_units(BNF(units)), k + 1); /* after the torsion */
  return product_modulo(nf, gel(product, 1), gel(product, 2), modulus);
}

GEN stabgen_unit_products(GEN arguments) {
  GEN units = gel(arguments, 1), exponents = gel(arguments, 2), modulus = gel(arguments, 3);
  GEN nf = NF(FIELD(units)), ideal = scalarmat(modulus, nf_get_degree(nf));
  GEN products = const_vec(lg(exponents) - 1, col_ei(nf_get_degree(nf), 1));
  if (equali1(modulus)) return products;
  FOR_EACH(k, GENERATORS(units)) {
    GEN base = NULL, inverse = NULL;
    FOR_EACH(i, exponents) {
      GEN e = gmael(exponents, i, k);
      if (!signe(e)) continue;
      if (!base) {
        base = algtobasis(nf, unit(units, k, modulus));
        if (signe(modulus)) base = FpC_red(base, modulus);
      }
      if (signe(e) < 0 && !inverse)
        inverse = signe(modulus) ? nfpowmodideal(nf, base, gen_m1, ideal) : nfinv(nf, base);
      pari_sp scratch = avma;
      GEN x = signe(e) < 0 ? inverse : base, n = absi_shallow(e);
      GEN power = signe(modulus) ? nfpowmodideal(nf, x, n, ideal) : nfpow(nf, x, n);
      GEN product = algtobasis(nf, nfmul(nf, gel(products, i), power));
      gel(products, i) = gerepilecopy(scratch, signe(modulus) ? FpC_red(product, modulus) : product);
    }
  }
  return products;
}

/* The power of the prime in the largest ideal on which x -> Tr(dx) is integral for each d in duals. */
static long conductor_exponent(GEN nf, GEN prime, GEN duals) {
  long exponent = 0, e = pr_get_e(prime);
  long different = dvdui(e, pr_get_p(prime)) ? idealval(nf, nf_get_diff(nf), prime) : e - 1;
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
