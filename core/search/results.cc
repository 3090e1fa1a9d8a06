#include "primeap/results.h"

#include <gmp.h>

#include <cstring>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/kernels/words.h"

namespace primeap {
namespace {

MpzView ViewOf(Words number) {
  return {number.data(), static_cast<int>(number.size())};
}

}  // namespace

void ToDecimal(Words number, std::string* text) {
  if (number.size() <= 1) {
    const absl::AlphaNum digits(number.empty() ? 0 : number[0]);
    text->assign(digits.data(), digits.size());
    return;
  }
  const MpzView view = ViewOf(number);
  // The estimate may be one too large.
  text->resize(mpz_sizeinbase(view.get(), 10) + 1);
  text->resize(std::strlen(mpz_get_str(text->data(), 10, view.get())));
}

std::optional<Triple> Results::triple(size_t i) const {
  if (outcomes_[i].failed_step) return std::nullopt;
  return Triple{Integer(ViewOf(p(i)).get()), Integer(ViewOf(q(i)).get()),
                Integer(ViewOf(omega(i)).get())};
}

const Extras& Results::extras(size_t i) const {
  static const Extras& none = *new Extras();
  return extras_.empty() ? none : extras_[i];
}

std::string FailureAdvice(const Plan& plan, Step step) {
  const char* const retry = "lower epsilon or raise max_attempts";
  if (step == Step::kP) {
    return absl::StrCat("No prime p in ", plan.budget().p, " draws: ", retry,
                        ".");
  }
  if (step == Step::kOmega) {
    return absl::StrCat("Each of ", plan.budget().omega,
                        " draws gave omega = 1: ", retry, ".");
  }
  if (plan.bounds().failure.at_most <= plan.parameters().epsilon) {
    return absl::StrCat("No prime q in ", plan.budget().q, " draws: ", retry,
                        ".");
  }
  return absl::StrCat(
      "No prime q was drawn, and its range may hold none for this p: raise ",
      plan.parameters().q_bits  ? "q_bits"
      : plan.parameters().q_max ? "q_max"
                                : "q_exponent",
      plan.ranges().t > 1 ? ", lower two_adicity" : "",
      plan.fixed_p_evidence() ? " or choose another p."
                              : " or raise max_attempts.");
}

}  // namespace primeap
