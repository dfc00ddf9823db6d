/* What the C files of the binding share.
 *
 * An operation takes a t_VEC of arguments and returns one value. Only integers, lists and handles
 * cross the boundary. A list of rows arrives as a list of PARI's columns, and a t_MAT leaves as the
 * list of its columns; a polynomial is the list of its coefficients, lowest first. */

#include <pari/pari.h>
#include <pari/paripriv.h>

#if PARI_VERSION_CODE < PARI_VERSION(2, 15, 0) || !defined(ENABLE_TLS)
#error "stabgen needs PARI 2.15 or later, built with thread support"
#endif

/* Primes up to here are found by trial division. It is the end of PARI's table of primes. */
enum { TRIAL_BOUND = 1 << 16 };

#define FOR_EACH(i, list) for (long i = 1; i < lg(list); i++)

static inline GEN as_column(GEN list) {
  GEN column = shallowcopy(list);
  settyp(column, t_COL);
  return column;
}

static inline GEN as_matrix(GEN lists) {
  GEN matrix = cgetg(lg(lists), t_MAT);
  FOR_EACH(j, lists) gel(matrix, j) = as_column(gel(lists, j));
  return matrix;
}

static inline GEN as_polynomial(GEN coefficients) { return RgV_to_RgX(coefficients, 0); }

/* modular.c */
GEN integer_determinant(GEN a);

/* host.c: start PARI unless the host has; borrow its global settings for this thread's session, and
 * give them back; and tell whether a signal handler may jump out of the interrupted state. */
void host_start(void);
void host_lend(void);
void host_return(void);
int host_may_be_left(void *state);
