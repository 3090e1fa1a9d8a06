// What the tests of lists and roots share.

#ifndef PRIMEAP_CORE_TESTING_LIST_TESTING_H_
#define PRIMEAP_CORE_TESTING_LIST_TESTING_H_

#include <sstream>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/testing/oracles.h"
#include "primeap/list.h"

namespace primeap {

// Every prime of a list, or its first error.
inline absl::StatusOr<std::vector<Integer>> ReadList(
    const ListParameters& parameters, Kernel kernel = Kernel::kAuto,
    const ListLimits& limits = {}) {
  const auto list = PrimeList::Create(parameters, limits, kernel);
  if (!list.ok()) return list.status();
  std::vector<Integer> all;
  for (ListReader reader(*list); !reader.done();) {
    const absl::StatusOr<Primes> primes = reader.Next();
    if (!primes.ok()) return primes.status();
    for (size_t i = 0; i < primes->size(); ++i) all.push_back(primes->prime(i));
  }
  return all;
}

// The numbers that a line of PARI/GP prints, with spaces or newlines between.
inline std::vector<Integer> PariNumbers(const std::string& program) {
  std::istringstream output(OutputOf("echo '" + program + "' | gp -q -f"));
  std::vector<Integer> numbers;
  for (std::string word; output >> word;) numbers.emplace_back(word);
  return numbers;
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_TESTING_LIST_TESTING_H_
