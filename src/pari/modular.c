/* Linear algebra modulo a prime of any size. modular.rs documents each operation. */

#include "binding.h"

#define PRIME(arguments) gel(arguments, 2)

static GEN reduced(GEN arguments) { return FpM_red(as_matrix(gel(arguments, 1)), PRIME(arguments)); }

GEN stabgen_independent_modulo(GEN arguments) {
  return zv_to_ZV(gel(FpM_indexrank(reduced(arguments), PRIME(arguments)), 2));
}

GEN stabgen_kernel_modulo(GEN arguments) { return FpM_ker(reduced(arguments), PRIME(arguments)); }

GEN stabgen_solve_modulo(GEN arguments) {
  GEN p = PRIME(arguments), target = FpC_red(as_column(gel(arguments, 3)), p);
  GEN solution = FpM_FpC_invimage(reduced(arguments), target, p);
  if (!solution) pari_err_INV("solve_modulo", p);
  return solution;
}

GEN stabgen_inverse_modulo(GEN arguments) {
  GEN p = PRIME(arguments), inverse = FpM_inv(reduced(arguments), p);
  if (!inverse) pari_err_INV("inverse_modulo", p);
  return ZpM_invlift(as_matrix(gel(arguments, 1)), inverse, p, itos(gel(arguments, 3)));
}

GEN stabgen_eigenvalues_modulo(GEN arguments) {
  GEN p = PRIME(arguments);
  return gel(FpX_factor(FpM_charpoly(reduced(arguments), p), p), 1);
}

GEN stabgen_field_generator(GEN arguments) {
  GEN p = PRIME(arguments), f = as_polynomial(gel(arguments, 1));
  GEN order = subiu(powiu(p, degpol(f)), 1), primes = gel(Z_factor(gcdii(order, gel(arguments, 3))), 1);
  for (pari_sp scratch = avma;; set_avma(scratch)) {
    GEN x = random_FpX(degpol(f), 0, p);
    int generates = signe(x);
    FOR_EACH(i, primes)
      generates = generates && !ZX_equal1(FpXQ_pow(x, diviiexact(order, gel(primes, i)), f, p));
    if (generates) return x;
  }
}

GEN stabgen_integer_determinant(GEN arguments) { return ZM_det(as_matrix(gel(arguments, 1))); }
