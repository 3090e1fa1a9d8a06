#include "client/cpp/share_sizes.h"

#include <algorithm>
#include <cmath>

namespace primeap::client {
namespace {

// Below this much work, more connections and calls cost more than they gain.
constexpr double kLeastSharedSeconds = 0.25;

// An index takes about this long where q has one word, and the time grows as
// the cube of the words. A proof takes many times as long as the search.
constexpr double kWordSizeSeconds = 0.5e-6;
constexpr double kProofFactor = 50;

// Bounds memory. At word size it is some 25,000 packed results, which take a
// hundred times as long as starting a call.
constexpr size_t kMostShareBytes = 1 << 20;
// What a Result holds in memory beyond its size on the wire.
constexpr size_t kResultOverheadBytes = 400;

// More shares for each call let a faster replica take more of the work. But a
// share of fewer indexes than this may leave cores of a large replica idle.
constexpr uint64_t kSharesPerCall = 8;
constexpr uint64_t kLeastSplitShare = 256;

uint64_t DivideUp(uint64_t a, uint64_t b) { return (a + b - 1) / b; }

}  // namespace

bool IsWorthSharing(const v1::GenerateStreamRequest& request,
                    const v1::Plan& plan) {
  constexpr double kDigitsPerWord = 20;
  const double words =
      std::ceil(static_cast<double>(plan.q_max().size()) / kDigitsPerWord);
  const v1::Parameters& parameters = request.parameters();
  const bool proves =
      parameters.primality() == v1::PRIMALITY_AKS ||
      (words > 2 && (parameters.primality() == v1::PRIMALITY_PROVEN ||
                     parameters.certificate()));
  const double seconds =
      kWordSizeSeconds * std::pow(words, 3) * (proves ? kProofFactor : 1);
  return request.count() > 1 &&
         seconds * static_cast<double>(request.count()) >= kLeastSharedSeconds;
}

ShareSizes::ShareSizes(const v1::GenerateStreamRequest& request,
                       const v1::Plan& plan, size_t calls) {
  const uint64_t each = DivideUp(request.count(), calls);
  even_size_ = DivideUp(
      each, std::clamp<uint64_t>(each / kLeastSplitShare, 1, kSharesPerCall));
  // Four numbers like q, the lift, and a certificate with a step for every few
  // digits.
  const size_t digits = plan.q_max().size();
  const v1::Parameters& parameters = request.parameters();
  bytes_per_result_ = kResultOverheadBytes +
                      digits * (size_t{4} + parameters.lift_power() +
                                (parameters.certificate() ? digits / 2 : 0));
}

uint64_t ShareSizes::Next() const {
  return std::clamp<uint64_t>(kMostShareBytes / bytes_per_result_, 1,
                              even_size_);
}

void ShareSizes::Observe(const Received& received) {
  // A FAIL may be far shorter than the triples around it.
  const auto& results = received.message.results();
  if (received.packed.size() != 0) {
    bytes_per_result_ = received.message.ByteSizeLong() / received.size();
  } else if (!results.empty() && results[0].has_triple()) {
    bytes_per_result_ = kResultOverheadBytes + results[0].ByteSizeLong();
  }
}

}  // namespace primeap::client
