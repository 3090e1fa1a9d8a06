// Feeds any Parameters message to the path from a request to its plan, and
// to that of a set of moduli. The
// input is read both as the wire format and as the text format, whose numbers
// mutate better.

#include <google/protobuf/text_format.h>

#include <algorithm>
#include <cfloat>
#include <cstdint>
#include <string>

#include "core/progression/progression.h"
#include "deploy/compat/library_log.h"
#include "primeap/moduli.h"
#include "server/fuzz/require.h"
#include "server/methods/plan_cache.h"

namespace primeap::server {
namespace {

bool IsChance(const v1::Bound& bound) {
  return bound.at_most() >= 0 && bound.at_most() <= 1;
}

// No bound is reported below the least normal double, however small it is.
bool Meets(const v1::Bound& bound, double target) {
  return bound.at_most() <= std::max(target, DBL_MIN);
}

void FuzzPlan(const v1::Parameters& parameters) {
  // The test of a large fixed p is long, and has nothing new to show.
  int slices = 0;
  const auto served =
      PlanCache({}).Get(parameters, [&] { return ++slices < 4; });
  if (absl::IsCancelled(served.status())) return;
  if (!served.ok()) return RequireClearRefusal(served.status());

  const Ranges& ranges = (*served)->plan.ranges();
  const int least_p = (*served)->plan.parameters().order ? 1
                      : ranges.safe                      ? 2
                                                         : 3;
  Require(ranges.p_min >= least_p && ranges.p_min <= ranges.p_max,
          "p has a range");
  Require(ranges.q_min <= ranges.q_max && (ranges.q_max >> kMaxQBits) == 0,
          "q has a range within the limit");
  Require(LeastCandidate(ranges) <= ranges.q_max, "q has a candidate");
  const v1::Plan& plan = (*served)->proto();
  Require(plan.budget().p() > 0 && plan.budget().q() > 0 &&
              (plan.budget().omega() > 0 || ranges.p_min <= 2),
          "each step has a budget");
  Require(IsChance(plan.failure()) && IsChance(plan.p_bias()) &&
              IsChance(plan.composite()) && IsChance(plan.same_q()) &&
              IsChance(plan.q_divides()) && IsChance(plan.p_divides()),
          "bounds are probabilities");
  Require(!parameters.has_mu() || Meets(plan.q_divides(), parameters.mu()),
          "mu is met");
  Require(!parameters.has_nu() || Meets(plan.p_divides(), parameters.nu()),
          "nu is met");
  Require((*served)->writer.max_bytes() < Limits().max_reply_bytes,
          "a result fits a message");

  // The same request as a set of moduli, of a size that its fields decide.
  slices = 0;
  const auto walk = ModuliWalk::Create(
      (*served)->plan.parameters(),
      {.product_bits = 1 + parameters.k_bits() % 5000,
       .shared_p = parameters.k_bits() % 3 == 1},
      "seed", {}, Kernel::kAuto, [&] { return ++slices < 4; });
  if (absl::IsInvalidArgument(walk.status()))
    RequireClearRefusal(walk.status());
  Require(
      !walk.ok() || (walk->bounds().max_indexes >= walk->max_size() &&
                     walk->bounds().composite.at_most <=
                         (*served)->plan.parameters().composite_probability),
      "a set has room for its moduli, and meets composite_probability");
}

}  // namespace
}  // namespace primeap::server

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  primeap::compat::SilenceLibraryLog();
  const std::string input(reinterpret_cast<const char*>(data), size);
  primeap::v1::Parameters parameters;
  if (google::protobuf::TextFormat::ParseFromString(input, &parameters) ||
      parameters.ParseFromString(input)) {
    primeap::server::FuzzPlan(parameters);
  }
  return 0;
}
