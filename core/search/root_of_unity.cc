#include "core/search/root_of_unity.h"

#include <gmp.h>

#include <algorithm>
#include <numeric>

#include "core/numbers/words.h"

namespace primeap {
namespace {

// Whether x - 1 and n have a common factor, for 0 < x < n.
bool PredecessorSharesFactor(const uint64_t* x, const uint64_t* n, int width) {
  if (width == 1) return std::gcd(*x - 1, *n) != 1;
  return gcd(Integer(MpzView(x, width).get()) - 1,
             Integer(MpzView(n, width).get())) != 1;
}

}  // namespace

RootOfUnity::RootOfUnity(const Arithmetic* arithmetic, int order_bits,
                         int cofactor_bits)
    : arithmetic_(*arithmetic),
      sampler_(arithmetic->bits(), arithmetic->routines()),
      zeta_(arithmetic->bits()),
      orders_(order_bits),
      q_(arithmetic->bits()),
      cofactor_(cofactor_bits),
      omega_(arithmetic->bits()),
      tested_q_(arithmetic->bits()),
      tested_omega_(arithmetic->bits()),
      divisor_(order_bits),
      powers_(arithmetic->bits()) {}

bool RootOfUnity::Run(const Plan& plan, const Rows& orders, const Rows& q,
                      std::span<const Slot> slots, const Streams& streams,
                      Rows& omega, std::span<RootVerdict> verdicts) {
  const int width = q.width();
  const Integer& order = plan.ranges().p_min;
  if (plan.budget().omega == 0) {  // The order is 1 or 2.
    const uint64_t one = 1;
    for (const Slot slot : slots) {
      CopyWords(omega[slot], width, &one, 1);
      if (order == 2) mpn_sub_1(omega[slot], q[slot], width, 1);
      verdicts[slot] = {Witness::kSilent, 0};
    }
    return true;
  }

  const std::vector<Integer>& primes = plan.fixed_order().primes;
  const bool is_composite = !primes.empty() && primes[0] != order;
  open_.assign(slots.begin(), slots.end());
  for (uint32_t draw = 1; draw <= plan.budget().omega && !open_.empty();
       ++draw) {
    DrawZeta(orders, q, streams, draw);
    if (!arithmetic_.Power(q_, zeta_.values, cofactor_, &omega_, &orders_,
                           &is_root_)) {
      return false;
    }
    witnesses_.resize(zeta_.size());
    for (size_t row = 0; row < zeta_.size(); ++row) {
      witnesses_[row] = EqualsWord(omega_[row], width, 1) ? Witness::kNoRoot
                        : is_root_[row] != 0              ? Witness::kLikely
                                                          : Witness::kComposite;
    }
    if (is_composite && !TestDivisors(order, primes)) return false;

    open_.clear();
    for (size_t row = 0; row < zeta_.size(); ++row) {
      const Slot slot = zeta_.origins[row].slot;
      Witness witness = witnesses_[row];
      if (witness == Witness::kNoRoot) open_.push_back(slot);
      if (witness == Witness::kLikely && IsProof(row))
        witness = Witness::kProof;
      CopyWords(omega[slot], width, omega_[row], width);
      verdicts[slot] = {witness, draw};
    }
  }
  return true;
}

bool RootOfUnity::TestDivisors(const Integer& order,
                               const std::vector<Integer>& primes) {
  const int width = q_.width();
  tested_.resize(witnesses_.size());
  std::iota(tested_.begin(), tested_.end(), 0);
  for (const Integer& prime : primes) {
    std::erase_if(tested_, [&](uint32_t row) {
      return witnesses_[row] != Witness::kLikely;
    });
    tested_q_.Gather(q_, tested_);
    tested_omega_.Gather(omega_, tested_);
    divisor_.Resize(tested_.size());
    const Integer divisor = order / prime;
    for (size_t i = 0; i < tested_.size(); ++i) {
      StoreMpz(divisor.backend().data(), divisor_[i], divisor_.width());
    }
    if (!arithmetic_.Power(tested_q_, tested_omega_, divisor_, &powers_,
                           nullptr, nullptr)) {
      return false;
    }
    for (size_t i = 0; i < tested_.size(); ++i) {
      if (EqualsWord(powers_[i], width, 1)) {
        witnesses_[tested_[i]] = Witness::kNoRoot;
      } else if (primes.size() > 1 &&
                 PredecessorSharesFactor(powers_[i], tested_q_[i], width)) {
        witnesses_[tested_[i]] = Witness::kComposite;
      }
    }
  }
  return true;
}

void RootOfUnity::DrawZeta(const Rows& orders, const Rows& q,
                           const Streams& streams, uint32_t draw) {
  sampler_.Start(streams, Stage::kZeta, q.size(), draw);
  for (const Slot slot : open_) {
    sampler_.terms().SetInterval(q[slot], 1, slot);
    sampler_.Open(slot, draw - 1);
  }
  zeta_.Resize(0);
  sampler_.DrawAll(open_, &zeta_);
  for (size_t row = 0; row < open_.size(); ++row) {
    open_[row] = zeta_.origins[row].slot;
  }

  orders_.Gather(orders, open_);
  q_.Gather(q, open_);
  cofactor_.Resize(open_.size());
  if (q_.width() == 1) {
    for (size_t row = 0; row < open_.size(); ++row) {
      *cofactor_[row] = *q_[row] / *orders_[row];
    }
    return;
  }
  Integer cofactor;
  for (size_t row = 0; row < open_.size(); ++row) {
    mpz_tdiv_q(cofactor.backend().data(), MpzView(q_[row], q_.width()).get(),
               MpzView(orders_[row], orders_.width()).get());
    StoreMpz(cofactor.backend().data(), cofactor_[row], cofactor_.width());
  }
}

// With q = a m + 1, that is floor(a / 4) <= m for an odd m, and
// floor(a / 2) <= m / 2 for an even one.
bool RootOfUnity::IsProof(size_t row) const {
  const bool is_odd = *orders_[row] % 2 != 0;
  if (q_.width() == 1) {
    return *cofactor_[row] >> (1 + is_odd) <= *orders_[row] >> !is_odd;
  }
  const auto word = [&](const Rows& rows, int i, int shift) {
    const uint64_t low = i < rows.width() ? rows[row][i] : 0;
    const uint64_t high = i + 1 < rows.width() ? rows[row][i + 1] : 0;
    return static_cast<uint64_t>((DoubleWord{high} << 64 | low) >> shift);
  };
  for (int i = std::max(cofactor_.width(), orders_.width()) - 1; i >= 0; --i) {
    const uint64_t left = word(cofactor_, i, is_odd ? 2 : 1);
    const uint64_t right = word(orders_, i, is_odd ? 0 : 1);
    if (left != right) return left < right;
  }
  return true;
}

}  // namespace primeap
