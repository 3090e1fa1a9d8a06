// The integer type of primeap's public interfaces.

#ifndef PRIMEAP_INTEGER_H_
#define PRIMEAP_INTEGER_H_

#include <boost/multiprecision/gmp.hpp>

namespace primeap {

using Integer = boost::multiprecision::mpz_int;

}  // namespace primeap

#endif  // PRIMEAP_INTEGER_H_
