// Let c(G) be a coefficient of the factor of genus G, and let g be the number
// of genera. Each of the g positive products e of D's prime discriminants has a
// character that gives each genus a sign, and
//
//   T(e) = sqrt(e) (the sum over G of sign(G) c(G))
//
// is a trace, and so an integer. We compute it in fixed point and round it.
// Then the principal genus has c = (the sum over e of T(e) / sqrt(e)) / g, and
// that holds modulo n too.

#include "core/proof/ecpp/class_polynomial.h"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/proof/ecpp/j_invariant.h"

namespace primeap {
namespace {

// Beyond the bits of the largest coefficient, for the errors of all the steps.
constexpr int kClassPolynomialGuardBits = 64;

// Bit i is set if the i-th prime discriminant's character is -1 on the form.
using Genus = uint32_t;

// Whether the form is its own inverse. Any other stands for two classes, of one
// genus, whose values of j are conjugate.
bool HasRealJ(const QuadraticForm& form) {
  return form.b == 0 || form.b == form.a || form.a == form.c;
}

Genus GenusOf(const QuadraticForm& form, const Discriminant& d) {
  Genus genus = 0;
  for (int i = 0; i < d.count; ++i) {
    // The form takes the values a and c, and the prime cannot divide both.
    int sign = mpz_si_kronecker(d.primes[i], Mpz(Integer(form.a)));
    if (sign == 0) sign = mpz_si_kronecker(d.primes[i], Mpz(Integer(form.c)));
    if (sign < 0) genus |= 1U << i;
  }
  return genus;
}

std::map<Genus, std::vector<QuadraticForm>> FormsByGenus(
    const Discriminant& d) {
  std::map<Genus, std::vector<QuadraticForm>> forms;
  for (int32_t b = d.value & 1; 3 * b * b <= -d.value; b += 2) {
    const int32_t ac = (b * b - d.value) / 4;
    for (int32_t a = std::max(b, 1); a * a <= ac; ++a) {
      if (ac % a != 0) continue;
      const QuadraticForm form = {a, b, ac / a};
      forms[GenusOf(form, d)].push_back(form);
    }
  }
  return forms;
}

// The product of X - j over the forms' classes, in fixed point.
absl::StatusOr<std::vector<Integer>> RealFactor(
    std::span<const QuadraticForm> forms, int precision,
    const Checkpoint& checkpoint) {
  const Integer one = Integer(1) << precision;
  std::vector<Integer> product = {one};
  for (const QuadraticForm& form : forms) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    const auto [re, im] = JInvariant(form, precision);
    const std::vector<Integer> factor =
        HasRealJ(form) ? std::vector<Integer>{-re, one}
                       : std::vector<Integer>{(re * re + im * im) >> precision,
                                              -2 * re, one};
    std::vector<Integer> next(product.size() + factor.size() - 1);
    for (size_t i = 0; i < product.size(); ++i) {
      PRIMEAP_RETURN_IF_STOPPED(checkpoint);
      for (size_t k = 0; k < factor.size(); ++k) {
        next[i + k] += (product[i] * factor[k]) >> precision;
      }
    }
    product = std::move(next);
  }
  return product;
}

}  // namespace

absl::StatusOr<std::vector<Integer>> ClassPolynomialFactor(
    const Discriminant& d, std::span<const Integer> roots, const Integer& n,
    const Checkpoint& checkpoint) {
  const auto genera = FormsByGenus(d);
  double most_bits = 0;
  for (const auto& [genus, forms] : genera) {
    double bits = 0;
    for (const QuadraticForm& form : forms) {
      bits += (HasRealJ(form) ? 1 : 2) * BitsOfJInvariant(form);
    }
    most_bits = std::max(most_bits, bits);
  }
  const int precision = static_cast<int>(most_bits) + kClassPolynomialGuardBits;
  std::map<Genus, std::vector<Integer>> factors;
  for (const auto& [genus, forms] : genera) {
    PRIMEAP_ASSIGN_OR_RETURN(factors[genus],
                             RealFactor(forms, precision, checkpoint));
  }

  std::vector<Integer> result(d.degree + 1);
  const Integer half = Integer(1) << (2 * precision - 1);
  for (uint32_t subset = 0; subset < 1U << d.count; ++subset) {
    int64_t e = 1;
    Integer root_mod_n = 1;
    for (int i = 0; i < d.count; ++i) {
      if ((subset >> i & 1) == 0) continue;
      // The roots of two negative numbers multiply to minus the positive root.
      if (e < 0 && d.primes[i] < 0) root_mod_n = -root_mod_n;
      e *= d.primes[i];
      root_mod_n = root_mod_n * roots[i] % n;
    }
    if (e < 0) continue;
    const Integer real_root = sqrt(Integer(Integer(e) << 2 * precision));
    const Integer weight =
        root_mod_n * InverseMod(Integer(e) * genera.size(), n) % n;
    for (int k = 0; k <= d.degree; ++k) {
      PRIMEAP_RETURN_IF_STOPPED(checkpoint);
      Integer sum = 0;
      for (const auto& [genus, factor] : factors) {
        sum += (std::popcount(genus & subset) % 2 == 0 ? 1 : -1) * factor[k];
      }
      const Integer trace = (sum * real_root + half) >> 2 * precision;
      result[k] = Mod(result[k] + trace * weight, n);
    }
  }
  return result;
}

}  // namespace primeap
