#include "core/proof/worst_case.h"

#include <unistd.h>

#include <algorithm>
#include <vector>

#include "core/numbers/bits.h"
#include "core/proof/exact.h"

namespace primeap {
namespace {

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

bool IsStrongProbablePrimeTo(const Integer& n, const Integer& base) {
  const Integer minus_one = n - 1;
  const unsigned twos = lsb(minus_one);
  Integer x = powm(base, Integer(minus_one >> twos), n);
  if (x == 1) return true;
  for (unsigned i = 1; i < twos && x != minus_one; ++i) x = x * x % n;
  return x == minus_one;
}

}  // namespace

bool PassesBailliePsw(const Integer& n) {
  if (n < 2) return false;
  if (BitsOf(n) <= 64) return IsPrimeWord(n.convert_to<uint64_t>());
  // Since GMP 6.2, the first 24 repetitions stand for Baillie-PSW.
  return mpz_probab_prime_p(n.backend().data(), 24) != 0;
}

absl::StatusOr<bool> PassesUnpredictableRounds(const Integer& n,
                                               uint32_t rounds,
                                               const Checkpoint& checkpoint) {
  for (uint32_t i = 0; i < rounds; ++i) {
    if (!MayContinue(checkpoint)) return absl::CancelledError("cancelled");
    const absl::StatusOr<Integer> draw = UnpredictableBelow(n - 3);
    if (!draw.ok()) return draw.status();
    if (!IsStrongProbablePrimeTo(n, *draw + 2)) return false;
  }
  return true;
}

absl::StatusOr<std::optional<Evidence>> EstablishPrime(
    const Integer& n, Primality mode, uint32_t rounds,
    const Checkpoint& checkpoint) {
  if (n < 2) return std::nullopt;
  const bool is_word = BitsOf(n) <= 64;
  if (!is_word && !MayContinue(checkpoint)) {
    return absl::CancelledError("cancelled");
  }
  absl::StatusOr<bool> prime = false;
  Evidence evidence = Evidence::kDeterministic;
  if (mode == Primality::kAks) {
    evidence = Evidence::kAks;
    prime = IsPrimeByAks(n, checkpoint);
  } else if (is_word) {
    prime = PassesBailliePsw(n);
  } else if (mode == Primality::kProven) {
    evidence = Evidence::kAprcl;
    prime = IsPrimeByAprcl(n);
  } else if (PassesBailliePsw(n)) {
    evidence = Evidence::kMillerRabin;
    prime = PassesUnpredictableRounds(n, rounds, checkpoint);
  }
  if (!prime.ok()) return prime.status();
  return *prime ? std::optional(evidence) : std::nullopt;
}

}  // namespace primeap
