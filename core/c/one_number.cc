// Is it prime, and which prime is next: thin forms of verifying and listing.

#include <algorithm>
#include <vector>

#include "core/c/context.h"
#include "core/numbers/words.h"
#include "core/primality/policy.h"
#include "core/primality/word_arrays.h"
#include "primeap/list.h"

namespace primeap::c {
namespace {

static_assert(PRIMEAP_MOST_WORDS * 64 == kMaxQBits);

// A piece of this many words stays in the first cache.
constexpr size_t kWordsPerPiece = 2048;

absl::Status CheckNumber(const uint64_t* n, size_t width) {
  if (n == nullptr) return MustNotBeNull("n");
  if (width == 0) return ToStatus({"width", "must be at least 1"});
  if (width <= PRIMEAP_MOST_WORDS) return absl::OkStatus();
  return ToStatus(
      {"n", "is over the limit of " + std::to_string(kMaxQBits) + " bits"});
}

absl::Status TestLongNumbers(std::span<const uint64_t> words, size_t width,
                             uint8_t* is_prime, const Checkpoint& checkpoint) {
  std::vector<Integer> numbers(words.size() / width);
  std::vector<const Integer*> pointers(numbers.size());
  for (size_t i = 0; i < numbers.size(); ++i) {
    pointers[i] = &(numbers[i] = IntegerOf(words.subspan(i * width, width)));
  }
  PRIMEAP_ASSIGN_OR_RETURN(
      const Answers answers,
      AreProbablePrimes(pointers,
                        RoundsToMeet(VerifyOptions().composite_probability),
                        Kernel::kAuto, checkpoint));
  for (size_t i = 0; i < numbers.size(); ++i) is_prime[i] = answers[i] == true;
  return absl::OkStatus();
}

absl::Status TestNumbers(primeap_context& context, const uint64_t* numbers,
                         size_t count, size_t width, uint8_t* is_prime) {
  if (count == 0) return absl::OkStatus();
  PRIMEAP_RETURN_IF_ERROR(CheckNumber(numbers, width));
  if (is_prime == nullptr) return MustNotBeNull("is_prime");
  if (count == 1 && width == 1) {
    *is_prime = IsPrimeWord(*numbers);
    return absl::OkStatus();
  }
  const size_t size = std::max<size_t>(kWordsPerPiece / (width * width), 1);
  return context.Spread(
      (count - 1) / size + 1, 0,
      [&](uint64_t piece,
          const Checkpoint& checkpoint) -> absl::StatusOr<Threads::Delivery> {
        const size_t first = piece * size;
        const std::span words(numbers + first * width,
                              std::min(size, count - first) * width);
        PRIMEAP_RETURN_IF_ERROR(
            width == 1
                ? AreWordsPrime(words, is_prime + first, Kernel::kAuto,
                                checkpoint)
                : TestLongNumbers(words, width, is_prime + first, checkpoint));
        return absl::OkStatus;
      });
}

absl::Status FindNextPrime(primeap_context& context,
                           const char* const* conditions, const uint64_t* n,
                           size_t width, uint64_t* prime, size_t* prime_width) {
  PRIMEAP_RETURN_IF_ERROR(CheckNumber(n, width));
  if (prime == nullptr) return MustNotBeNull("prime");
  if (prime_width == nullptr) return MustNotBeNull("prime_width");
  // A list would spend longer on its sieve than this does on all its tests.
  constexpr uint64_t kLastWordPrime = UINT64_MAX - 58;
  if ((conditions == nullptr || *conditions == nullptr) && width == 1 &&
      *n < kLastWordPrime) {
    for (*prime = *n + 1; !IsPrimeWord(*prime);) ++*prime;
    *prime_width = 1;
    return absl::OkStatus();
  }

  ListParameters in = {.q_min = IntegerOf({n, width}) + 1, .count = 1};
  PRIMEAP_RETURN_IF_ERROR(ForEachParameter(
      conditions, [&](std::string_view name, const char* value) {
        if (name == "order" || name == "q_residue" || name == "q_modulus" ||
            name == "safe") {
          return SetField(ListFields(), name, value, &in);
        }
        return ToStatus({"",
                         "the conditions on a next prime are `order`, "
                         "`q_residue`, `q_modulus` and `safe`"});
      }));
  absl::StatusOr<PrimeList> list =
      PrimeList::Create(in, {}, Kernel::kAuto, context.checkpoint());
  const absl::StatusOr<Primes> primes =
      list.ok() ? ListReader(*std::move(list)).Next(context.checkpoint())
                : list.status();
  // A list would blame fields that this caller never gave.
  if (const auto refusal = GetRefusal(primes.status());
      refusal && (refusal->field == "count" || refusal->field == "q_min")) {
    return ToStatus({"n", "has no such prime above it within the limit of " +
                              std::to_string(kMaxQBits) + " bits"});
  }
  PRIMEAP_RETURN_IF_ERROR(primes.status());
  *prime_width =
      UsedWords(primes->q(0).data(), static_cast<int>(primes->width()));
  std::copy_n(primes->q(0).begin(), *prime_width, prime);
  return absl::OkStatus();
}

}  // namespace

}  // namespace primeap::c

primeap_code primeap_is_prime(primeap_context* context, const uint64_t* numbers,
                              size_t count, size_t width, uint8_t* is_prime) {
  return primeap::c::Run(context, [&] {
    return primeap::c::TestNumbers(*context, numbers, count, width, is_prime);
  });
}

primeap_code primeap_next_prime(primeap_context* context,
                                const char* const* conditions,
                                const uint64_t* n, size_t width,
                                uint64_t* prime, size_t* prime_width) {
  return primeap::c::Run(context, [&] {
    return primeap::c::FindNextPrime(*context, conditions, n, width, prime,
                                     prime_width);
  });
}
