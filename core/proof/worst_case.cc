#include "core/proof/worst_case.h"

#include <unistd.h>

#include <algorithm>
#include <vector>

#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/proof/ecpp/ecpp.h"
#include "core/proof/exact.h"

namespace primeap {
namespace {

// GMP's Baillie-PSW test is faster than ours, but cannot be interrupted. Up to
// this size it takes about a millisecond.
constexpr int64_t kGmpBailliePswBits = 1024;

// Nothing interrupts APR-CL, so it gets only the numbers that it proves in a
// few milliseconds. Elliptic curves prove the rest.
constexpr int64_t kMostAprclBits = 160;

// Uniform in [0, n), from the operating system's generator.
absl::StatusOr<Integer> UnpredictableBelow(const Integer& n) {
  constexpr size_t kMostAtOnce = 256;  // getentropy's limit.
  const int64_t bits = BitsOf(n);
  std::vector<unsigned char> bytes((bits + 7) / 8);
  Integer x;
  do {
    for (size_t at = 0; at < bytes.size(); at += kMostAtOnce) {
      if (getentropy(&bytes[at], std::min(kMostAtOnce, bytes.size() - at))) {
        return absl::InternalError("the operating system gave no randomness");
      }
    }
    mpz_import(x.backend().data(), bytes.size(), 1, 1, 0, 0, bytes.data());
    x >>= 8 * bytes.size() - bits;
  } while (x >= n);
  return x;
}

absl::StatusOr<bool> IsStrongProbablePrimeTo(const Integer& n,
                                             const Integer& base,
                                             const Checkpoint& checkpoint) {
  const Integer minus_one = n - 1;
  const unsigned twos = lsb(minus_one);
  PRIMEAP_ASSIGN_OR_RETURN(Integer x,
                           PowerMod(base, minus_one >> twos, n, checkpoint));
  if (x == 1) return true;
  for (unsigned i = 1; i < twos && x != minus_one; ++i) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    x = x * x % n;
  }
  return x == minus_one;
}

}  // namespace

// Selfridge's parameters are 1 and (1 - D) / 4, for the first D of 5, -7, 9,
// -11, ... that is no square modulo n. With n + 1 = d 2^s and d odd, a prime
// divides U(d), or V(d 2^r) for some r < s.
absl::StatusOr<bool> IsStrongLucasProbablePrime(const Integer& n,
                                                const Checkpoint& checkpoint) {
  if (IsSquare(n)) return false;
  int64_t d = 5;
  for (; Jacobi(d, n) != -1; d = d > 0 ? -d - 2 : 2 - d) {
    if (Jacobi(d, n) == 0 && n > std::abs(d)) return false;
  }
  const unsigned twos = lsb(Integer(n + 1));
  PRIMEAP_ASSIGN_OR_RETURN(
      LucasTerms terms,
      LucasMod(1, (1 - d) / 4, (n + 1) >> twos, n, checkpoint));
  auto& [v, next, power] = terms;
  if ((2 * next - v) % n == 0) return true;  // That is D U(d).
  for (unsigned r = 1; r < twos && v != 0; ++r) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    v = (v * v - 2 * power) % n;
    power = power * power % n;
  }
  return v == 0;
}

bool PassesBailliePsw(const Integer& n) { return *PassesBailliePsw(n, {}); }

absl::StatusOr<bool> PassesBailliePsw(const Integer& n,
                                      const Checkpoint& checkpoint) {
  if (n < 2) return false;
  if (BitsOf(n) <= 64) return IsPrimeWord(n.convert_to<uint64_t>());
  PRIMEAP_RETURN_IF_STOPPED(checkpoint);
  // Since GMP 6.2, the first 24 repetitions stand for Baillie-PSW.
  if (BitsOf(n) <= kGmpBailliePswBits) {
    return mpz_probab_prime_p(Mpz(n), 24) != 0;
  }
  Integer small_primes;
  mpz_primorial_ui(Mpz(small_primes), BitsOf(n));
  if (gcd(small_primes, n) != 1) return false;
  PRIMEAP_ASSIGN_OR_RETURN(const bool passed,
                           IsStrongProbablePrimeTo(n, 2, checkpoint));
  if (!passed) return false;
  return IsStrongLucasProbablePrime(n, checkpoint);
}

absl::StatusOr<bool> PassesUnpredictableRounds(const Integer& n,
                                               uint32_t rounds,
                                               const Checkpoint& checkpoint) {
  for (uint32_t i = 0; i < rounds; ++i) {
    PRIMEAP_ASSIGN_OR_RETURN(const Integer draw, UnpredictableBelow(n - 3));
    PRIMEAP_ASSIGN_OR_RETURN(const bool passed,
                             IsStrongProbablePrimeTo(n, draw + 2, checkpoint));
    if (!passed) return false;
  }
  return true;
}

Evidence MethodOfTest(int64_t bits, Primality mode) {
  if (mode == Primality::kAks) return Evidence::kAks;
  if (bits <= 64) return Evidence::kDeterministic;
  if (mode == Primality::kProbable) return Evidence::kMillerRabin;
  return bits <= kMostAprclBits ? Evidence::kAprcl : Evidence::kEcpp;
}

absl::StatusOr<std::optional<Evidence>> EstablishPrime(
    const Integer& n, Primality mode, uint32_t rounds,
    const Checkpoint& checkpoint, Kernel kernel) {
  const Evidence method = MethodOfTest(BitsOf(n), mode);
  PRIMEAP_ASSIGN_OR_RETURN(bool prime, method == Evidence::kAks
                                           ? IsPrimeByAks(n, checkpoint)
                                           : PassesBailliePsw(n, checkpoint));
  if (!prime) return std::nullopt;
  if (method == Evidence::kMillerRabin) {
    PRIMEAP_ASSIGN_OR_RETURN(prime,
                             PassesUnpredictableRounds(n, rounds, checkpoint));
  } else if (method == Evidence::kAprcl) {
    prime = IsPrimeByAprcl(n);
  } else if (method == Evidence::kEcpp) {
    CertificateChecker checker(&checkpoint);
    PRIMEAP_RETURN_IF_ERROR(
        EllipticBlocks(n, kernel, checkpoint, checker).status());
  }
  return prime ? std::optional(method) : std::nullopt;
}

}  // namespace primeap
