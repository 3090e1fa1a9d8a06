#include "core/search/extras.h"

#include <gmp.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "core/kernels/words.h"
#include "core/proof/certificate.h"

namespace primeap {
namespace {

// Up to this modulus, GMP's own power is over within tens of milliseconds.
constexpr size_t kUninterruptedBits = 8192;

Integer IntegerAt(const Rows& rows, size_t row) {
  return Integer(MpzView(rows[row], rows.width()).get());
}

std::optional<Integer> InterruptiblePower(const Integer& base,
                                          const Integer& exponent,
                                          const Integer& modulus,
                                          const Checkpoint& checkpoint) {
  if (!MayContinue(checkpoint)) return std::nullopt;
  if (msb(modulus) < kUninterruptedBits) {
    return Integer(powm(base, exponent, modulus));
  }
  Integer power = base;
  for (size_t bit = msb(exponent); bit-- > 0;) {
    if (!MayContinue(checkpoint)) return std::nullopt;
    power = power * power % modulus;
    if (bit_test(exponent, bit)) power = power * base % modulus;
  }
  return power;
}

// Newton's iteration on x^p - 1 doubles the precision with each step. The
// derivative's inverse, x / p, is needed only to the old precision.
std::optional<Integer> Lift(const Triple& triple, uint32_t k,
                            const Checkpoint& checkpoint) {
  std::vector<uint32_t> precisions;
  for (; k > 1; k -= k / 2) precisions.push_back(k);
  Integer x = triple.omega;
  Integer inverse = triple.q - triple.q / triple.p;  // 1 / p
  for (; !precisions.empty(); precisions.pop_back()) {
    const Integer modulus = pow(triple.q, precisions.back());
    const std::optional<Integer> power =
        InterruptiblePower(x, triple.p, modulus, checkpoint);
    if (!power) return std::nullopt;
    x = (x + x * inverse % modulus * (modulus + 1 - *power)) % modulus;
    inverse = inverse * (modulus + 2 - triple.p * inverse % modulus) % modulus;
  }
  return x;
}

// g^((q - 1) / 2^t) for the least quadratic non-residue g.
bool AddTwoAdicRoots(uint32_t t, const Search& search,
                     const std::vector<Slot>& slots, std::span<Extras> extras) {
  const int bits = search.q().bits();
  Rows q(bits);
  Rows bases(bits);
  Rows exponents(bits - static_cast<int>(t));
  Rows roots(bits);
  q.Gather(search.q(), slots);
  bases.Resize(q.size());
  exponents.Resize(q.size());
  Integer exponent;
  for (size_t row = 0; row < q.size(); ++row) {
    const MpzView modulus(q[row], q.width());
    uint64_t g = 2;
    while (mpz_ui_kronecker(g, modulus.get()) == 1) ++g;
    CopyWords(bases[row], bases.width(), &g, 1);
    mpz_tdiv_q_2exp(exponent.backend().data(), modulus.get(), t);
    StoreMpz(exponent.backend().data(), exponents[row], exponents.width());
  }
  if (!search.q_arithmetic().Power(q, bases, exponents, &roots, nullptr,
                                   nullptr)) {
    return false;
  }
  for (size_t row = 0; row < q.size(); ++row) {
    extras[slots[row]].two_adic_root = IntegerAt(roots, row);
  }
  return true;
}

}  // namespace

absl::Status ComputeExtras(const Parameters& parameters, const Search& search,
                           std::span<Extras> extras) {
  const Checkpoint& checkpoint = search.q_arithmetic().checkpoint();
  const auto stopped = [] { return absl::CancelledError("work was stopped"); };
  std::vector<Slot> slots;
  for (Slot slot = 0; slot < search.outcomes().size(); ++slot) {
    if (!search.outcomes()[slot].failed_step) slots.push_back(slot);
  }
  if (parameters.two_adicity > 0 &&
      !AddTwoAdicRoots(parameters.two_adicity, search, slots, extras)) {
    return stopped();
  }
  if (parameters.lift_power == 0 && !parameters.certificate) {
    return absl::OkStatus();
  }

  for (const Slot slot : slots) {
    if (!MayContinue(checkpoint)) return stopped();
    const Triple triple = {IntegerAt(search.p(), slot),
                           IntegerAt(search.q(), slot),
                           IntegerAt(search.omega(), slot)};
    if (parameters.lift_power > 0) {
      extras[slot].lifted_omega =
          Lift(triple, parameters.lift_power, checkpoint);
      if (!extras[slot].lifted_omega) return stopped();
    }
    if (parameters.certificate) {
      absl::StatusOr<std::string> text = MakeCertificate(triple.p, triple.q);
      if (!text.ok()) return text.status();
      extras[slot].certificate = *std::move(text);
    }
  }
  return absl::OkStatus();
}

}  // namespace primeap
