// Makes the same three triples as with_client.cc, with no server and no gRPC.

#include <primeap/generator.h>

#include <iostream>

int Report(const absl::Status& error) {
  std::cerr << error << "\n";
  return 1;
}

int main() {
  const auto plan = primeap::Plan::Create({.q_bits = 62});
  if (!plan.ok()) return Report(plan.status());
  const auto generator = primeap::Generator::Create(*plan, "job-1");
  if (!generator.ok()) return Report(generator.status());
  const auto results = generator->Generate(/*first_index=*/0, /*count=*/3);
  if (!results.ok()) return Report(results.status());

  for (size_t i = 0; i < results->size(); ++i) {
    if (const auto triple = results->triple(i)) {
      std::cout << triple->p << " " << triple->q << " " << triple->omega
                << "\n";
    } else {
      std::cout << "FAIL\n";
    }
  }
  std::cout << "chance of FAIL: " << plan->bounds().failure.at_most << "\n";
}
