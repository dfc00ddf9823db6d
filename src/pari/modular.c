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

/* Past size 40, ZM_det of PARI 2.15.2 divides its bound inexactly, and may fail for that. */
GEN integer_determinant(GEN a) {
  if (lg(a) == 1) return gen_1;
  pari_sp start = avma;
  /* The square of Hadamard's bound, by columns and by rows. */
  GEN rows = shallowtrans(a), bounds[2] = {gen_1, gen_1}, value = gen_0, modulus = gen_1;
  FOR_EACH(j, a) {
    bounds[0] = mulii(bounds[0], ZV_dotsquare(gel(a, j)));
    bounds[1] = mulii(bounds[1], ZV_dotsquare(gel(rows, j)));
  }
  long bits = expi(gmin_shallow(bounds[0], bounds[1])) / 2 + 2;
  forprime_t primes;
  init_modular_big(&primes);
  for (pari_sp scratch = avma; expi(modulus) < bits; gerepileall(scratch, 2, &value, &modulus)) {
    ulong p = u_forprime_next(&primes), residue = Flm_det_sp(ZM_to_Flm(a, p), p);
    ulong step = Fl_div(Fl_sub(residue, umodiu(value, p), p), umodiu(modulus, p), p);
    value = addii(value, muliu(modulus, step)), modulus = muliu(modulus, p);
  }
  return gerepilecopy(start, Fp_center(value, modulus, shifti(modulus, -1)));
}

GEN stabgen_integer_determinant(GEN arguments) {
  return integer_determinant(as_matrix(gel(arguments, 1)));
}

GEN stabgen_discriminant(GEN arguments) { return ZX_disc(as_polynomial(gel(arguments, 1))); }
