#include "core/search/extras.h"

#include <gmp.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/proof/certificate.h"
#include "core/roots/canonical_roots.h"

namespace primeap {
namespace {

// Newton's iteration on x^p - 1 doubles the precision with each step. The
// derivative's inverse, x / p, is needed only to the old precision.
absl::StatusOr<Integer> Lift(const Triple& triple, uint32_t k,
                             const Checkpoint& checkpoint) {
  std::vector<uint32_t> precisions;
  for (; k > 1; k -= k / 2) precisions.push_back(k);
  Integer x = triple.omega;
  Integer inverse = triple.q - (triple.q - 1) / triple.p;  // 1 / p
  for (; !precisions.empty(); precisions.pop_back()) {
    const Integer modulus = pow(triple.q, precisions.back());
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    PRIMEAP_ASSIGN_OR_RETURN(const Integer power,
                             PowerMod(x, triple.p, modulus, checkpoint));
    x = (x + x * inverse % modulus * (modulus + 1 - power)) % modulus;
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
    extras[slots[row]].two_adic_root = IntegerOfRow(roots, row);
  }
  return true;
}

// Puts the root that the plan asks for in the place of each random one.
absl::Status ReplaceRoots(const Plan& plan, const std::vector<Slot>& slots,
                          Search& search, std::span<Extras> extras) {
  const Parameters& in = plan.parameters();
  const PrimePolicy test = PolicyOf(in.primality, plan.rounds().q_without_root);
  const size_t width = search.q().width();
  std::optional<CanonicalRoots> roots;
  for (const Slot slot : slots) {
    if (!plan.fixed_p_evidence()) {
      const Integer p = IntegerOfRow(search.p(), slot);
      roots.emplace(in.root, p, std::vector{p}, test);
    } else if (!roots) {
      roots.emplace(in.root, plan.ranges().p_min, plan.fixed_order().primes,
                    test);
    }
    uint64_t generator = 0;
    absl::Status status = roots->Find(
        {search.q()[slot], width}, {search.mutable_omega()[slot], width},
        &generator, search.q_arithmetic().checkpoint());
    if (std::optional<Refusal> refusal = GetRefusal(status)) {
      absl::StrAppend(&refusal->reason, " (at index ",
                      search.outcomes()[slot].index, ")");
      return ToStatus(*refusal);
    }
    if (!status.ok()) return status;
    if (in.root == Root::kGenerator) extras[slot].generator = generator;
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ComputeExtras(const Plan& plan, Search& search,
                           std::span<Extras> extras) {
  const Parameters& parameters = plan.parameters();
  const Checkpoint& checkpoint = search.q_arithmetic().checkpoint();
  std::vector<Slot> slots;
  for (Slot slot = 0; slot < search.outcomes().size(); ++slot) {
    if (!search.outcomes()[slot].failed_step) slots.push_back(slot);
  }
  if (parameters.root != Root::kRandom) {
    PRIMEAP_RETURN_IF_ERROR(ReplaceRoots(plan, slots, search, extras));
  }
  if (parameters.two_adicity > 0 &&
      !AddTwoAdicRoots(parameters.two_adicity, search, slots, extras)) {
    return absl::CancelledError("work was stopped");
  }
  if (parameters.lift_power == 0 && !parameters.certificate) {
    return absl::OkStatus();
  }

  for (const Slot slot : slots) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    const Triple triple = {IntegerOfRow(search.p(), slot),
                           IntegerOfRow(search.q(), slot),
                           IntegerOfRow(search.omega(), slot)};
    if (parameters.lift_power > 0) {
      PRIMEAP_ASSIGN_OR_RETURN(extras[slot].lifted_omega,
                               Lift(triple, parameters.lift_power, checkpoint));
    }
    if (parameters.certificate) {
      const std::vector<Integer> primes =
          parameters.order ? plan.fixed_order().primes : std::vector{triple.p};
      PRIMEAP_ASSIGN_OR_RETURN(
          extras[slot].certificate,
          Certify(triple.p, primes, triple.q, search.shape().kernel, checkpoint,
                  &search.kept_proofs()));
    }
  }
  return absl::OkStatus();
}

}  // namespace primeap
