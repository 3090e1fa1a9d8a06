#include "core/primality/worst_case.h"

#include <gmp.h>
#include <openssl/rand.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <map>
#include <utility>

#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/montgomery_form.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/primality/exact.h"

namespace primeap {
namespace {

// GMP's Baillie-PSW test is faster than ours, but cannot be interrupted. Up to
// this size it takes about a millisecond.
constexpr int64_t kGmpBailliePswBits = 1024;

// The Lucas test calls its checkpoint once in this many bits, which at 16,384
// bits is about every millisecond.
constexpr int64_t kLucasBitsPerCheckpoint = 8;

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

// Strong tests wait until each lane has numbers of this many bits in all. More
// would spread the cost of a call over more tests, and take more memory.
constexpr int kWaitingBitsPerLane = 1024;

// Bit r says whether r is a non-residue modulo the prime a < 64.
constexpr uint64_t NonResiduesModulo(uint64_t a) {
  uint64_t mask = (uint64_t{1} << a) - 1;
  for (uint64_t x = 0; x < a; ++x) mask &= ~(uint64_t{1} << x * x % a);
  return mask;
}

// Bit a is set for each of the primes `kPrimes` modulo which n is a
// non-residue. They are constants, so that each division compiles to a
// multiplication.
template <uint64_t... kPrimes>
uint64_t NonResidueBits(const uint64_t* n, int width) {
  constexpr uint64_t kProduct = (kPrimes * ...);
  const uint64_t r = width == 1 ? *n : mpn_mod_1(n, width, kProduct);
  return (((std::integral_constant<uint64_t, NonResiduesModulo(kPrimes)>() >>
                r % kPrimes &
            1)
           << kPrimes) |
          ...);
}

// The least odd prime a < 64 with Jacobi symbol (a / n) = -1, or 0. As n is 1
// modulo 4, that symbol is (n / a).
uint64_t SmallNonResidue(const uint64_t* n, int width) {
  uint64_t bits = NonResidueBits<3, 5, 7, 11, 13>(n, width);
  if (bits == 0) bits = NonResidueBits<17, 19, 23, 29, 31, 37>(n, width);
  if (bits == 0) bits = NonResidueBits<41, 43, 47, 53, 59, 61>(n, width);
  return bits == 0 ? 0 : std::countr_zero(bits);
}

// Fills `count` rows, from `bases` on, with uniform numbers in [1, n).
absl::Status DrawUnpredictableBases(const uint64_t* n, int width, size_t count,
                                    uint64_t* bases) {
  const int used = UsedWords(n, width);
  const int spare_bits = std::countl_zero(n[used - 1]);
  std::vector<uint64_t> draws(count * used);
  while (count > 0) {
    if (RAND_bytes(reinterpret_cast<unsigned char*>(draws.data()),
                   static_cast<int>(draws.size() * sizeof(uint64_t))) != 1) {
      return absl::InternalError("OpenSSL gave no randomness");
    }
    for (size_t i = 0; i < draws.size() && count > 0; i += used) {
      uint64_t* draw = &draws[i];
      draw[used - 1] >>= spare_bits;
      if (mpn_cmp(draw, n, used) >= 0 || mpn_zero_p(draw, used) != 0) continue;
      CopyWords(bases + --count * width, width, draw, used);
    }
  }
  return absl::OkStatus();
}

using Positions = std::vector<uint32_t>;

// Positions by the words in their modulus. Each set gets lanes of its own size,
// so that one long number does not slow the short ones.
using PositionsByWidth = std::map<size_t, Positions>;

// number_at(i) for each i of `positions`, which is not empty. They are
// positive, and the rows are just wide enough.
template <class NumberAt>
Rows PackRows(const Positions& positions, NumberAt number_at) {
  const auto size_of = [&](uint32_t i) {
    const mpz_srcptr x = Mpz(number_at(i));
    const int top = static_cast<int>(mpz_size(x)) - 1;
    return 64 * top + static_cast<int>(std::bit_width(mpz_getlimbn(x, top)));
  };
  int bits = 2;
  for (const uint32_t i : positions) bits = std::max(bits, size_of(i));
  Rows rows(bits);
  rows.Resize(positions.size());
  for (size_t row = 0; row < positions.size(); ++row) {
    StoreMpz(Mpz(number_at(positions[row])), rows[row], rows.width());
  }
  return rows;
}

// Leaves in `rows` and `positions` those that pass Baillie-PSW: a strong test
// to base 2, which suits the lanes, and then Lucas's test.
absl::Status KeepThosePassingBailliePsw(const Arithmetic& arithmetic,
                                        Rows& rows, Positions& positions) {
  const int width = rows.width();
  Rows twos(rows.bits());
  twos.Resize(rows.size());
  const uint64_t two = 2;
  for (size_t i = 0; i < rows.size(); ++i) CopyWords(twos[i], width, &two, 1);
  PassFlags passed;
  if (!arithmetic.StrongTest(rows, twos, &passed)) {
    return absl::CancelledError("cancelled");
  }
  size_t kept = 0;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (passed[i] == 0) continue;
    PRIMEAP_ASSIGN_OR_RETURN(
        const bool passed_both,
        IsStrongLucasProbablePrime(Integer(MpzView(rows[i], width).get()),
                                   arithmetic.checkpoint()));
    if (!passed_both) continue;
    CopyWords(rows[kept], width, rows[i], width);
    positions[kept++] = positions[i];
  }
  rows.Resize(kept);
  positions.resize(kept);
  return absl::OkStatus();
}

}  // namespace

// Selfridge's parameters are 1 and Q = (1 - D) / 4, for the first D of 5, -7,
// 9, -11, ... that is no square modulo n. With n + 1 = k 2^s and k odd, a prime
// divides U(k), or V(k 2^r) for some r < s.
//
// Let g be the quotient of the two roots of x^2 - x + Q. Then U(k) is 0 just if
// g^k is 1, and V(k) is 0 just if g^k is -1. So the test can follow
// W(j) = g^j + g^-j, which needs no powers of Q, and so two products for each
// bit rather than three. W(1) is 1 / Q - 2. As D is a unit, g^k is 1 or -1 just
// if W(k) and W(k + 1) are that times W(0) and W(1); and g^2j is -1 just if
// W(j) is 0.
absl::StatusOr<bool> IsStrongLucasProbablePrime(const Integer& n,
                                                const Checkpoint& checkpoint) {
  if (IsSquare(n)) return false;
  int64_t d = 5;
  for (; Jacobi(d, n) != -1; d = d > 0 ? -d - 2 : 2 - d) {
    if (Jacobi(d, n) == 0 && n > std::abs(d)) return false;
  }
  const Integer inverse = InverseMod((1 - d) / 4, n);
  if (inverse == 0) return false;

  MontgomeryForm form(n);
  const Integer w0 = form.Enter(2);
  const Integer w1 = form.Enter(inverse - 2);
  std::array<Integer, 2> w = {w0, w1};  // W(j) and W(j + 1)
  const auto double_index = [&](Integer& term) {
    form.Multiply(term, term, term);
    term -= w0;
  };
  const Integer successor = n + 1;
  const int64_t twos = lsb(successor);
  for (int64_t i = BitsOf(successor) - 1; i >= twos; --i) {
    if (i % kLucasBitsPerCheckpoint == 0) PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    const int bit = mpz_tstbit(Mpz(successor), i);
    form.Multiply(w[1 - bit], w[0], w[1]);
    w[1 - bit] -= w1;
    double_index(w[bit]);
  }
  const auto is_zero = [&](const Integer& x) {
    return mpz_divisible_p(Mpz(x), Mpz(n)) != 0;
  };
  if (is_zero(w[0] - w0) && is_zero(w[1] - w1)) return true;
  if (is_zero(w[0] + w0) && is_zero(w[1] + w1)) return true;
  for (int64_t r = 1; r < twos; ++r) {
    if (r % kLucasBitsPerCheckpoint == 0) PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    if (is_zero(w[0])) return true;
    double_index(w[0]);
  }
  return false;
}

bool HasSmallFactor(const Integer& n) {
  Integer small_primes;
  mpz_primorial_ui(Mpz(small_primes), BitsOf(n));
  return gcd(small_primes, n) != 1;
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
  if (HasSmallFactor(n)) return false;
  PRIMEAP_ASSIGN_OR_RETURN(const bool passed,
                           IsStrongProbablePrimeTo(n, 2, checkpoint));
  if (!passed) return false;
  return IsStrongLucasProbablePrime(n, checkpoint);
}

LaneVerdicts ScreenToBaseTwo(const Arithmetic& arithmetic, const Rows& n) {
  std::vector<uint8_t> passed;
  if (!arithmetic.EulerTest(n.View(0, n.size()), &passed)) {
    return absl::CancelledError("cancelled");
  }
  std::vector<LaneVerdict> verdicts(n.size());
  for (size_t i = 0; i < n.size(); ++i) {
    verdicts[i] =
        passed[i] != 0 ? LaneVerdict::kUndecided : LaneVerdict::kComposite;
  }
  return verdicts;
}

LaneVerdicts TestByProth(const Arithmetic& arithmetic, const Rows& n) {
  const int width = n.width();
  Rows bases(n.bits());
  Rows halves(n.bits());
  Rows powers(n.bits());
  bases.Resize(n.size());
  halves.Resize(n.size());
  for (size_t i = 0; i < n.size(); ++i) {
    const uint64_t a = SmallNonResidue(n[i], width);
    CopyWords(bases[i], width, &a, 1);
    mpn_rshift(halves[i], n[i], width, 1);
  }
  if (!arithmetic.Power(n, bases, halves, &powers, nullptr, nullptr)) {
    return absl::CancelledError("cancelled");
  }
  std::vector<LaneVerdict> verdicts(n.size(), LaneVerdict::kUndecided);
  for (size_t i = 0; i < n.size(); ++i) {
    if (*bases[i] == 0) continue;
    *powers[i] ^= 1;  // Takes n - 1, and nothing else, to n.
    verdicts[i] = mpn_cmp(powers[i], n[i], width) == 0
                      ? LaneVerdict::kPrime
                      : LaneVerdict::kComposite;
  }
  return verdicts;
}

LaneVerdicts TestStrongly(const Arithmetic& arithmetic, const Rows& n,
                          uint32_t rounds) {
  const int width = n.width();
  std::vector<LaneVerdict> verdicts(n.size(), LaneVerdict::kUndecided);
  // A row for each test that waits: its base, and the row of n that it is for.
  const size_t most =
      arithmetic.lanes() * std::max(1, kWaitingBitsPerLane / n.bits());
  Rows bases(n.bits());
  std::vector<uint32_t> owners;
  Rows moduli(n.bits());
  PassFlags passed;
  const auto run_waiting_tests = [&] {
    bases.Resize(owners.size());
    moduli.Gather(n, owners);
    if (!arithmetic.StrongTest(moduli, bases, &passed)) return false;
    for (size_t row = 0; row < owners.size(); ++row) {
      if (passed[row] == 0) verdicts[owners[row]] = LaneVerdict::kComposite;
    }
    owners.clear();
    return true;
  };

  bases.Resize(most);
  owners.reserve(most);
  for (size_t i = 0; i < n.size(); ++i) {
    const bool is_word = UsedWords(n[i], width) == 1;
    std::span<const uint32_t> fixed;
    if (is_word) {
      verdicts[i] = LaneVerdict::kPrime;
      fixed = DeterministicBases(*n[i]);
    }
    size_t left = is_word ? fixed.size() : rounds;
    while (left > 0 && verdicts[i] != LaneVerdict::kComposite) {
      if (is_word) {
        const uint64_t base = fixed[--left];
        CopyWords(bases[owners.size()], width, &base, 1);
        owners.push_back(i);
      } else {
        const size_t count = std::min(left, most - owners.size());
        PRIMEAP_RETURN_IF_ERROR(
            DrawUnpredictableBases(n[i], width, count, bases[owners.size()]));
        owners.insert(owners.end(), count, i);
        left -= count;
      }
      if (owners.size() == most && !run_waiting_tests()) {
        return absl::CancelledError("cancelled");
      }
    }
  }
  if (!run_waiting_tests()) return absl::CancelledError("cancelled");
  return verdicts;
}

absl::StatusOr<Answers> AreProbablePrimes(
    std::span<const Integer* const> numbers, uint32_t rounds, Kernel kernel,
    const Checkpoint& checkpoint) {
  const auto repeats = [&](size_t i) {
    return i > 0 && numbers[i] != nullptr && numbers[i - 1] != nullptr &&
           *numbers[i] == *numbers[i - 1];
  };
  Answers answers(numbers.size());
  PositionsByWidth sets;
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] == nullptr || repeats(i)) continue;
    const Integer& n = *numbers[i];
    const size_t width = mpz_size(Mpz(n));
    answers[i] = false;
    if (n <= kLaneTestsStart || mpz_even_p(Mpz(n))) {
      PRIMEAP_ASSIGN_OR_RETURN(answers[i], PassesBailliePsw(n, checkpoint));
    } else if (width == 1 || !HasSmallFactor(n)) {
      sets[width].push_back(i);
    }
  }
  for (auto& [width, positions] : sets) {
    Rows rows = PackRows(
        positions, [&](size_t i) -> const Integer& { return *numbers[i]; });
    const Arithmetic arithmetic(kernel, rows.bits(), &checkpoint);
    if (width > 1) {
      PRIMEAP_RETURN_IF_ERROR(
          KeepThosePassingBailliePsw(arithmetic, rows, positions));
    }
    PRIMEAP_ASSIGN_OR_RETURN(const std::vector<LaneVerdict> verdicts,
                             TestStrongly(arithmetic, rows, rounds));
    for (size_t row = 0; row < rows.size(); ++row) {
      answers[positions[row]] = verdicts[row] != LaneVerdict::kComposite;
    }
  }
  for (size_t i = 1; i < numbers.size(); ++i) {
    if (numbers[i] != nullptr && !answers[i]) answers[i] = answers[i - 1];
  }
  return answers;
}

absl::StatusOr<Answers> AreRootsOfUnity(std::span<const Triple* const> triples,
                                        Kernel kernel,
                                        const Checkpoint& checkpoint) {
  PositionsByWidth sets;
  for (size_t i = 0; i < triples.size(); ++i) {
    if (triples[i] == nullptr) continue;
    const auto& [p, q, omega] = *triples[i];
    if (mpz_odd_p(Mpz(q)) && p.sign() > 0 && p < q && omega.sign() > 0 &&
        omega < q) {
      sets[mpz_size(Mpz(q))].push_back(i);
    }
  }
  Answers answers(triples.size());
  for (const auto& [width, positions] : sets) {
    const Rows moduli = PackRows(
        positions, [&](size_t i) -> const Integer& { return triples[i]->q; });
    const Rows exponents = PackRows(
        positions, [&](size_t i) -> const Integer& { return triples[i]->p; });
    Rows bases(moduli.bits());
    bases.Resize(moduli.size());
    for (size_t row = 0; row < bases.size(); ++row) {
      StoreMpz(Mpz(triples[positions[row]]->omega), bases[row], bases.width());
    }
    Rows powers(moduli.bits());
    if (!Arithmetic(kernel, moduli.bits(), &checkpoint)
             .Power(moduli, bases, exponents, &powers, nullptr, nullptr)) {
      return absl::CancelledError("cancelled");
    }
    for (size_t row = 0; row < powers.size(); ++row) {
      answers[positions[row]] = EqualsWord(powers[row], powers.width(), 1);
    }
  }
  return answers;
}

}  // namespace primeap
