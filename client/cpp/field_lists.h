// The members of each struct of types.h, under the names of their fields in
// primeap.proto. messages.h converts by these lists, in both directions, and
// messages_test.cc fails if one lacks a field of its message.

#ifndef PRIMEAP_CLIENT_CPP_FIELD_LISTS_H_
#define PRIMEAP_CLIENT_CPP_FIELD_LISTS_H_

#include <boost/preprocessor/seq/for_each.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/variadic/to_seq.hpp>
#include <concepts>
#include <type_traits>

#include "primeap/client/types.h"
#include "primeap/refusal.h"

namespace primeap::client {

// Defines ForEachField(object, visit) for a Struct, const or not. It calls
// visit("name", object.name) for each of the names.
#define PRIMEAP_VISIT(unused, object, name) \
  visit(BOOST_PP_STRINGIZE(name), (object).name);
#define PRIMEAP_FIELDS(Struct, ...)                              \
  template <class Object, class Visit>                           \
  requires std::same_as<std::remove_const_t<Object>, Struct>     \
  void ForEachField(Object& object, const Visit& visit) {        \
    BOOST_PP_SEQ_FOR_EACH(PRIMEAP_VISIT, object,                 \
                          BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__)) \
  }

PRIMEAP_FIELDS(Parameters, epsilon, rule, lambda_bound, p_bits, p, order,
               q_exponent, q_bits, q_max, q_min, max_attempts, k_bits, mu,
               d_bits, nu, primality, composite_probability, two_adicity,
               lift_power, certificate, root, q_residue, q_modulus, safe)
PRIMEAP_FIELDS(Request, parameters, seed, first_index, count)
PRIMEAP_FIELDS(ListRequest, order, q_bits, q_min, q_max, descending, near,
               count, root, primality, composite_probability, certificate,
               after, q_residue, q_modulus, safe)
PRIMEAP_FIELDS(RootRequest, q, order, root, primality, composite_probability,
               factors)
PRIMEAP_FIELDS(ModuliRequest, parameters, seed, product_bits, avoid, shared_p)
PRIMEAP_FIELDS(VerifyOptions, primality, composite_probability, check_extras,
               certificate, factors)
PRIMEAP_FIELDS(Claim, q, p, order, omega, safe, generator, certificate,
               two_adic_root, lifted_omega)

PRIMEAP_FIELDS(Bound, at_most, basis)
PRIMEAP_FIELDS(Draws, p, q, omega)
PRIMEAP_FIELDS(Cost, seconds, bytes)
// In the order of the columns of `primeap plan --format csv`.
PRIMEAP_FIELDS(Plan, p_min, p_max, q_min, q_max, epsilon, budget, max_attempts,
               stream_format, theorem1_applies, theorem2_applies, failure,
               p_bias, composite, same_q, q_divides, p_divides, order,
               q_divides_given_p, warning, cost, q_residue, q_modulus)
PRIMEAP_FIELDS(Triple, p, q, omega, p_evidence, q_evidence, two_adic_root,
               lifted_omega, certificate, order, generator)
PRIMEAP_FIELDS(Failure, step, advice)
PRIMEAP_FIELDS(Result, index, triple, failure, draws, attempts)
PRIMEAP_FIELDS(FoundRoot, triple, composite)
PRIMEAP_FIELDS(SetBounds, max_indexes, failure, composite, q_divides, p_divides)
PRIMEAP_FIELDS(Moduli, seed, plan, bounds, results)
PRIMEAP_FIELDS(Change, field, value)

#undef PRIMEAP_FIELDS
#undef PRIMEAP_VISIT

// The one struct that has a name of its own for a field.
template <class Object, class Visit>
requires std::same_as<std::remove_const_t<Object>, Refusal>
void ForEachField(Object& refusal, const Visit& visit) {
  visit("field", refusal.field);
  visit("reason", refusal.reason);
  visit("suggestions", refusal.changes);
}

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_CPP_FIELD_LISTS_H_
