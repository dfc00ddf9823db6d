/* Quadratic fields with a small unit, which need no class group and no factoring.
 *
 * The continued fraction of any order gives a unit of it. That is a power of the field's
 * fundamental unit, and roots are taken from its trace. */

#include "fields.h"

/* Factoring a number of this many bits takes 10 ms at most. */
enum { FACTORED_BITS = 100 };

/* Whether the principal cycle of discriminant D is short enough to be walked. A step takes 0.2 us,
 * and bnfinit takes over 1 ms at 40 bits and over 100 ms at 80, so this costs a tenth of it. */
static int has_short_cycle(GEN D) {
  long steps = 1L << minss(maxss(expi(D) / 5, 8), 17);
  pari_sp start = avma;
  GEN root = sqrti(D), p = mpodd(root) == mpodd(D) ? root : subiu(root, 1), q = gen_2;
  pari_sp scratch = avma;
  do {
    q = diviiexact(subii(D, sqri(p)), q);
    p = subii(root, modii(addii(p, root), q));
    if (steps % 256 == 0) gerepileall(scratch, 2, &p, &q);
  } while (!equaliu(q, 2) && --steps);
  return gc_int(start, steps > 0);
}

/* The discriminant of the largest order above that of D whose index is a product of these numbers. */
static GEN enlarged(GEN D, GEN numbers) {
  FOR_EACH(i, numbers) {
    GEN square = sqri(gel(numbers, i));
    while (dvdii(D, square) && umodiu(diviiexact(D, square), 4) < 2) D = diviiexact(D, square);
  }
  return D;
}

/* Enlarges the order as far as a glance allows, and says whether it is then maximal. */
static int enlarge_cheaply(GEN *D) {
  GEN parts = gel(absZ_factor_limit(*D, TRIAL_BOUND), 1);
  *D = enlarged(*D, parts);
  GEN rest = gcdii(*D, gel(parts, lg(parts) - 1));
  if (expi(rest) >= FACTORED_BITS) return 0;
  *D = enlarged(*D, gel(Z_factor(rest), 1));
  return 1;
}

/* The logarithm of the unit above 1 with this trace and norm, to its last integer digit and beyond. */
static GEN log_of_unit(GEN trace, long norm) {
  GEN root = sqrtr(itor(subis(sqri(trace), 4 * norm), nbits2prec(expi(trace) + 128)));
  return logr_abs(shiftr(addir(trace, root), -1));
}

/* The trace of a unit of norm `own` whose k-th power has this trace and logarithm, or NULL. */
static GEN trace_of_root(GEN trace, GEN log, ulong k, long own) {
  long error, prec = nbits2prec(expi(trace) / k + 128);
  GEN root = mpexp(divru(rtor(log, prec), k));
  GEN guess = grndtoi(addrr(root, divsr(own, root)), &error);
  if (error > -32 || signe(guess) <= 0) return NULL;
  GEN f = mkpoln(3, gen_1, negi(guess), stoi(own));
  return gequal(gtrace(gpowgs(mkpolmod(pol_x(0), f), k)), trace) ? guess : NULL;
}

/* The discriminant of the order that the field's fundamental unit generates. */
static GEN order_of_fundamental_unit(GEN D) {
  GEN unit = quadunit(D), trace = gtrace(unit);
  long norm = itos(gnorm(unit));
  GEN log = log_of_unit(trace, norm);
  /* No unit lies between 1 and the golden ratio, whose logarithm is above 0.48. */
  for (ulong k = 2; 0.48 * k < rtodbl(log);) {
    pari_sp scratch = avma;
    GEN root = k > 2 || norm == 1 ? trace_of_root(trace, log, k, norm) : NULL;
    if (!root && k == 2 && norm == 1 && (root = trace_of_root(trace, log, k, -1))) norm = -1;
    if (root) trace = root, log = log_of_unit(trace, norm);
    else set_avma(scratch), k = unextprime(k + 1);
  }
  return subis(sqri(trace), 4 * norm);
}

/* `order` is empty or a triangular basis of an order. `primes` is 0 to ask for the maximal order,
 * or else lists the large primes at which the order must be maximal. */
GEN quadratic_field(GEN f, GEN order, GEN primes) {
  GEN given = ZX_disc(f), D = given;
  if (lg(order) > 1) D = gmul(D, gsqr(leading_coeff(gel(order, 2))));
  if (typ(primes) != t_INT) D = enlarged(D, primes);
  int is_maximal = enlarge_cheaply(&D);
  if (!is_maximal && (typ(primes) == t_INT || (signe(D) > 0 && !has_short_cycle(D)))) {
    D = enlarged(D, gel(absZ_factor(D), 1));
    is_maximal = 1;
  } else if (!is_maximal && signe(D) > 0) {
    D = gcdii(D, order_of_fundamental_unit(D));
    is_maximal = enlarge_cheaply(&D);
  }
  GEN reduced = quadpoly0(D, 1), index = sqrti(diviiexact(given, D));
  GEN nf = nfinit(mkvec2(reduced, mkvec2(gen_1, pol_x(1))), FIELD_PRECISION);
  GEN root_of_D = ZX_deriv(reduced);
  return make_field(nf, gmul2n(gsub(gmul(index, root_of_D), gel(f, 3)), -1), is_maximal);
}

/* The fundamental unit of a real quadratic field, or NULL if it is large. */
GEN quadratic_unit(GEN field) {
  GEN D = nf_get_disc(NF(field));
  if (IS_MAXIMAL(field) && !has_short_cycle(D)) return NULL;
  GEN unit = quadunit(D);
  return algtobasis(NF(field), deg1pol(gel(unit, 3), gel(unit, 2), 1));
}

/* -1 is no norm where a prime that is 3 modulo 4 ramifies. A factor that is 3 modulo 4 holds one. */
static int has_visibly_positive_norms(GEN D) {
  GEN parts = gel(Z_factor_limit(D, TRIAL_BOUND), 1);
  FOR_EACH(i, parts) if (Mod4(gel(parts, i)) == 3) return 1;
  return 0;
}

GEN stabgen_quadratic_regulator(GEN arguments) {
  GEN field = gel(arguments, 1), D = nf_get_disc(NF(field));
  long bits = itos(gel(arguments, 3));
  if (!IS_MAXIMAL(field) || has_short_cycle(D)) return cgetg(1, t_VEC);
  if (signe(gel(arguments, 2)) && !has_visibly_positive_norms(D)) return cgetg(1, t_VEC);
  GEN regulator = gel(Buchquad(D, 0, 0, nbits2prec(bits + expi(D))), 4);
  return mkvec(gcvtoi(gmul2n(regulator, bits), &bits));
}
