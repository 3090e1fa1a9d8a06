#include "core/search/root_of_unity.h"

#include <gmp.h>

#include "core/kernels/words.h"
#include "core/search/progressions.h"
#include "primeap/integer.h"

namespace primeap {

RootOfUnity::RootOfUnity(const Arithmetic* arithmetic, int p_bits,
                         int cofactor_bits)
    : arithmetic_(*arithmetic),
      sampler_(arithmetic->bits()),
      zeta_(arithmetic->bits()),
      p_(p_bits),
      q_(arithmetic->bits()),
      cofactor_(cofactor_bits),
      omega_(arithmetic->bits()) {}

bool RootOfUnity::Run(const Rows& p, const Rows& q, std::span<const Slot> slots,
                      uint32_t budget, const Streams& streams, Rows& omega,
                      std::span<RootVerdict> verdicts) {
  const int width = q.width();
  open_.assign(slots.begin(), slots.end());
  for (uint32_t draw = 1; draw <= budget && !open_.empty(); ++draw) {
    DrawZeta(p, q, streams, draw);
    if (!arithmetic_.Power(q_, zeta_.values, cofactor_, &omega_, &p_,
                           &is_root_)) {
      return false;
    }
    open_.clear();
    for (size_t row = 0; row < zeta_.size(); ++row) {
      const Slot slot = zeta_.origins[row].slot;
      CopyWords(omega[slot], width, omega_[row], width);
      Witness witness = Witness::kComposite;
      if (EqualsWord(omega_[row], width, 1)) {
        witness = Witness::kNone;
        open_.push_back(slot);
      } else if (is_root_[row] != 0) {
        witness = IsProof(row) ? Witness::kProof : Witness::kLikely;
      }
      verdicts[slot] = {witness, draw};
    }
  }
  return true;
}

void RootOfUnity::DrawZeta(const Rows& p, const Rows& q, const Streams& streams,
                           uint32_t draw) {
  sampler_.Start(streams, Stage::kZeta, q.size(), draw);
  for (const Slot slot : open_) {
    SetUnits(q[slot], slot, sampler_.progressions());
    sampler_.Open(slot, draw - 1);
  }
  sampler_.DrawAll(open_, &zeta_);
  for (size_t row = 0; row < open_.size(); ++row) {
    open_[row] = zeta_.origins[row].slot;
  }

  p_.Gather(p, open_);
  q_.Gather(q, open_);
  cofactor_.Resize(open_.size());
  if (q_.width() == 1) {
    for (size_t row = 0; row < open_.size(); ++row) {
      *cofactor_[row] = *q_[row] / *p_[row];
    }
    return;
  }
  Integer cofactor;
  for (size_t row = 0; row < open_.size(); ++row) {
    mpz_tdiv_q(cofactor.backend().data(), MpzView(q_[row], q_.width()).get(),
               MpzView(p_[row], p_.width()).get());
    StoreMpz(cofactor.backend().data(), cofactor_[row], cofactor_.width());
  }
}

// With q = a p + 1, that is a < 4 (p + 1), or floor(a / 4) <= p.
bool RootOfUnity::IsProof(size_t row) const {
  const uint64_t* a = cofactor_[row];
  const int width = cofactor_.width();
  for (int i = std::max(width, p_.width()) - 1; i >= 0; --i) {
    const uint64_t quarter =
        (i < width ? a[i] >> 2 : 0) | (i + 1 < width ? a[i + 1] << 62 : 0);
    const uint64_t word = i < p_.width() ? p_[row][i] : 0;
    if (quarter != word) return quarter < word;
  }
  return true;
}

}  // namespace primeap
