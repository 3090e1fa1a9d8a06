// Times the whole `primeap list` command beside PARI's forprimestep.

#ifndef PRIMEAP_CORE_BENCH_LIST_BENCHMARK_H_
#define PRIMEAP_CORE_BENCH_LIST_BENCHMARK_H_

#include <string>

namespace primeap {

// Prints a row for PARI, and one for the program `cli` on each kernel, from
// about `seconds` of each. Throws std::runtime_error if `gp` is not installed,
// or if its last prime is not ours.
void CompareLists(const std::string& cli, double seconds);

}  // namespace primeap

#endif  // PRIMEAP_CORE_BENCH_LIST_BENCHMARK_H_
