// "BLS" numbers the theorems of Brillhart, Lehmer and Selfridge, "New primality
// criteria and factorizations of 2^m +- 1" (1975).

#include "core/proof/checker/theorems.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/primality/exact.h"
#include "core/proof/checker/curve.h"

// Refuses the block unless `condition` holds, which `text` puts in words.
#define PRIMEAP_BLOCK_NEEDS(condition, text) \
  if (!(condition)) return absl::InvalidArgumentError("needs " text)

namespace primeap {
namespace {

using Premises = absl::StatusOr<std::vector<Integer>>;

// The block's numbers, if it has just those that are named.
template <class... Names>
absl::StatusOr<std::array<Integer, sizeof...(Names)>> ValuesOf(
    const ProofBlock& block, Names... names) {
  PRIMEAP_BLOCK_NEEDS(block.values.size() == sizeof...(names) &&
                          (block.values.contains(names) && ...),
                      "each of its type's numbers, and no other");
  return std::array{block.values.at(names)...};
}

// If q is prime and `a` passes, then q divides r - 1 as often as it divides
// n - 1, for each prime factor r of n.
absl::Status CheckPocklingtonWitness(const Integer& n, const Integer& q,
                                     const Integer& a,
                                     const Checkpoint& checkpoint) {
  PRIMEAP_BLOCK_NEEDS(q > 1 && (n - 1) % q == 0, "Q to divide N - 1");
  PRIMEAP_BLOCK_NEEDS(a > 1 && a < n, "1 < A < N");
  PRIMEAP_ASSIGN_OR_RETURN(const Integer root,
                           PowerMod(a, (n - 1) / q, n, checkpoint));
  PRIMEAP_ASSIGN_OR_RETURN(const Integer one, PowerMod(root, q, n, checkpoint));
  PRIMEAP_BLOCK_NEEDS(one == 1, "A^(N-1) = 1");
  PRIMEAP_BLOCK_NEEDS(gcd(root - 1, n) == 1, "A^((N-1)/Q) - 1 prime to N");
  return absl::OkStatus();
}

Premises BySmallness(const ProofBlock& block,
                     const Checkpoint& /*checkpoint*/) {
  PRIMEAP_ASSIGN_OR_RETURN(const auto values, ValuesOf(block, "N"));
  const auto& [n] = values;
  PRIMEAP_BLOCK_NEEDS(BitsOf(n) <= 64 && IsPrimeWord(n.convert_to<uint64_t>()),
                      "N to be a prime below 2^64");
  return std::vector<Integer>();
}

Premises ByPocklington(const ProofBlock& block, const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(const auto values, ValuesOf(block, "N", "Q", "A"));
  const auto& [n, q, a] = values;
  PRIMEAP_BLOCK_NEEDS(q * q >= n, "Q^2 >= N");
  PRIMEAP_RETURN_IF_ERROR(CheckPocklingtonWitness(n, q, a, checkpoint));
  return std::vector{q};
}

Premises ByBls3(const ProofBlock& block, const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(const auto values, ValuesOf(block, "N", "Q", "A"));
  const auto& [n, q, a] = values;
  PRIMEAP_BLOCK_NEEDS(q > 2 && (n - 1) % (2 * q) == 0, "2Q to divide N - 1");
  PRIMEAP_BLOCK_NEEDS((2 * q + 1) * (2 * q + 1) > n, "(2Q + 1)^2 > N");
  PRIMEAP_ASSIGN_OR_RETURN(const Integer root,
                           PowerMod(a, (n - 1) / (2 * q), n, checkpoint));
  PRIMEAP_ASSIGN_OR_RETURN(const Integer sign,
                           PowerMod(root, q, n, checkpoint));
  PRIMEAP_BLOCK_NEEDS(sign == n - 1, "A^((N-1)/2) = -1");
  PRIMEAP_BLOCK_NEEDS(root != n - 1, "A^((N-1)/2Q) != -1");
  return std::vector{q};
}

// N - 1 = F R, where F is made of the primes Q[i]. Q[0] is 2 and is not
// written, and an A[i] that is not written is 2.
Premises ByBls5(const ProofBlock& block, const Checkpoint& checkpoint) {
  auto unread = block.values;
  const auto take = [&](const char* letter, size_t i) -> Integer {
    const auto node = unread.extract(absl::StrCat(letter, "[", i, "]"));
    return node ? node.mapped() : 2;
  };
  const Integer n = unread.extract("N").mapped();
  std::vector<Integer> primes = {2};
  while (unread.contains(absl::StrCat("Q[", primes.size(), "]"))) {
    primes.push_back(take("Q", primes.size()));
  }
  Integer rest = n - 1;
  for (size_t i = 0; i < primes.size(); ++i) {
    PRIMEAP_RETURN_IF_ERROR(
        CheckPocklingtonWitness(n, primes[i], take("A", i), checkpoint));
    mpz_remove(Mpz(rest), Mpz(rest), Mpz(primes[i]));
  }
  PRIMEAP_BLOCK_NEEDS(unread.empty(), "Q[i] and A[i] to be numbered in turn");
  const Integer f = (n - 1) / rest;
  const Integer s = rest / (2 * f);
  const Integer r = rest % (2 * f);
  PRIMEAP_BLOCK_NEEDS(n < (f + 1) * (2 * f * f + (r - 1) * f + 1),
                      "more factors of N - 1");
  PRIMEAP_BLOCK_NEEDS(s == 0 || !IsSquare(r * r - 8 * s),
                      "r^2 - 8s to be no square");
  return primes;
}

// Lucas: the primes Q[i] make up all of N - 1, and A has that order.
Premises ByLucas(const ProofBlock& block, const Checkpoint& checkpoint) {
  const Integer& n = block.values.at("N");
  PRIMEAP_BLOCK_NEEDS(block.values.contains("A"), "an A");
  std::vector<Integer> primes;
  Integer rest = n - 1;
  while (primes.size() + 2 < block.values.size()) {
    const auto q =
        block.values.find(absl::StrCat("Q[", primes.size() + 1, "]"));
    PRIMEAP_BLOCK_NEEDS(q != block.values.end(), "Q[i] to be numbered in turn");
    PRIMEAP_RETURN_IF_ERROR(CheckPocklingtonWitness(
        n, q->second, block.values.at("A"), checkpoint));
    mpz_remove(Mpz(rest), Mpz(rest), Mpz(q->second));
    primes.push_back(q->second);
  }
  PRIMEAP_BLOCK_NEEDS(rest == 1, "all the factors of N - 1");
  return primes;
}

Premises ByBls15(const ProofBlock& block, const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(const auto values,
                           ValuesOf(block, "N", "Q", "LP", "LQ"));
  const auto& [n, q, lp, lq] = values;
  PRIMEAP_BLOCK_NEEDS(q > 2 && (n + 1) % (2 * q) == 0, "2Q to divide N + 1");
  PRIMEAP_BLOCK_NEEDS((2 * q - 1) * (2 * q - 1) > n, "(2Q - 1)^2 > N");
  PRIMEAP_BLOCK_NEEDS(Jacobi(lp * lp - 4 * lq, n) == -1 && gcd(lq, n) == 1,
                      "LP^2 - 4 LQ to be no square, and LQ prime to N");
  PRIMEAP_ASSIGN_OR_RETURN(const LucasTerms part,
                           LucasMod(lp, lq, (n + 1) / (2 * q), n, checkpoint));
  PRIMEAP_ASSIGN_OR_RETURN(const LucasTerms whole,
                           LucasMod(lp, lq, (n + 1) / 2, n, checkpoint));
  PRIMEAP_BLOCK_NEEDS(gcd(part.v, n) == 1, "V((N+1)/2Q) prime to N");
  PRIMEAP_BLOCK_NEEDS(whole.v == 0, "V((N+1)/2) = 0");
  return std::vector{q};
}

// Goldwasser and Kilian: if the curve has a point of prime order Q modulo each
// prime factor r of N, then Q <= (sqrt(r) + 1)^2 by Hasse's theorem. So if Q is
// above (N^(1/4) + 1)^2, no r is as small as sqrt(N).
Premises ByEllipticCurve(const ProofBlock& block,
                         const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(const auto values,
                           ValuesOf(block, "N", "A", "B", "M", "Q", "X", "Y"));
  const auto& [n, a, b, m, q, x, y] = values;
  PRIMEAP_BLOCK_NEEDS(gcd(6 * (4 * a * a * a + 27 * b * b), n) == 1,
                      "6 (4 A^3 + 27 B^2) prime to N");
  PRIMEAP_BLOCK_NEEDS((x * x * x + a * x + b - y * y) % n == 0,
                      "(X, Y) on the curve");
  PRIMEAP_BLOCK_NEEDS((n + 1 - m) * (n + 1 - m) <= 4 * n,
                      "M within 2 sqrt(N) of N + 1");
  PRIMEAP_BLOCK_NEEDS(q > 1 && q < n && m % q == 0, "Q < N to divide M");
  // This is (sqrt(Q) - 1)^4 > N, in integers.
  const Integer excess = q * q + 6 * q + 1 - n;
  PRIMEAP_BLOCK_NEEDS(
      excess > 0 && excess * excess > 16 * q * (q + 1) * (q + 1),
      "Q > (N^(1/4) + 1)^2");

  absl::StatusOr<CurvePoint> point =
      MultiplyPoint({x, y}, m / q, a, n, checkpoint);
  const absl::StatusOr<CurvePoint> opposite =
      point.ok() ? MultiplyPoint(*point, q - 1, a, n, checkpoint) : point;
  if (absl::IsCancelled(opposite.status())) return opposite.status();
  PRIMEAP_BLOCK_NEEDS(opposite.ok() && opposite->x == point->x &&
                          (opposite->y + point->y) % n == 0,
                      "M/Q times (X, Y) to have order Q");
  return std::vector{q};
}

// Primo's form of that step: with L = T^3 + A T + B, the point (T L, L^2) is on
// the twist by L, whose order is S R.
Premises ByTwistedCurve(const Integer& n, const Integer& s, const Integer& r,
                        const Integer& a, const Integer& b, const Integer& t,
                        const Checkpoint& checkpoint) {
  const Integer l = (t * t * t + a * t + b) % n;
  ProofBlock block = {"ECPP", {{"N", n}, {"Q", r}}};
  block.values["M"] = s * r;
  block.values["A"] = a * l * l % n;
  block.values["B"] = b * l * l * l % n;
  block.values["X"] = t * l % n;
  block.values["Y"] = l * l % n;
  return ByEllipticCurve(block, checkpoint);
}

Premises ByEcpp3(const ProofBlock& block, const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(const auto values,
                           ValuesOf(block, "N", "S", "R", "A", "B", "T"));
  const auto& [n, s, r, a, b, t] = values;
  return ByTwistedCurve(n, s, r, a, b, t, checkpoint);
}

// The same, for the curve whose j-invariant is J.
Premises ByEcpp4(const ProofBlock& block, const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(const auto values,
                           ValuesOf(block, "N", "S", "R", "J", "T"));
  const auto& [n, s, r, j, t] = values;
  return ByTwistedCurve(n, s, r, 3 * j * (1728 - j),
                        2 * j * (1728 - j) * (1728 - j), t, checkpoint);
}

struct Theorem {
  std::string_view type;
  Premises (*premises_of)(const ProofBlock&, const Checkpoint&);
};

constexpr std::array<Theorem, 9> kTheorems = {{{"SMALL", BySmallness},
                                               {"POCKLINGTON", ByPocklington},
                                               {"LUCAS", ByLucas},
                                               {"BLS3", ByBls3},
                                               {"BLS5", ByBls5},
                                               {"BLS15", ByBls15},
                                               {"ECPP", ByEllipticCurve},
                                               {"ECPP3", ByEcpp3},
                                               {"ECPP4", ByEcpp4}}};

}  // namespace

bool IsKnownType(std::string_view type) {
  return std::ranges::count(kTheorems, type, &Theorem::type) != 0;
}

Premises PremisesOf(const ProofBlock& block, const Checkpoint& checkpoint) {
  PRIMEAP_RETURN_IF_STOPPED(checkpoint);
  const auto n = block.values.find("N");
  PRIMEAP_BLOCK_NEEDS(n != block.values.end() && n->second > 1, "N > 1");
  const std::string_view type = block.type;
  const auto* theorem = std::ranges::find(kTheorems, type, &Theorem::type);
  PRIMEAP_BLOCK_NEEDS(theorem != kTheorems.end(),
                      "the type of a known theorem");
  return theorem->premises_of(block, checkpoint);
}

}  // namespace primeap

#undef PRIMEAP_BLOCK_NEEDS
