#include "server/daemon/known_answers.h"

#include "absl/strings/str_cat.h"
#include "primeap/generator.h"
#include "primeap/plan.h"

namespace primeap::server {
namespace {

absl::Status CheckAnswer(Kernel kernel, const KnownAnswer& answer) {
  const absl::StatusOr<Plan> plan = Plan::Create(answer.parameters);
  if (!plan.ok()) return plan.status();
  const absl::StatusOr<Generator> generator =
      Generator::Create(*plan, answer.seed, kernel);
  if (!generator.ok()) return generator.status();
  // A lone index and a batch fill the lanes differently.
  for (const size_t count : {1, 8}) {
    const absl::StatusOr<Results> results = generator->Generate(0, count);
    if (!results.ok()) return results.status();
    if (results->q(0)[0] != answer.q_low_word ||
        results->omega(0)[0] != answer.omega_low_word) {
      return absl::InternalError(absl::StrCat(
          "the ", std::string(KernelName(kernel)),
          " kernel failed its known-answer test for q of ",
          msb(plan->ranges().q_max) + 1,
          " bits: this CPU or build is faulty; try --kernel portable"));
    }
  }
  return absl::OkStatus();
}

}  // namespace

std::vector<KnownAnswer> KnownAnswers() {
  return {
      {{.p_bits = 31, .q_bits = 62},
       "42",
       0x2bf97b980180dbb5,
       0x02ddd93f81df2b76},
      {{.p_bits = 64, .q_bits = 128},
       "a",
       0xccc9bb63cbedbf47,
       0x3ad2ff14a7680b37},
      {{.p_bits = 65, .q_bits = 209},
       "a",
       0x2417ade30a36cf81,
       0xe29d8762a6885712},
      {{}, "42", 0xb3ae6986c4e20419, 0x9fda6cf67240190f},
  };
}

absl::Status CheckKnownAnswers(Kernel kernel,
                               const std::vector<KnownAnswer>& answers) {
  absl::Status status;
  for (const KnownAnswer& answer : answers) {
    status.Update(CheckAnswer(kernel, answer));
  }
  return status;
}

}  // namespace primeap::server
