// The comparisons that primeap-bench makes in place of its usual table.

#ifndef PRIMEAP_CORE_BENCH_COMPARISONS_H_
#define PRIMEAP_CORE_BENCH_COMPARISONS_H_

#include <cstddef>
#include <functional>
#include <string>

#include "core/bench/peers.h"

namespace primeap {

// Times the whole `primeap list` command beside PARI's forprimestep.

// Prints a row for PARI, and one for the program `cli` on each kernel, from
// about `seconds` of each. Throws std::runtime_error if `gp` is not installed,
// or if its last prime is not ours.
void CompareLists(const std::string& cli, double seconds);

// Times the whole `primeap verify` command beside `primeap generate`.

// Prints the time that the program `cli` takes to make `count` triples as CSV,
// and to verify such a file, from about `seconds` of each. Throws
// std::runtime_error if a command fails, or finds a triple invalid.
void CompareVerify(const std::string& cli, Size size, size_t count,
                   double seconds);

// Safe primes of `bits` bits, by each contender that `wants` takes: at least
// two searches of each, and about `seconds`.
void CompareSafePrimes(int bits, double seconds,
                       const std::function<bool(const std::string&)>& wants);

// Derives RFC 7919's ffdhe2048 from its definition, by a list and by a loop in
// PARI. Throws std::runtime_error if they differ.
void CompareFfdhe2048();

// Searches and lists in the class -1 modulo 2^16, beside the class 1.
void CompareResidues(int q_bits, double seconds);

}  // namespace primeap

#endif  // PRIMEAP_CORE_BENCH_COMPARISONS_H_
