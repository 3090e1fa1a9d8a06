// For tests: results from a request written as text.

#ifndef PRIMEAP_CORE_TESTING_SEARCH_TESTING_H_
#define PRIMEAP_CORE_TESTING_SEARCH_TESTING_H_

#include <string>

#include "core/testing/kernel_testing.h"
#include "core/testing/request.h"
#include "primeap/generator.h"

namespace primeap {

inline Generator GeneratorFor(const std::string& request,
                              Kernel kernel = Kernel::kAuto,
                              const std::string& seed = "test") {
  return Generator::Create(Plan::Create(Request(request)).value(), seed, kernel)
      .value();
}

inline Results ResultsFor(const std::string& request, size_t count,
                          Kernel kernel = Kernel::kAuto) {
  return GeneratorFor(request, kernel).Generate(0, count).value();
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_TESTING_SEARCH_TESTING_H_
