// Proofs of primality that anyone can check, in the text format of Perl's
// Math::Prime::Util. docs/certificates.md has the format and the method.
//
//   absl::StatusOr<std::string> text = Certify(1, q);
//   absl::Status proved = CheckCertificate(*text, 1, q);
//
// `order` is the p of a triple, or any order, or 1 for a prime by itself. A
// certificate proves q, and each prime factor of the order from 2^64.
//
// Both functions are thread-safe, and call `checkpoint` every few milliseconds.

#ifndef PRIMEAP_CERTIFICATE_H_
#define PRIMEAP_CERTIFICATE_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"
#include "primeap/kernel.h"

namespace primeap {

// The text depends on the order and q alone, and has passed CheckCertificate.
// The time grows with about the fourth power of q's size, to minutes at 4,096
// bits; no limit below kMaxQBits is applied here.
//
// INVALID_ARGUMENT, with a Refusal, if q is not prime, or if the order does not
// divide q - 1 or is too hard to factor. NOT_FOUND if the prover runs out of
// curves, which is not known to happen. Or CANCELLED.
absl::StatusOr<std::string> Certify(const Integer& order, const Integer& q,
                                    Kernel kernel = Kernel::kAuto,
                                    const Checkpoint& checkpoint = {});

// OK only if `text` proves those primes. It may be anyone's, and may be built
// to deceive. Otherwise INVALID_ARGUMENT, with a Refusal whose field is
// "certificate" if the text is at fault; or CANCELLED.
absl::Status CheckCertificate(std::string_view text, const Integer& order,
                              const Integer& q,
                              const Checkpoint& checkpoint = {});

}  // namespace primeap

#endif  // PRIMEAP_CERTIFICATE_H_
