/* Number fields as the binding holds them.
 *
 * An element is a column of coordinates in the integral basis. A field's own polynomial is in y,
 * and polynomials over it are in x. */

#include "binding.h"

/* A field is [nf, a root of the polynomial that it was made from, w, a primitive w-th root of 1,
 * whether the order of nf is known to be maximal]. That order holds every unit in any case. */
#define NF(field) gel(field, 1)
#define ROOT(field) gel(field, 2)
#define TORSION(field) gel(field, 3)
#define ROOT_OF_UNITY(field) gel(field, 4)
#define IS_MAXIMAL(field) signe(gel(field, 5))

#define FIELD_PRECISION nbits2prec(128)

/* fields.c */
GEN maximal_order(GEN f);
GEN make_field(GEN nf, GEN root, int is_maximal);
GEN logarithms(GEN nf, GEN products, long bits);
GEN from_logarithms(GEN nf, GEN sizes, GEN turns, long bits);

/* quadratic.c */
GEN quadratic_field(GEN f, GEN order, GEN primes);
GEN quadratic_unit(GEN field);

/* cm.c */
GEN units_from_real_subfield(GEN field, GEN *bnf);

/* units.c: [degree, Minkowski bound, regulator], which decide what certifying a bnf costs. */
GEN hypothesis(GEN bnf);
