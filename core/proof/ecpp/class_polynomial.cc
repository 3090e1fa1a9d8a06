// The equations. Take one genus, and a subgroup in the chain of ClassGroup. For
// each coset C let s(C) be the sum of j over it. Let P(C, Y) be the monic
// polynomial in Y whose roots are the like sums over the cosets of the next
// smaller subgroup that make up C. The equation of that level is
//
//   W(X, Y) = the sum over C of P(C, Y) (the product over B != C of X - s(B)).
//
// W(s(C), Y) is a multiple of P(C, Y). So a sum of one level, put for X, gives
// an equation for a sum of the next. The first level has one coset and no X,
// and the sums of the last are single values of j.
//
// Their coefficients. Let c(G) be one of them for the genus G, which is real,
// and let g be the number of genera. Each of the g positive products e of D's
// prime discriminants has a character that gives each genus a sign, and
//
//   T(e) = sqrt(e) (the sum over G of sign(G) c(G))
//
// is a trace, and so an integer. We compute it in fixed point and round it.
// Then the principal genus has g c = the sum over e of T(e) / sqrt(e), and that
// holds modulo n too.

#include "core/proof/ecpp/class_polynomial.h"

#include <algorithm>
#include <bit>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/proof/ecpp/discriminants.h"
#include "core/proof/ecpp/j_invariant.h"
#include "core/proof/ecpp/polynomial_root.h"

namespace primeap {
namespace {

// Beyond the bits of the largest coefficient, for the errors of all the steps.
constexpr int kClassPolynomialGuardBits = 64;

// Bit i is set if the i-th prime discriminant's character is -1 on the form.
using Genus = uint32_t;

// With the constant term first.
using ComplexPolynomial = std::vector<FixedComplex>;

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

// Multiplies f by X - root.
void AttachRoot(const FixedComplex& root, const FixedPoint& fixed,
                ComplexPolynomial& f) {
  const FixedComplex negated = {-root.re, -root.im};
  f.insert(f.begin(), FixedComplex{});
  for (size_t i = 1; i < f.size(); ++i) f[i - 1] += fixed.Times(f[i], negated);
}

// The coefficients of all the equations of one genus, in fixed point. Those of
// the last level come first, by the power of Y and then by that of X.
absl::StatusOr<std::vector<Integer>> EquationsOfGenus(
    std::span<const QuadraticForm> forms, std::span<const int> indexes,
    const FixedPoint& fixed, const Checkpoint& checkpoint) {
  std::vector<FixedComplex> sums;
  for (const QuadraticForm& form : forms) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    // A form's inverse is of the same genus, and has the conjugate j.
    const size_t inverse =
        std::ranges::find(forms, QuadraticForm{form.a, -form.b, form.c}) -
        forms.begin();
    sums.push_back(inverse < sums.size()
                       ? FixedComplex{sums[inverse].re, -sums[inverse].im}
                       : JInvariant(form, fixed.precision()));
  }

  std::vector<Integer> coefficients;
  for (const int index : indexes) {
    std::vector<FixedComplex> wider_sums(sums.size() / index);
    // Both take in one coset after another.
    std::vector<ComplexPolynomial> w(index + 1);
    ComplexPolynomial product = {fixed.One()};
    for (size_t coset = 0; coset < wider_sums.size(); ++coset) {
      ComplexPolynomial p = {fixed.One()};
      for (const FixedComplex& sum :
           std::span(sums).subspan(coset * index, index)) {
        PRIMEAP_RETURN_IF_STOPPED(checkpoint);
        AttachRoot(sum, fixed, p);
        wider_sums[coset] += sum;
      }
      for (int k = 0; k <= index; ++k) {
        PRIMEAP_RETURN_IF_STOPPED(checkpoint);
        AttachRoot(wider_sums[coset], fixed, w[k]);
        for (size_t i = 0; i <= coset; ++i) {
          w[k][i] += fixed.Times(p[k], product[i]);
        }
      }
      AttachRoot(wider_sums[coset], fixed, product);
    }
    for (const ComplexPolynomial& in_x : w) {
      for (const FixedComplex& c : in_x) coefficients.push_back(c.re);
    }
    sums = std::move(wider_sums);
  }
  return coefficients;
}

// The same for the principal genus, modulo n and times the number of genera.
absl::StatusOr<std::vector<Integer>> EquationsModulo(
    const Integer& n, const Discriminant& d, std::span<const Integer> roots,
    const ClassGroup& group, const Checkpoint& checkpoint) {
  std::map<Genus, std::span<const QuadraticForm>> genera;
  double most_bits = 0;
  for (size_t first = 0; first < group.forms.size(); first += d.degree) {
    const auto forms = std::span(group.forms).subspan(first, d.degree);
    genera[GenusOf(forms[0], d)] = forms;
    double bits = 0;
    for (const QuadraticForm& form : forms) bits += BitsOfJInvariant(form);
    most_bits = std::max(most_bits, bits);
  }
  const int precision = static_cast<int>(most_bits) + kClassPolynomialGuardBits;
  std::map<Genus, std::vector<Integer>> real;
  for (const auto& [genus, forms] : genera) {
    PRIMEAP_ASSIGN_OR_RETURN(
        real[genus], EquationsOfGenus(forms, group.indexes,
                                      FixedPoint(precision), checkpoint));
  }

  std::vector<Integer> result(real.at(0).size());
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
    const Integer weight = root_mod_n * InverseMod(e, n) % n;
    for (size_t k = 0; k < result.size(); ++k) {
      PRIMEAP_RETURN_IF_STOPPED(checkpoint);
      Integer sum = 0;
      for (const auto& [genus, of_genus] : real) {
        sum += (std::popcount(genus & subset) % 2 == 0 ? 1 : -1) * of_genus[k];
      }
      const Integer trace = (sum * real_root + half) >> 2 * precision;
      result[k] = Mod(result[k] + trace * weight, n);
    }
  }
  return result;
}

// Nothing if an equation vanishes, because two sums are equal modulo n.
absl::StatusOr<std::optional<Integer>> SolveLevelByLevel(
    const Integer& n, const Discriminant& d, std::span<const Integer> roots,
    const ClassGroup& group, const Arithmetic& arithmetic) {
  PRIMEAP_ASSIGN_OR_RETURN(
      std::vector<Integer> unread,
      EquationsModulo(n, d, roots, group, arithmetic.checkpoint()));
  Integer sum = 0;
  int cosets = 1;
  for (size_t level = group.indexes.size(); level-- > 0;) {
    const int index = group.indexes[level];
    std::vector<Integer> f(index + 1);
    for (int k = index; k >= 0; --k) {
      for (int i = 0; i < cosets; ++i, unread.pop_back()) {
        f[k] = (f[k] * sum + unread.back()) % n;
      }
    }
    const Integer inverse = InverseMod(f.back(), n);
    if (inverse == 0) return std::nullopt;
    for (Integer& coefficient : f) coefficient = coefficient * inverse % n;
    PRIMEAP_ASSIGN_OR_RETURN(sum,
                             RootOfPolynomial(std::move(f), n, arithmetic));
    cosets *= index;
  }
  return sum;
}

}  // namespace

absl::StatusOr<Integer> RootOfClassPolynomial(const Discriminant& d,
                                              std::span<const Integer> roots,
                                              const Integer& n,
                                              const Arithmetic& arithmetic) {
  PRIMEAP_ASSIGN_OR_RETURN(ClassGroup group,
                           ClassGroupOf(d.value, arithmetic.checkpoint()));
  std::optional<Integer> j;
  if (group.indexes.size() > 1) {
    PRIMEAP_ASSIGN_OR_RETURN(j,
                             SolveLevelByLevel(n, d, roots, group, arithmetic));
  }
  if (!j) {
    group.indexes = {d.degree};  // A single level has no sums to compare.
    PRIMEAP_ASSIGN_OR_RETURN(j,
                             SolveLevelByLevel(n, d, roots, group, arithmetic));
  }
  if (!j) return absl::InternalError("a class polynomial vanishes");
  return *std::move(j);
}

}  // namespace primeap
