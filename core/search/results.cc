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

void Results::Append(const Results& from, size_t i) {
  p_words_ = from.p_words_;
  q_words_ = from.q_words_;
  outcomes_.push_back(from.outcome(i));
  p_.insert(p_.end(), from.p(i).begin(), from.p(i).end());
  q_.insert(q_.end(), from.q(i).begin(), from.q(i).end());
  omega_.insert(omega_.end(), from.omega(i).begin(), from.omega(i).end());
  if (!from.extras_.empty()) extras_.push_back(from.extras_[i]);
}

}  // namespace primeap
