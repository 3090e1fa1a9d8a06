#include "core/proof/ecpp/ecpp.h"

#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/kernels/arithmetic.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/refusals.h"
#include "core/numbers/status_macros.h"
#include "core/proof/ecpp/class_polynomial.h"
#include "core/proof/ecpp/square_roots.h"

namespace primeap {
namespace {

// On a curve with small coefficients, a point with a smaller x may have a tiny
// order.
constexpr int kFirstAbscissa = 1000;

// A point on the right curve fails with a chance of at most 2^-32.
constexpr int kPointsPerCurve = 3;

// y^2 = x^3 + a x + b
struct Weierstrass {
  Integer a;
  Integer b;
};

// Curves such that one of them, or its quadratic twist, has the step's order.
absl::StatusOr<std::vector<Weierstrass>> CurvesFor(
    const DescentStep& step, Kernel kernel, const Checkpoint& checkpoint) {
  using Curves = std::vector<Weierstrass>;
  const Integer& n = step.n;
  if (step.d.value == -4) return Curves{{1, 0}, {LeastNonSquare(n), 0}};
  if (step.d.value == -3) {
    for (Integer c = 2;; ++c) {  // Until c is no cube.
      PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                               PowerMod(c, n / 3, n, checkpoint));
      if (power != 1) return Curves{{0, 1}, {0, c}, {0, c * c}};
    }
  }
  const Arithmetic arithmetic(kernel, static_cast<int>(BitsOf(n)), &checkpoint);
  PRIMEAP_ASSIGN_OR_RETURN(
      const Integer j,
      RootOfClassPolynomial(step.d, step.roots, n, arithmetic));
  const Integer k = 1728 - j;
  return Curves{{Mod(3 * j * k, n), Mod(2 * j * k * k, n)}};
}

// If x^3 + a x + b = c, then (c x, c^2) lies on y^2 = x^3 + a c^2 x + b c^3.
// That is the same curve if c is a square, and its twist if not. So a point
// needs no square root.
ProofBlock BlockWithPoint(const DescentStep& step, const Weierstrass& curve,
                          int symbol, Integer& x) {
  const Integer& n = step.n;
  Integer c;
  do {
    ++x;
    c = (x * x * x + curve.a * x + curve.b) % n;
  } while (Jacobi(c, n) != symbol);
  const Integer square = c * c % n;
  return {"ECPP",
          {{"N", n},
           {"A", curve.a * square % n},
           {"B", curve.b * square * c % n},
           {"M", step.order},
           {"Q", step.next},
           {"X", c * x % n},
           {"Y", square}}};
}

// The checker itself tells the right twist from the wrong ones.
absl::StatusOr<ProofBlock> BlockFor(const DescentStep& step, Kernel kernel,
                                    const Checkpoint& checkpoint,
                                    CertificateChecker& checker) {
  PRIMEAP_ASSIGN_OR_RETURN(const std::vector<Weierstrass> curves,
                           CurvesFor(step, kernel, checkpoint));
  Integer x = kFirstAbscissa;
  for (int i = 0; i < kPointsPerCurve; ++i) {
    for (const Weierstrass& curve : curves) {
      for (const int symbol : {1, -1}) {
        ProofBlock block = BlockWithPoint(step, curve, symbol, x);
        absl::Status status = checker.CheckBlock(block);
        if (status.ok()) return block;
        if (absl::IsCancelled(status)) return status;
      }
    }
  }
  return absl::InternalError(absl::StrCat(
      "no curve of discriminant ", step.d.value, " has the expected order"));
}

}  // namespace

absl::StatusOr<std::string> EllipticBlocks(const Integer& n, Kernel kernel,
                                           const Checkpoint& checkpoint,
                                           CertificateChecker& checker,
                                           const DescentEffort& effort) {
  PRIMEAP_ASSIGN_OR_RETURN(const std::vector<DescentStep> steps,
                           Descend(n, kernel, checkpoint, effort));
  std::string text;
  for (const DescentStep& step : steps) {
    PRIMEAP_ASSIGN_OR_RETURN(const ProofBlock block,
                             BlockFor(step, kernel, checkpoint, checker));
    text += "\nType ECPP\n";
    for (const char* name : {"N", "A", "B", "M", "Q", "X", "Y"}) {
      absl::StrAppend(&text, name, " ", DecimalText(block.values.at(name)),
                      "\n");
    }
  }
  return text;
}

size_t MaxEllipticBytes(int64_t bits) {
  size_t bytes = 0;
  for (int step_bits = 1; bits > 64; step_bits = kLeastStepBits) {
    // The type, and seven lines whose numbers have at most one bit more than N.
    bytes += 11 + 7 * (3 + (bits + 1) * 302 / 1000 + 1);
    bits -= step_bits;
  }
  return bytes;
}

}  // namespace primeap
