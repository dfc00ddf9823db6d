/* Ideal classes, the generators of a principal ideal, and logarithms modulo an ideal.
 * classes.rs documents each operation. A rational matrix travels as [numerators, denominator]. */

#include "fields.h"

/* The generators of an ideal are [nf, the units and then one generator, all in factored form]. */
#define MEMBERS(generators) gel(generators, 2)

static GEN from_fraction(GEN fraction) {
  return RgM_Rg_div(as_matrix(gel(fraction, 1)), gel(fraction, 2));
}

static GEN to_fraction(GEN x) {
  GEN denominator, numerators = Q_remove_denom(x, &denominator);
  return mkvec2(numerators, denominator ? denominator : gen_1);
}

/* PARI takes any square matrix for an ideal in Hermite form. */
static GEN as_ideal(GEN fraction) {
  return RgM_Rg_div(ZM_hnf(as_matrix(gel(fraction, 1))), gel(fraction, 2));
}

GEN stabgen_ideal_quotient(GEN arguments) {
  GEN nf = NF(gel(arguments, 1)), above = gel(arguments, 2), below = gel(arguments, 3), x = gen_1;
  FOR_EACH(i, above) x = idealmul(nf, x, as_ideal(gel(above, i)));
  FOR_EACH(i, below) x = idealdiv(nf, x, as_ideal(gel(below, i)));
  GEN fraction = to_fraction(idealhnf(nf, x));
  gel(fraction, 1) = ZM_lll(gel(fraction, 1), 0.99, LLL_INPLACE);
  return fraction;
}

GEN stabgen_class_group(GEN arguments) {
  return Buchall(NF(gel(arguments, 1)), nf_FORCE, FIELD_PRECISION);
}

GEN stabgen_class_hypothesis(GEN arguments) { return hypothesis(gel(arguments, 1)); }

GEN stabgen_certify_classes(GEN arguments) { return stoi(bnfcertify(gel(arguments, 1))); }

GEN stabgen_is_principal(GEN arguments) {
  return stoi(ZV_equal0(bnfisprincipal0(gel(arguments, 1), as_ideal(gel(arguments, 2)), 0)));
}

static GEN factored(GEN x) { return typ(x) == t_MAT ? x : to_famat_shallow(x, gen_1); }

GEN stabgen_ideal_generators(GEN arguments) {
  GEN bnf = gel(arguments, 1), ideal = as_ideal(gel(arguments, 2));
  GEN generator = gel(bnfisprincipal0(bnf, ideal, nf_GENMAT | nf_FORCE), 2);
  GEN members = vec_append(gel(bnfunits(bnf, NULL), 1), generator);
  FOR_EACH(i, members) gel(members, i) = factored(gel(members, i));
  return mkvec2(bnf_get_nf(bnf), members);
}

/* The logarithms of the absolute values of a product, doubled at complex places. They only steer. */
static GEN sizes(GEN nf, GEN product) {
  if (lg(product) == 1 || !nbrows(product)) return zerocol(lg(nf_get_roots(nf)) - 1);
  for (long bits = 192 + maxss(gexpo(gel(product, 2)), 0);; bits *= 2) {
    long prec = nbits2prec(bits);
    GEN logs = nflogembed(nf_get_prec(nf) < prec ? nfnewprec(nf, prec) : nf, product, NULL, prec);
    if (logs) return real_i(logs);
  }
}

GEN stabgen_describe_generators(GEN arguments) {
  GEN nf = NF(gel(arguments, 1)), members = MEMBERS(gel(arguments, 1));
  GEN signs = cgetg(lg(members), t_VEC), logs = cgetg(lg(members), t_VEC);
  FOR_EACH(i, members) {
    gel(signs, i) = zv_to_ZV(nfsign(nf, gel(members, i)));
    gel(logs, i) = ground(gmul2n(sizes(nf, gel(members, i)), itos(gel(arguments, 2))));
  }
  return mkvec2(signs, logs);
}

/* The product modulo p^precision, or NULL if p meets a factor. Its factors never swell. */
static GEN product_modulo(GEN nf, GEN product, GEN p, long precision) {
  GEN f = nf_get_pol(nf), modulus = powiu(p, precision), value = pol_1(varn(f));
  if (dvdii(nf_get_index(nf), p)) return NULL;
  pari_sp scratch = avma;
  for (long i = 1; lg(product) > 1 && i <= nbrows(product); i++) {
    GEN x = nf_to_scalar_or_alg(nf, gcoeff(product, i, 1)), exponent = gcoeff(product, i, 2);
    if (dvdii(Q_denom(x), p)) return NULL;
    x = RgX_to_FpX(typ(x) == t_POL ? x : scalarpol_shallow(x, varn(f)), modulus);
    if (!FpXQ_invsafe(FpX_red(x, p), FpX_red(f, p), p)) return NULL;
    if (signe(exponent) < 0) x = ZpXQ_inv(x, f, p, precision);
    value = gerepileupto(scratch, FpXQ_mul(value, FpXQ_pow(x, absi(exponent), f, modulus), f, modulus));
  }
  return algtobasis(nf, value);
}

GEN stabgen_multiply_out(GEN arguments) {
  GEN nf = NF(gel(arguments, 1)), denominator = gel(arguments, 3);
  GEN product = famatV_factorback(MEMBERS(gel(arguments, 1)), gel(arguments, 2));
  product = famat_reduce(famat_mul_shallow(product, factored(denominator)));
  /* A coordinate is a sum of d conjugates, each times one of the dual basis. */
  GEN largest = gmax(gen_0, gceil(gdiv(vecmax(sizes(nf, product)), mplog2(DEFAULTPREC))));
  if (cmpii(largest, gel(arguments, 4)) > 0) return cgetg(1, t_VEC);
  long bits = itos(largest) + 64 + nf_get_degree(nf) * (2 + maxss(gexpo(nf_get_M(nf)), 0));
  for (GEN p = int2n(61);; p = addiu(p, 1)) {
    p = nextprime(p);
    long precision = bits / 61 + 1;
    GEN value = product_modulo(nf, product, p, precision), modulus = powiu(p, precision);
    if (value) return FpC_center(FpC_red(value, modulus), modulus, shifti(modulus, -1));
  }
}

GEN stabgen_residue_units(GEN arguments) {
  GEN nf = NF(gel(arguments, 1));
  return Idealstar(nf, idealadd(nf, as_ideal(gel(arguments, 2)), gel(arguments, 3)), nf_INIT);
}

GEN stabgen_residue_orders(GEN arguments) { return bid_get_cyc(gel(arguments, 1)); }

GEN stabgen_residue_unit_logs(GEN arguments) {
  GEN nf = NF(gel(arguments, 1)), members = MEMBERS(gel(arguments, 1));
  GEN logs = cgetg(lg(members) - 1, t_VEC);
  FOR_EACH(i, logs) gel(logs, i) = ideallog(nf, gel(members, i), gel(arguments, 2));
  return logs;
}

static GEN as_element(GEN nf, GEN fraction) {
  return factored(nf_to_scalar_or_basis(nf, gel(from_fraction(fraction), 1)));
}

GEN stabgen_generator_log(GEN arguments) {
  GEN nf = NF(gel(arguments, 1)), members = MEMBERS(gel(arguments, 1));
  GEN x = as_element(nf, gel(arguments, 3));
  return ideallog(nf, famat_div(x, gel(members, lg(members) - 1)), gel(arguments, 2));
}

GEN stabgen_quotient_log(GEN arguments) {
  GEN nf = NF(gel(arguments, 1));
  GEN x = famat_div(as_element(nf, gel(arguments, 3)), as_element(nf, gel(arguments, 4)));
  return ideallog(nf, x, gel(arguments, 2));
}
