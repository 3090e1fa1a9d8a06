// What is guaranteed, in words.

#ifndef PRIMEAP_CLIENT_CLI_OUTPUT_GUARANTEES_H_
#define PRIMEAP_CLIENT_CLI_OUTPUT_GUARANTEES_H_

#include <string>

#include "primeap/v1/primeap.pb.h"

namespace primeap::cli {

// "2^-40.9", rounded up, so that it is still an upper bound; or "0" or "1".
std::string PowerOfTwo(double chance);

// "about 3 s", "about 40 min".
std::string RoughTime(double seconds);

// Lines on why p and q are held to be prime.
std::string DescribeEvidence(v1::Evidence p, v1::Evidence q);
// The same for q alone, where omega has any order.
std::string DescribeEvidence(v1::Evidence q);

// A line on the chance that a supplied number passed wrongly; none if it is 0.
std::string DescribeComposite(const v1::Bound& bound);

// A line on which root omega is. `order` is a number, or "p".
std::string DescribeRoot(v1::Root root, const std::string& order);

// Lines on the ranges of p and q, the budgets, and the time if that is long.
std::string DescribeRanges(const v1::Plan& plan);

// Lines on each bound and its basis, and on the paper's theorems.
std::string DescribeGuarantees(const v1::Plan& plan);

// Lines on each bound for a set of moduli from `plan`.
std::string DescribeGuarantees(const v1::SetBounds& bounds,
                               const v1::Plan& plan);

}  // namespace primeap::cli

#endif  // PRIMEAP_CLIENT_CLI_OUTPUT_GUARANTEES_H_
