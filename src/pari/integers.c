/* Operations that need no number field. integers.rs documents each. */

#include "binding.h"

GEN stabgen_prime_divisors(GEN arguments) { return gel(Z_factor(gel(arguments, 1)), 1); }

GEN stabgen_small_primes(GEN arguments) {
  GEN parts = gel(Z_factor_limit(gel(arguments, 1), TRIAL_BOUND), 1), primes = vectrunc_init(lg(parts));
  FOR_EACH(i, parts) if (cmpiu(gel(parts, i), TRIAL_BOUND) < 0) vectrunc_append(primes, gel(parts, i));
  return primes;
}

GEN stabgen_easy_primes(GEN arguments) {
  /* The quadratic sieve at the one size, and a proof at the other, take about 0.3 s. */
  enum { FACTORED_BITS = 170, PROVED_BITS = 512 };
  GEN parts = gel(Z_factor_limit(gel(arguments, 1), TRIAL_BOUND), 1), primes = cgetg(1, t_COL);
  FOR_EACH(i, parts) {
    GEN part = gel(parts, i);
    if (expi(part) < FACTORED_BITS) primes = shallowconcat(primes, gel(Z_factor(part), 1));
    else if (expi(part) < PROVED_BITS && isprime(part)) primes = vec_append(primes, part);
  }
  return primes;
}

GEN stabgen_eigenvalue_polynomials(GEN arguments) {
  GEN matrix = RgM_Rg_div(as_matrix(gel(arguments, 1)), gel(arguments, 2));
  return gel(ZX_factor(QM_charpoly_ZX(matrix)), 1);
}

GEN stabgen_semisimple_polynomial(GEN arguments) {
  GEN whole = QM_charpoly_ZX(as_matrix(gel(arguments, 1))), f = ZX_radical(whole), denominator;
  GEN derivative = ZX_deriv(f), root = gmodulo(pol_x(0), whole), error;
  while (!gequal0(error = poleval(f, root))) root = gsub(root, gdiv(error, poleval(derivative, root)));
  GEN numerators = Q_remove_denom(Rg_to_RgC(lift_shallow(root), degpol(whole)), &denominator);
  return mkvec2(numerators, denominator ? denominator : gen_1);
}

GEN stabgen_lll(GEN arguments) { return ZM_lll(as_matrix(gel(arguments, 1)), 0.99, LLL_IM); }

GEN stabgen_split_modulo(GEN arguments) {
  GEN p = gel(arguments, 2), f = FpX_red(as_polynomial(gel(arguments, 1)), p);
  GEN factor = gcoeff(FpX_factor(f, p), 1, 1);
  return mkvec2(factor, FpX_div(f, factor, p));
}

/* The logarithms in one Sylow subgroup of GF(q)*, to the base of an element of the largest order.
 * So a subgroup that only one element meets costs no search, however large its prime is. */
static GEN sylow_logs(GEN elements, GEN cofactor, GEN sylow, GEN f, GEN p) {
  GEN parts = cgetg(lg(elements), t_VEC), logs = cgetg(lg(elements), t_VEC);
  GEN base = NULL, order = gen_0;
  FOR_EACH(i, elements) {
    gel(parts, i) = FpXQ_pow(FpX_red(as_polynomial(gel(elements, i)), p), cofactor, f, p);
    GEN own = FpXQ_order(gel(parts, i), sylow, f, p);
    if (cmpii(own, order) > 0) base = gel(parts, i), order = own;
  }
  FOR_EACH(i, parts) {
    GEN x = gel(parts, i);
    gel(logs, i) = ZX_equal1(x) ? gen_0 : x == base ? gen_1 : FpXQ_log(x, base, order, f, p);
  }
  return mkvec2(order, logs);
}

GEN stabgen_discrete_logs(GEN arguments) {
  GEN elements = gel(arguments, 1), p = gel(arguments, 3);
  GEN f = FpX_red(as_polynomial(gel(arguments, 2)), p);
  GEN order = subiu(powiu(p, degpol(f)), 1), primes = gel(factor_pn_1(p, degpol(f)), 1);
  GEN logs = cgetg(lg(primes), t_VEC);
  FOR_EACH(i, primes) {
    GEN cofactor;
    Z_pvalrem(order, gel(primes, i), &cofactor);
    gel(logs, i) = sylow_logs(elements, cofactor, diviiexact(order, cofactor), f, p);
  }
  return logs;
}
