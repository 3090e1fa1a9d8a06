// primeap-server-bench [SCENARIO...] starts real servers on loopback, with
// their default flags, and measures them. All scenarios take about two minutes.

#include <algorithm>
#include <exception>
#include <iostream>
#include <string_view>
#include <vector>

#include "server/bench/scenarios.h"

namespace primeap::server {
namespace {

int RunScenarios(const std::vector<std::string_view>& wanted) {
  const std::vector<std::pair<std::string_view, void (*)()>> scenarios = {
      {"latency", Latency},     {"scaling", Scaling},
      {"streaming", Streaming}, {"memory", Memory},
      {"uploads", Uploads},     {"fairness", Fairness},
      {"burst", Burst},         {"cancel", Cancellation},
      {"lockout", Lockout},     {"overload", Overload},
      {"flood", Flood}};
  size_t ran = 0;
  for (const auto& [name, run] : scenarios) {
    if (!wanted.empty() &&
        std::count(wanted.begin(), wanted.end(), name) == 0) {
      continue;
    }
    std::cout << "== " << name << std::endl;
    run();
    ++ran;
  }
  if (ran >= wanted.size()) return 0;
  std::cerr << "The scenarios are:";
  for (const auto& scenario : scenarios) std::cerr << ' ' << scenario.first;
  std::cerr << '\n';
  return 2;
}

}  // namespace
}  // namespace primeap::server

int main(int argc, char** argv) {
  try {
    return primeap::server::RunScenarios({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "primeap-server-bench: " << error.what() << '\n';
    return 1;
  }
}
