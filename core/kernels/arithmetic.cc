#include "core/kernels/arithmetic.h"

#include <algorithm>

#include "core/kernels/tuning.h"

namespace primeap {
namespace {

// Calls work(first row, those rows of n) for each slice.
template <class Work>
bool InSlices(const Numbers& n, size_t slice, const Checkpoint& checkpoint,
              Work work) {
  bool stopped = false;
  auto stops = [&] { return stopped = stopped || !MayContinue(checkpoint); };
  const Interruption interruption = {
      [](void* state) { return (*static_cast<decltype(stops)*>(state))(); },
      &stops};
  for (size_t first = 0; first < n.count && !stops(); first += slice) {
    work(first,
         Numbers{n.words + first * n.width, std::min(slice, n.count - first),
                 n.width, n.bits, &interruption});
  }
  return !stopped;
}

}  // namespace

Arithmetic::Arithmetic(Kernel kernel, int bits, const Checkpoint* checkpoint)
    : kernel_(kernel),
      bits_(bits),
      routines_(ChooseRoutines(kernel, bits)),
      sieve_stages_(SieveStages(routines_.sieve_format, bits)),
      checkpoint_(checkpoint) {
  const size_t ratio = std::max<size_t>(1, kOneVectorBits / bits);
  slice_ = lanes() * ratio * ratio * ratio;
}

bool Arithmetic::Sieve(const Numbers& n, const SieveStage& stage,
                       PassFlags* verdicts) const {
  verdicts->resize(n.count);
  return InSlices(n, (bits_ > kOneVectorSieveBits ? 1 : kSieveSlices) * slice_,
                  *checkpoint_, [&](size_t first, const Numbers& part) {
                    routines_.sieve(part, stage, verdicts->data() + first);
                  });
}

bool Arithmetic::EulerTest(const Numbers& n, PassFlags* verdicts) const {
  verdicts->resize(n.count);
  return InSlices(n, slice_, *checkpoint_,
                  [&](size_t first, const Numbers& part) {
                    routines_.euler_test(part, verdicts->data() + first);
                  });
}

bool Arithmetic::StrongTest(const Rows& n, const Rows& bases,
                            PassFlags* verdicts) const {
  verdicts->resize(n.size());
  return InSlices(n.View(0, n.size()), slice_, *checkpoint_,
                  [&](size_t first, const Numbers& part) {
                    routines_.strong_test(part, bases[first],
                                          verdicts->data() + first);
                  });
}

bool Arithmetic::Power(const Rows& n, const Rows& bases, const Rows& exponents,
                       Rows* results, const Rows* orders,
                       PassFlags* is_root) const {
  results->Resize(n.size());
  if (orders != nullptr) is_root->resize(n.size());
  return InSlices(n.View(0, n.size()), slice_, *checkpoint_,
                  [&](size_t first, const Numbers& part) {
                    Powers powers = {bases[first],
                                     exponents.View(first, part.count),
                                     (*results)[first], Numbers{}, nullptr};
                    if (orders != nullptr) {
                      powers.orders = orders->View(first, part.count);
                      powers.is_root = is_root->data() + first;
                    }
                    routines_.power(part, powers);
                  });
}

}  // namespace primeap
