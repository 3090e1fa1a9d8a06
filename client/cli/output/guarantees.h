// What is guaranteed, in words.

#ifndef PRIMEAP_CLIENT_CLI_OUTPUT_GUARANTEES_H_
#define PRIMEAP_CLIENT_CLI_OUTPUT_GUARANTEES_H_

#include <string>

#include "primeap/v1/primeap.pb.h"

namespace primeap::cli {

// "2^-40.9", rounded up, so that it is still an upper bound; or "0" or "1".
std::string PowerOfTwo(double chance);

// Lines on why p and q are held to be prime.
std::string DescribeEvidence(v1::Evidence p, v1::Evidence q);

// Lines on the ranges of p and q, and on the budgets.
std::string DescribeRanges(const v1::Plan& plan);

// Lines on each bound and its basis, and on the paper's theorems.
std::string DescribeGuarantees(const v1::Plan& plan);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_OUTPUT_GUARANTEES_H_
